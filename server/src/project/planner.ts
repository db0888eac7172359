/** Works out a build's inputs and search paths by Zephyr's rules. */
import path from 'node:path';
import { isWithin } from '../text/paths';
import type { SavedBuild } from './build-folder/saved-builds';
import type { Configured } from './configure/configure';
import { asUnread } from './breakages/breakage';
import { handoverTo, type SavedTarget } from './configure/definitions';
import { isInput } from './file-finder';
import { PlanError, unlessRefused, type BuildOptions, type Input, type Plan } from './plan';
import type { Project } from './project';
import { isHostForRealBoard } from './toolchain/toolchain';
import { spellingsOf, splitTarget, targetAt, targetName, type Target } from './target';
import { EVERYTHING, type Unread } from './unread';

/** With no board, the plan has the files that need none. Throws `PlanError` for options that name what does not exist. */
export function makePlan(project: Project, given: BuildOptions, extraRoots: readonly string[] = []): Plan {
  const { board } = given;
  const target = board === undefined ? undefined : unlessRefused(() => plainTarget(project, board));
  const isForTarget = (saved: SavedBuild): boolean =>
    target !== undefined && targetName(findTarget(project, saved.board)) === targetName(target);
  const saved = project.savedBuilds().find(isForTarget);
  const isTyped = !target || board !== targetName(target) || board === given.definitions?.BOARD;
  const spelt = isTyped ? board : (saved?.board ?? usualSpelling(project, target));
  return planWith(project, { ...given, board: spelt }, saved && target && { build: saved, target }, extraRoots);
}

/** Returns undefined when the options name something that does not exist. */
export function tryPlan(project: Project, options: BuildOptions): Plan | undefined {
  return unlessRefused(() => makePlan(project, options));
}

/** Returns false when a build folder's board, shields, snippets or files are gone, or `CMakeLists.txt` has replaced its board. */
export function canBePlanned(project: Project, build: SavedBuild): boolean {
  if (build.isOlderThanCmake && project.defaultBoard() !== undefined) return false;
  const { board } = build;
  return !!unlessRefused(() => planWith(project, { board }, { build, target: findTarget(project, board) }));
}

/** Returns the target that a name stands for, be it an alias, a former name or a short form. Throws `PlanError` if none. */
export function findTarget(project: Project, board: string): Target {
  const { definitions } = handoverTo(project, { board, shields: [], snippets: [] }, 'search-only');
  const { target } = project.configured(definitions);
  if (!target) throw new PlanError(`There is no board named ${board}.`);
  return target;
}

/** Returns what CMake has settled for a plan of this project. */
export function configuredFor(project: Project, plan: Plan): Configured {
  return project.configured(plan.definitions ?? {});
}

/** Most names need no CMake to be understood, and a build folder is the only reason to know more before the build. */
function plainTarget(project: Project, board: string): Target {
  if (project.savedBuilds().length > 0) return findTarget(project, board);
  const written = splitTarget(board);
  return { ...targetAt(project.boards, written), revision: written.revision };
}

/**
 * `CMakeLists.txt` sees `BOARD` as it was typed, and may compare it with one spelling only. For a board that nobody typed,
 * that spelling is taken, or else the shortest.
 */
function usualSpelling(project: Project, target: Target): string {
  const spellings = spellingsOf(target);
  const scripts = project.withoutBoard().filesRead.filter((file) => !project.isVendors(file));
  const words = new Set(scripts.flatMap((file) => project.files.read(file)?.text.match(/[\w@./-]+/g) ?? []));
  return spellings.findLast((each) => words.has(each)) ?? spellings[0] ?? targetName(target);
}

function planWith(base: Project, given: BuildOptions, saved?: SavedTarget, extraRoots: readonly string[] = []): Plan {
  const { definitions, unread, sysbuild } = handoverTo(base, given, saved);
  const configured = base.configured(definitions);
  const { project, target, shields, preprocessorFlags } = configured;
  const { files, workspace, application, subbuild } = project;
  const isSysbuild = subbuild === 'sysbuild';
  const inputs = isSysbuild
    ? []
    : withGuest(byOwner(configured, configured.inputs, given), given, given.overlays, given.extraOverlays);
  const fragments = withGuest(byOwner(configured, configured.fragments, given), given, given.conf, given.extraConf);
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
  const flagged = (flag: string): string[] =>
    preprocessorFlags.flatMap((each, index) =>
      each.startsWith(flag) ? each.slice(flag.length) || (preprocessorFlags[index + 1] ?? []) : [],
    );
  const asFolder = (folder: string): string => path.resolve(project.source ?? '', folder);
  return {
    zephyr: workspace.zephyr,
    top: project.top,
    application,
    firmware: project.site.firmware?.facts,
    image: project.image?.name,
    sysbuild,
    isSysbuild,
    board: target && targetName(target),
    shields: shields.map(({ name }) => name),
    snippets: configured.snippets,
    fileSuffix: configured.fileSuffix,
    configFolder: configured.configFolder,
    searchesFor: configured.searchesFor,
    guest: given.guest,
    inputs,
    fragments,
    definitions,
    defines: ['__DTS__', ...flagged('-D')],
    includePaths: [
      ...(given.includes ?? []),
      ...flagged('-I').map(asFolder),
      ...inRoots(['include', 'include/zephyr', 'dts/common', 'dts/vendor', ...architectures, 'dts']),
      ...flagged('-isystem').map(asFolder),
    ],
    bindingPaths: [...(given.bindings ?? []), ...inRoots(['dts/bindings'])],
    usesStarterBindings: !workspace.zephyr && !given.bindings?.length,
    vendorFolders: project.vendorFolders,
    absentProjects: workspace.absentProjects,
    buildFolder:
      saved?.build.sysbuild && sysbuild ? path.join(saved.build.folder, '..', sysbuild.image) : saved?.build.folder,
    hasStandInToolchain: isHostForRealBoard(configured),
    unread: [
      ...[...project.breakages, ...configured.breakages].map((breakage) => asUnread(breakage, project.top)),
      ...configured.unread,
      ...(project.site.firmware?.facts.absentModules ?? []).map(asAbsentModule),
      ...unread,
    ],
  };
}

function asAbsentModule(name: string): Unread {
  return { what: `the module ${name}`, why: 'is not in the workspace', ...EVERYTHING };
}

/** A firmware's `prj.conf` is a vendor's, and its CMake slips the user's own files in among those of the shields. */
function byOwner({ project, shields }: Configured, inputs: readonly Input[], given: BuildOptions): readonly Input[] {
  // So are an image's own files, and some that sysbuild hands to it.
  const asked = JSON.stringify([given.extraConf, given.extraOverlays, given.definitions]);
  const isHanded = ({ file, role }: Input): boolean =>
    role === 'extra' ? given.handed !== undefined && !asked.includes(path.basename(file)) : role === 'application';
  if (project.image || given.handed)
    return inputs.map((each) => (isHanded(each) && project.isVendors(each.file) ? { ...each, role: 'vendor' } : each));
  if (!project.site.firmware) return inputs;
  const isMixed = ({ file, role }: Input): boolean =>
    role === 'application' || (role === 'shield' && !shields.some(({ folder }) => isWithin(file, folder)));
  return inputs.map((each) =>
    isMixed(each) ? { ...each, role: project.isVendors(each.file) ? 'vendor' : 'application' } : each,
  );
}

/** A guest comes last among the extra files, or takes the place of the application's own. */
function withGuest(
  inputs: readonly Input[],
  { guest }: BuildOptions,
  instead: readonly string[] | undefined,
  extra: readonly string[] | undefined,
): readonly Input[] {
  if (guest === undefined) return inputs;
  const others = inputs.filter(({ file }) => file !== guest);
  if (extra?.includes(guest)) return [...others, { file: guest, role: 'extra' }];
  if (!instead?.includes(guest)) return inputs;
  const isEarlier = ({ role }: Input): boolean => role === 'board' || role === 'shield';
  const later = others.filter((input) => !isEarlier(input) && input.role !== 'application' && input.role !== 'vendor');
  return [...others.filter(isEarlier), { file: guest, role: 'application' }, ...later];
}
