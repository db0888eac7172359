import path from 'node:path';
import { nearestNames } from '../text/nearest-name';
import { didYouMean, NO_ZEPHYR } from '../text/phrases';
import type { SavedBuild } from './build-folder/saved-builds';
import { asUnread, describeFault } from './faults/fault';
import { faultsHidingBoard } from './faults/of-boards';
import { FileFinder, isInput } from './file-finder';
import { fullOptions } from './full-options';
import { asInputs, PlanError, type BuildOptions, type Input, type Plan } from './plan';
import type { Project } from './project';
import { appendedFiles, appendsOf } from './snippets';
import { currentName, resolveTarget, targetName, type Target } from './target';

/** Works out a build's inputs and search paths by Zephyr's rules. With no board, it has the files that need none. */
export function makePlan(project: Project, given: BuildOptions, extraRoots: readonly string[] = []): Plan {
  const target = given.board === undefined ? undefined : findTarget(project, given.board);
  const isForTarget = ({ options: { board = '' } }: SavedBuild): boolean =>
    target !== undefined && targetName(findTarget(project, board)) === targetName(target);
  return planWith(project, target, given, project.savedBuilds().find(isForTarget), extraRoots);
}

/** Nothing when the options name something that does not exist. */
export function tryPlan(project: Project, options: BuildOptions): Plan | undefined {
  return unlessRefused(() => makePlan(project, options));
}

/** False for a build folder whose board, shields, snippets or files are gone. */
export function canBePlanned(project: Project, saved: SavedBuild): boolean {
  const plan = (): Plan => planWith(project, findTarget(project, saved.options.board ?? ''), {}, saved, []);
  return unlessRefused(plan) !== undefined;
}

function unlessRefused(plan: () => Plan): Plan | undefined {
  try {
    return plan();
  } catch (error) {
    if (error instanceof PlanError) return undefined;
    throw error;
  }
}

function planWith(
  project: Project,
  target: Target | undefined,
  given: BuildOptions,
  saved: SavedBuild | undefined,
  extraRoots: readonly string[],
): Plan {
  const { files, workspace, application } = project;
  const { options, early, searchesFor, unread } = fullOptions(project, target, given, saved);
  const { shields: shieldNames = [], configFolder = application } = options;
  const shields = shieldNames.flatMap((name) => named(project, project.shields, name, 'shield').slice(-1));
  const snippets = (options.snippets ?? []).map((name) => named(project, project.snippets, name, 'snippet'));
  const finder = new FileFinder(project, target, options.fileSuffix, configFolder);

  const ofShields = (extension: string): Input[] =>
    asInputs(
      'shield',
      shields.flatMap((shield) => finder.ofShield(shield, extension)),
    );
  const extras = (variable: string, option: 'extraOverlays' | 'extraConf'): Input[] =>
    [
      ...asInputs('extra', early[option] ?? []),
      ...asInputs(
        'snippet',
        snippets.flatMap((parts) => appendedFiles(parts, variable, target)),
      ),
      ...asInputs('extra', options[option] ?? []),
    ].filter((input, _, all) => all.findLast(({ file }) => file === input.file) === input);
  const isSysbuild = project.part === 'sysbuild';
  const inputs = isSysbuild
    ? []
    : [
        ...asInputs('board', finder.boardSources()),
        ...ofShields('.overlay'),
        ...asInputs('application', options.overlays ?? finder.applicationOverlays()),
        ...extras('EXTRA_DTC_OVERLAY_FILE', 'extraOverlays'),
      ];
  const fragments = isSysbuild
    ? [...asInputs('application', options.conf ?? []), ...extras('SB_EXTRA_CONF_FILE', 'extraConf')]
    : [
        ...asInputs('board', finder.boardFragments()),
        ...asInputs('application', finder.applicationFragments(options.conf)),
        ...ofShields('.conf'),
        ...extras('EXTRA_CONF_FILE', 'extraConf'),
      ];
  const missing = [...inputs, ...fragments].find(({ file }) => !isInput(files, file));
  if (missing) throw new PlanError(`There is no file ${missing.file}.`);

  const roots = project.roots('dts', [
    ...(target?.board.folders.slice(0, 1) ?? []),
    ...shields.map(({ folder }) => folder),
    ...extraRoots,
  ]);
  const inRoots = (subfolders: readonly string[]): string[] =>
    roots.flatMap((root) => subfolders.map((each) => path.join(root, each))).filter((folder) => files.isFolder(folder));
  const architectures = project.architectures().map(({ name }) => `dts/${name}`);
  const flags = snippets
    .flatMap((parts) => appendsOf(parts, 'DTS_EXTRA_CPPFLAGS', target))
    .flatMap(({ value }) => value.split(/[\s;]+/))
    .concat(options.preprocessorFlags ?? []);
  const faults = [...project.faults, ...snippets.flat().flatMap(({ fault }) => fault ?? [])];
  const flagged = (flag: string): string[] =>
    flags.filter((each) => each.startsWith(flag)).map((each) => each.slice(2));
  return {
    zephyr: workspace.zephyr,
    top: project.top,
    application,
    image: typeof project.part === 'object' ? project.part.name : undefined,
    isSysbuild,
    board: target && targetName(target),
    shields: shieldNames,
    snippets: options.snippets ?? [],
    fileSuffix: options.fileSuffix,
    configFolder,
    searchesFor,
    guest: options.guest,
    inputs,
    fragments,
    defines: ['__DTS__', ...flagged('-D')],
    includePaths: [
      ...(options.includes ?? []),
      ...flagged('-I').map((folder) => path.resolve(application ?? '', folder)),
      ...inRoots(['include', 'include/zephyr', 'dts/common', 'dts/vendor', ...architectures, 'dts']),
    ],
    bindingPaths: [...(options.bindings ?? []), ...inRoots(['dts/bindings'])],
    usesStarterBindings: !workspace.zephyr && !options.bindings?.length,
    vendorFolders: workspace.vendorFolders,
    absentProjects: workspace.absentProjects,
    buildFolder: saved?.folder,
    toolchain: options.toolchain,
    unread: [...faults.map((fault) => asUnread(fault, project.top)), ...unread],
  };
}

export function findTarget(project: Project, name: string): Target {
  const { files, workspace, boards } = project;
  try {
    return resolveTarget(boards, currentName(files, workspace.zephyr?.base, name));
  } catch (error) {
    if (!(error instanceof PlanError)) throw error;
    const [fault] = faultsHidingBoard(project, name.replace(/[@/].*/, ''));
    if (fault) throw new PlanError(`${name} cannot be worked out. ${describeFault(fault, project.top)}`);
    throw new PlanError(error.message + causeIn(project) + (workspace.zephyr ? '' : ` ${NO_ZEPHYR}`));
  }
}

function named<Item extends { name: string }>(project: Project, all: () => Item[], name: string, kind: string): Item[] {
  const found = all().filter((item) => item.name === name);
  if (found.length > 0) return found;
  const names = all().map((item) => item.name);
  throw new PlanError(`There is no ${kind} named ${name}.${didYouMean(nearestNames(name, names))}${causeIn(project)}`);
}

/** What was not found may be in a module that a broken file hides. */
function causeIn({ faults: [fault], top }: Project): string {
  return fault ? ` ${describeFault(fault, top)}` : '';
}
