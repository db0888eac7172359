import path from 'node:path';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { FileFinder } from './file-finder';
import { PlanError, type BuildOptions, type Input, type Plan } from './plan';
import type { Project } from './project';
import { appendsOf, filesOf } from './snippets';
import { currentName, resolveTarget, targetName, type Target } from './target';

/** Works out a build's inputs and search paths by Zephyr's rules. With no board, it has the files that need none. */
export function makePlan(project: Project, options: BuildOptions, extraRoots: readonly string[] = []): Plan {
  const { files, workspace, application } = project;
  const target = options.board === undefined ? undefined : findTarget(project, options.board);
  // One that we cannot find may lie in a root that CMake computes, which is no reason to give up the build.
  const exists = (name: string): boolean => project.shields().some((shield) => shield.name === name);
  const shieldNames = options.shields ?? (target ? project.cmake.shields.filter(exists) : []);
  const shields = shieldNames.flatMap((name) => named(project.shields, name, 'shield').slice(-1));
  const snippets = (options.snippets ?? []).map((name) => named(project.snippets, name, 'snippet'));
  const finder = new FileFinder(project, target, options.fileSuffix);

  const as = (role: Input['role'], paths: readonly string[]): Input[] => paths.map((file) => ({ file, role }));
  const ofShields = (extension: string): Input[] =>
    as(
      'shield',
      shields.flatMap((shield) => finder.ofShield(shield, extension)),
    );
  const extras = (extension: string, given: readonly string[] = []): Input[] =>
    [
      ...as(
        'snippet',
        snippets.flatMap((parts) => filesOf(parts, target, extension)),
      ),
      ...as('extra', given),
    ].filter((input, _, all) => all.findLast(({ file }) => file === input.file) === input);
  const inputs = [
    ...as('board', finder.boardSources()),
    ...ofShields('.overlay'),
    ...as('application', options.overlays ?? finder.applicationOverlays()),
    ...extras('.overlay', options.extraOverlays),
  ];
  const fragments = [
    ...as('board', finder.boardFragments()),
    ...as('application', finder.applicationFragments()),
    ...ofShields('.conf'),
    ...extras('.conf', options.extraConf),
  ];
  const missing = [...inputs, ...fragments].find(({ file }) => !files.isFile(file));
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
    .flatMap(({ value }) => value.split(/[\s;]+/));
  return {
    zephyr: workspace.zephyr,
    top: workspace.top ?? (workspace.zephyr && path.dirname(workspace.zephyr.base)),
    application,
    board: target && targetName(target),
    shields: shieldNames,
    snippets: options.snippets ?? [],
    fileSuffix: options.fileSuffix,
    searchesFor:
      options.overlays?.every((file) => file === options.guest) === false ? ['.conf'] : ['.overlay', '.conf'],
    guest: options.guest,
    inputs,
    fragments,
    defines: ['__DTS__', ...flags.filter((flag) => flag.startsWith('-D')).map((flag) => flag.slice(2))],
    includePaths: [
      ...(options.includes ?? []),
      ...inRoots(['include', 'include/zephyr', 'dts/common', 'dts/vendor', ...architectures, 'dts']),
    ],
    bindingPaths: [...(options.bindings ?? []), ...inRoots(['dts/bindings'])],
    usesStarterBindings: !workspace.zephyr && !options.bindings?.length,
    vendorFolders: workspace.vendorFolders,
    absentProjects: workspace.absentProjects,
    unreadLines: project.cmake.unread,
  };
}

export function findTarget({ files, workspace, boards }: Project, name: string): Target {
  try {
    return resolveTarget(boards, currentName(files, workspace.zephyr?.base, name));
  } catch (error) {
    if (!(error instanceof PlanError) || workspace.zephyr) throw error;
    throw new PlanError(`${error.message} Zephyr was not found: work inside a west workspace, or set ZEPHYR_BASE.`);
  }
}

function named<Item extends { name: string }>(all: () => Item[], name: string, kind: string): Item[] {
  const found = all().filter((item) => item.name === name);
  if (found.length > 0) return found;
  throw new PlanError(
    `There is no ${kind} named ${name}.${didYouMean(
      nearestNames(
        name,
        all().map((item) => item.name),
      ),
    )}`,
  );
}
