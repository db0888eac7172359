/** Lists the targets that an application's files are meant for. */
import path from 'node:path';
import { boardsDefinedIn, overlaysAndFragments } from '../../project/inference/application-builds';
import { targetsNamedBy, type NamedTarget } from '../../project/inference/names';
import { testScenarios } from '../../project/inference/test-scenarios';
import { asGuest, unlessRefused, type BuildOptions } from '../../project/plan';
import { findTarget } from '../../project/planner';
import type { Project } from '../../project/project';
import { socStem, targetName, targetsOf, type Target } from '../../project/target';

/** These are the ways in which one file may be meant to be built, the likeliest first. One of them is checked. */
export type Readings = readonly BuildOptions[];

interface Scenario {
  readonly target: Target;
  readonly options: BuildOptions;
}

/** Returns what the application's files are named for, and the boards that it defines itself. */
export function readingsOfApplication(project: Project, application: string): Readings[] {
  const scenarios = scenariosOf(project, application);
  const own = boardsDefinedIn(project, application).flatMap((board) => atDefaultRevision(targetsOf(board)));
  const forBoards = overlaysAndFragments(project).flatMap((file) => {
    const [named] = targetsNamedBy(project, file);
    return named ? { file, ...named } : [];
  });
  const chosen = [...forBoards.map(({ target }) => target), ...own, ...scenarios.map(({ target }) => target)];

  // Dozens of boards may carry an SoC, and most were never meant. One stands for them: the application's own, if any.
  const forSocs = overlaysAndFragments(project, [path.join(application, 'socs')]).map((file) => {
    const named = targetsNamedBy(project, file);
    const [first] = named;
    const preferred = chosen.find((target) => first && socStem(target) === socStem(first.target));
    const targets = preferred ? [preferred] : atDefaultRevision(named.map(({ target }) => target));
    return targets.flatMap((target) => readingsFor(project, { file, target, rest: first?.rest }, scenarios));
  });
  return [
    ...forBoards.map((named) => readingsFor(project, named, scenarios)),
    ...own.map((target) => [{ board: targetName(target) }]),
    ...forSocs.filter((readings) => readings.length > 0),
  ];
}

/** `rest` follows the target in the file's name. It is a file suffix, unless the file turns out to be given by name. */
function readingsFor(
  project: Project,
  { file, target, rest }: NamedTarget & { file: string },
  all: readonly Scenario[],
): Readings {
  const board = targetName(target);
  const scenarios = all
    .filter((each) => targetName(each.target) === board)
    .map(({ options }) => ({ ...options, board }));
  const suffixed = { board, fileSuffix: rest };
  const withHardware = scenarios.filter(({ fileSuffix, overlays }) => fileSuffix === rest && !overlays);
  if (rest === undefined) return [suffixed, ...withHardware];
  const listing = scenarios.filter(({ overlays, extraOverlays, extraConf }) =>
    [overlays, extraOverlays, extraConf].flat().includes(file),
  );
  if (listing.length > 0) return listing;
  const guest = { board, ...asGuest(file) };
  // Suffixes came with Zephyr 3.6, and never to a board's name at the top of an application.
  const takesSuffix =
    ['boards', 'socs'].includes(path.basename(path.dirname(file))) && project.releaseHas('fileSuffixes');
  return takesSuffix ? [suffixed, ...withHardware, guest] : [guest];
}

function atDefaultRevision(targets: readonly Target[]): Target[] {
  return targets.filter(({ board, revision }) => revision === targetsOf(board)[0]?.revision);
}

function scenariosOf(project: Project, application: string): Scenario[] {
  const unknown = new Set<string>();
  return testScenarios(project.files, application).flatMap(({ options }) => {
    const { board = '' } = options;
    const target = unknown.has(board) ? undefined : unlessRefused(() => findTarget(project, board));
    if (!target) unknown.add(board);
    return target ? { target, options } : [];
  });
}

/** The board, and whatever sets this build apart from its plain one: `nucleo_f401re/stm32f401xe (suffix debug)`. */
export function nameOf(options: BuildOptions): string {
  const { board = '', fileSuffix, shields = [], snippets = [] } = options;
  const files = [options.overlays, options.extraOverlays, options.extraConf].flatMap((each) => each ?? []);
  const details = [
    ...(fileSuffix ? [`suffix ${fileSuffix}`] : []),
    ...shields.map((name) => `shield ${name}`),
    ...snippets.map((name) => `snippet ${name}`),
    ...files.map((file) => path.basename(file)),
    // Two entries of a list may differ in nothing else.
    ...(options.definitions?.BOARD === undefined ? [] : Object.entries(options.definitions)).flatMap(([name, value]) =>
      name === 'BOARD' ? [] : `${name}=${path.basename(value)}`,
    ),
  ];
  return details.length > 0 ? `${board} (${details.join(', ')})` : board;
}
