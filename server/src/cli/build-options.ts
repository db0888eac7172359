/** Turns a path and the flags into a build, and tells the user which build that is. */
import path from 'node:path';
import { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { optionsInDoubt } from '../kconfig/dot-config';
import { parseDefinition, withDefinedBoard } from '../project/cmake-arguments';
import { isGuess } from '../project/inference/origins';
import { findKernel } from '../project/linux/kernel';
import type { BuildOptions, Plan } from '../project/plan';
import { makePlan } from '../project/planner';
import { hasSysbuildFiles } from '../project/sysbuild/use';
import { describeUnread } from '../project/unread';
import { isZephyrFolder } from '../project/zephyr';
import { diagnose, type Diagnostic } from '../rules/diagnose';
import { countOf, listOf } from '../text/phrases';
import { displayPath, UsageError, type parse, type Shell } from './command';

export const BUILD_FLAGS = {
  board: { type: 'string', short: 'b' },
  'file-suffix': { type: 'string' },
  shield: { type: 'string', multiple: true },
  snippet: { type: 'string', multiple: true },
  'extra-overlay': { type: 'string', multiple: true },
  'extra-conf': { type: 'string', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  sysbuild: { type: 'boolean' },
  'no-sysbuild': { type: 'boolean' },
  domain: { type: 'string' },
  bindings: { type: 'string', multiple: true },
  include: { type: 'string', multiple: true },
} as const;

export type Flags = ReturnType<typeof parse<typeof BUILD_FLAGS>>['values'];

export function onePath(positionals: readonly string[], { cwd }: Shell): string {
  const [given] = positionals;
  if (given === undefined || positionals.length > 1)
    throw new UsageError("Give one path: an application's folder, or one source file.");
  return path.resolve(cwd, given);
}

export function buildsIn({ files, environment, installation }: Shell): Builds {
  return new Builds(files, environment, installation.bindings);
}

/** Returns the build that a path and the flags stand for. */
export function chooseBuild(
  given: string,
  flags: Flags,
  shell: Shell,
  unsaid?: 'as-west',
): Choice & { builds: Builds } {
  const builds = buildsIn(shell);
  return { ...chooseAmong(builds, given, flags, shell, unsaid), builds };
}

function chooseAmong(builds: Builds, given: string, flags: Flags, shell: Shell, unsaid?: 'as-west'): Choice {
  const { files, environment } = shell;
  const target = files.presentNameOf(given);
  if (environment.zephyrBase !== undefined && !isZephyrFolder(files, environment.zephyrBase)) {
    throw new UsageError(`ZEPHYR_BASE is ${environment.zephyrBase}, which is not a Zephyr tree.`);
  }
  const asked = optionsFrom(flags, shell);
  const options = { ...asked, sysbuild: asked.sysbuild ?? unsaid };
  if (files.isFolder(target) && findKernel(files, target))
    throw new UsageError('A kernel tree has no applications. Give one file: a .dts, a Kconfig file or a defconfig.');
  if (files.isFolder(target)) return inDomain(builds, builds.forApplication(target, options), flags.domain);
  if (flags.domain !== undefined)
    throw new UsageError("--domain takes an application's folder. A file is seen in its own image.");
  if (!files.read(target)) throw new UsageError(`${target} does not exist, or cannot be read.`);
  const project = builds.projects.ofFile(target);
  if (!builds.projects.claims(target))
    throw new UsageError(
      `${path.basename(target)} is not a devicetree file, a Kconfig file, or a fragment of an application or board.`,
    );
  // The search below passes over a build that cannot be made, but flags that are wrong must be said.
  const linux = builds.linux.ofFile(target, options);
  const named = linux ? linux.checkedPick() : makePlan(project, options).board;
  const choice = builds.forFile(target, options);
  const { board, architecture } = choice.build.plan;
  // An image may have a board of its own, which sysbuild takes from the one that was named.
  if (named !== undefined && (board ?? architecture) !== named && choice.origin !== 'sysbuild') {
    const cure = linux ? '' : ' To add it to one, use --extra-overlay or --extra-conf.';
    throw new UsageError(`${path.basename(target)} is not part of a build for ${named}.${cure}`);
  }
  return choice;
}

function inDomain(builds: Builds, main: Choice, domain: string | undefined): Choice {
  const { board, sysbuild } = main.build.plan;
  if (domain === undefined || domain === sysbuild?.image) return main;
  if (board === undefined) throw new UsageError('Which images there are depends on the board. Name one with --board.');
  return builds.images.other(main, domain);
}

/** `result` is what cannot be given, such as "A tree". */
export function lackOfBoard(result: string, { firmware }: Plan): UsageError {
  return new UsageError(`${result} needs a board. ${firmware?.absence ?? 'Name one with --board.'}`);
}

/** Says which board was taken, when the user named none. */
export function noteBoard({ build: { plan, sysbuild }, origin, withoutBoard }: Choice, shell: Shell): void {
  if (plan.firmware?.absence !== undefined) return;
  if (plan.architecture !== undefined) shell.note(`Architecture: ${plan.architecture}`);
  else if (plan.board === undefined && !withoutBoard)
    shell.note('No board is known, so only what needs none was checked. Name one with --board.');
  else if (plan.board !== undefined && origin !== 'picked')
    shell.note(
      `Board: ${plan.board}${withoutBoard ? ' (assumed)' : isGuess(origin) ? ' (a guess; name another with --board)' : ''}`,
    );
  const images = sysbuild?.current().images.map(({ name }) => name) ?? [];
  if (plan.sysbuild)
    shell.note(`Sysbuild image: ${plan.sysbuild.image}${images.length > 1 ? ` (of ${listOf(images, 'and')})` : ''}`);
  if (plan.firmware && plan.shields.length > 0) shell.note(`Shields: ${plan.shields.join(' ')}`);
  if (plan.buildFolder !== undefined)
    shell.note(`Options from the build folder ${displayPath(shell, plan.buildFolder)}`);
}

export function ownDiagnostics(choice: Choice): Diagnostic[] {
  return diagnose(choice, { isShown: () => false });
}

/** After a tree or a configuration was printed, this says what may be wrong with it. It returns the exit status. */
export function noteDoubts(choice: Choice, of: 'tree' | 'config', shell: Shell): number {
  const { build } = choice;
  const diagnostics = ownDiagnostics(choice);
  for (const { code, message } of diagnostics)
    if (code === 'unknown-sdk') shell.note(`The result may be wrong. ${message}`);
  if (!build.plan.sysbuild && !build.plan.isSysbuild && hasSysbuildFiles(build.project))
    shell.note('This is a build without sysbuild, though the application has files for it. --sysbuild adds that.');
  for (const unread of build.plan.unread)
    if (of === 'config' || unread.mayChangeDevicetree) shell.note(`The result leaves out ${describeUnread(unread)}.`);
  const configuration = of === 'config' ? build.kconfig.current() : undefined;
  const open = configuration?.facts.areSure ? optionsInDoubt(configuration) : [];
  if (open.length > 0)
    shell.note(`These rest on something that is not known, and may be wrong: ${listOf(open, 'and', 6)}.`);
  return noteErrors(diagnostics, shell);
}

/** A command that prints its result whatever is wrong calls this afterwards. It returns the exit status. */
export function noteErrors(diagnostics: readonly Diagnostic[], shell: Shell): number {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    shell.note(
      `This build has ${countOf(errors.length, 'error')}, so the result may be incomplete. dtk check lists them.`,
    );
  return errors.length > 0 ? 1 : 0;
}

export function optionsFrom(flags: Flags, { cwd, files }: Shell): BuildOptions {
  const existing = (
    flag: 'extra-overlay' | 'extra-conf' | 'bindings' | 'include',
    kind: 'file' | 'folder',
  ): string[] | undefined =>
    flags[flag]?.map((given) => {
      const resolved = path.resolve(cwd, given);
      if (kind === 'file' ? files.isFile(resolved) : files.isFolder(resolved)) return resolved;
      throw new UsageError(`--${flag}: there is no ${kind} ${given}.`);
    });
  const names = (values: string[] | undefined): string[] | undefined =>
    values?.flatMap((value) => value.split(/[\s;]+/)).filter(Boolean);
  const definitions = (flags.define ?? []).map((text) => {
    const definition = parseDefinition(text);
    if (!definition) throw new UsageError(`-D takes NAME=VALUE, and "${text}" is not of that form.`);
    return definition;
  });
  const usesSysbuild = flags.sysbuild === true || flags.domain !== undefined;
  if (usesSysbuild && flags['no-sysbuild'])
    throw new UsageError(`Give --${flags.sysbuild ? 'sysbuild' : 'domain'} or --no-sysbuild, not both.`);
  return withDefinedBoard({
    sysbuild: usesSysbuild || (flags['no-sysbuild'] ? false : undefined),
    definitions: Object.fromEntries(flags.board === undefined ? definitions : [...definitions, ['BOARD', flags.board]]),
    board: flags.board,
    fileSuffix: flags['file-suffix'],
    shields: names(flags.shield),
    snippets: names(flags.snippet),
    extraOverlays: existing('extra-overlay', 'file'),
    extraConf: existing('extra-conf', 'file'),
    bindings: existing('bindings', 'folder'),
    includes: existing('include', 'folder'),
  });
}
