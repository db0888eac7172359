import path from 'node:path';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { PlanError, type BuildOptions, type Input, type Plan } from './plan';
import type { Project } from './project';
import { appendsOf, overlaysOf } from './snippets';
import { currentName, fileStems, resolveTarget, targetName, type Target } from './target';

/** Works out a build's inputs and search paths by Zephyr's rules. With no board, it has the files that need none. */
export function makePlan(project: Project, options: BuildOptions, extraRoots: readonly string[] = []): Plan {
  const { files, workspace, application } = project;
  const target = options.board === undefined ? undefined : findTarget(project, options.board);
  const shields = (options.shields ?? []).flatMap((name) => named(project.shields, name, 'shield').slice(-1));
  const snippets = (options.snippets ?? []).map((name) => named(project.snippets, name, 'snippet'));
  const finder = new OverlayFinder(project, target, options.fileSuffix);

  const as = (role: Input['role'], paths: readonly string[]): Input[] => paths.map((file) => ({ file, role }));
  const extras = [
    ...as(
      'snippet',
      snippets.flatMap((parts) => overlaysOf(parts, target)),
    ),
    ...as('extra', options.extraOverlays ?? []),
  ];
  const inputs = [
    ...as('board', target ? finder.ofBoard(target) : []),
    ...as(
      'shield',
      shields.flatMap(({ name, folder }) => finder.ofShield(name, folder)),
    ),
    ...as('application', options.overlays ?? (application === undefined ? [] : finder.ofApplication(application))),
    ...extras.filter((input) => extras.findLast(({ file }) => file === input.file) === input),
  ];
  const missing = inputs.find(({ file }) => !files.isFile(file));
  if (missing) throw new PlanError(`There is no file ${missing.file}.`);

  const roots = project.roots('dts', [
    ...(target?.board.folders.slice(0, 1) ?? []),
    ...shields.map(({ folder }) => folder),
    ...extraRoots,
  ]);
  const inRoots = (subfolders: readonly string[]): string[] =>
    roots.flatMap((root) => subfolders.map((each) => path.join(root, each))).filter((folder) => files.isFolder(folder));
  const architectures = project.architectures().map((name) => `dts/${name}`);
  const flags = snippets
    .flatMap((parts) => appendsOf(parts, 'DTS_EXTRA_CPPFLAGS', target))
    .flatMap(({ value }) => value.split(/[\s;]+/));
  return {
    zephyr: workspace.zephyr,
    top: workspace.top ?? (workspace.zephyr && path.dirname(workspace.zephyr.base)),
    application,
    board: target && targetName(target),
    shields: options.shields ?? [],
    snippets: options.snippets ?? [],
    inputs,
    defines: ['__DTS__', ...flags.filter((flag) => flag.startsWith('-D')).map((flag) => flag.slice(2))],
    includePaths: [
      ...(options.includes ?? []),
      ...inRoots(['include', 'include/zephyr', 'dts/common', 'dts/vendor', ...architectures, 'dts']),
    ],
    bindingPaths: [...(options.bindings ?? []), ...inRoots(['dts/bindings'])],
    usesStarterBindings: !workspace.zephyr && !options.bindings?.length,
    vendorFolders: workspace.vendorFolders,
    absentProjects: workspace.absentProjects,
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

/** The overlays that Zephyr picks by their names. */
class OverlayFinder {
  private readonly stems: string[][];

  constructor(
    private readonly project: Project,
    private readonly target: Target | undefined,
    private readonly suffix: string | undefined,
  ) {
    this.stems = target ? fileStems(target) : [];
  }

  ofBoard(target: Target): string[] {
    const { folders } = target.board;
    const [general = [], ...ofRevision] = this.stems;
    const source = folders.flatMap((folder) => this.find(folder, [general], undefined, '.dts')).at(-1);
    // Zephyr builds a target that has no .dts with an empty tree.
    const stub = path.join(this.project.workspace.zephyr?.base ?? folders[0] ?? '', 'boards', 'common', 'stub.dts');
    if (source === undefined && !this.project.files.isFile(stub))
      throw new PlanError(`${targetName(target)} has no devicetree: there is no ${general[0]}.dts in ${folders[0]}.`);
    const extensions = this.project
      .roots('board')
      .map((root) => path.join(root, 'boards', 'extensions', path.basename(folders[0] ?? '')));
    return [
      ...(source === undefined ? [stub] : [source, ...folders.flatMap((folder) => this.find(folder, ofRevision))]),
      ...extensions.flatMap((folder) => this.find(folder, this.stems)),
    ];
  }

  ofShield(name: string, folder: string): string[] {
    const forBoards = [path.join(folder, 'boards'), path.join(folder, 'boards', name)];
    return [path.join(folder, `${name}.overlay`), ...forBoards.flatMap((each) => this.find(each, this.stems))];
  }

  /** The first of three places that has anything: `socs/` with `boards/`, the board's name at the top, `app.overlay`. */
  ofApplication(folder: string): string[] {
    const socStems = this.target ? [[this.target.qualifiers.replaceAll('/', '_')]] : [];
    const places = [
      [
        ...this.find(path.join(folder, 'socs'), socStems, this.suffix),
        ...this.find(path.join(folder, 'boards'), this.stems, this.suffix),
      ],
      this.find(folder, this.stems),
      this.find(folder, [['app']], this.suffix),
    ];
    return places.find((found) => found.length > 0) ?? [];
  }

  /** One file for each group of names. A name with the suffix replaces the plain one. */
  private find(folder: string, groups: readonly string[][], suffix?: string, extension = '.overlay'): string[] {
    return groups.flatMap((stems) => {
      const names = stems.flatMap((stem) => (suffix ? [`${stem}_${suffix}`, stem] : [stem]));
      return (
        names.map((name) => path.join(folder, name + extension)).find((file) => this.project.files.isFile(file)) ?? []
      );
    });
  }
}
