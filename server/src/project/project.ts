import path from 'node:path';
import { itemsIn, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { ancestors, isWithin } from '../text/paths';
import { BoardCatalog } from './boards';
import { savedBuilds, type SavedBuild } from './build-folder/saved-builds';
import { readCmakeLists, type CmakeLists } from './cmake-lists';
import type { CmakeSettings } from './cmake-settings';
import type { Fault } from './faults/fault';
import { ARCHITECTURES } from './faults/yaml-formats';
import { isKernelFragment, kindOf, TWISTER_FILES } from './file-kind';
import { FirstModelBoards } from './first-model-boards';
import { findKernel } from './linux/kernel';
import { inBuildOrder, readModule, type Module, type RootKind } from './modules';
import { canBePlanned } from './planner';
import { findShields } from './shields';
import { findSnippets } from './snippets';
import { imagesOf } from './sysbuild/images';
import { partOf, type SysbuildPart } from './sysbuild/parts';
import {
  exportedZephyr,
  hasFirstHardwareModel,
  isZephyr,
  locate,
  readWorkspace,
  type Environment,
  type Workspace,
} from './workspace';
import { readChecked } from './yaml-file';

const APPLICATION_FILE = /^(prj(_.*)?\.conf|app\.overlay)$/;

interface ProjectParts {
  readonly workspace: Workspace;
  readonly modules: readonly Module[];
  readonly application: string | undefined;
  /** It holds the board, shield or `dts` folder of a file that is in no module. */
  readonly ownRoot: string | undefined;
  readonly cmake: CmakeLists;
  /** The newest first, which also gives its roots. */
  readonly saved: readonly SavedBuild[];
  readonly part?: SysbuildPart;
}

/** A board that the project is built for when nobody names one. */
export interface UsualBoard {
  readonly board: string;
  readonly origin: 'build-folder' | 'west-config' | 'cmake-lists';
}

/** An application, or a file outside any, with the boards, shields and snippets that it can be built with. */
export class Project {
  readonly workspace: Workspace;
  readonly modules: readonly Module[];
  readonly application: string | undefined;
  readonly part: SysbuildPart | undefined;
  /** The folder of the program that is built. It is the application, unless sysbuild has another image. */
  readonly source: string | undefined;
  /** Of `source`. */
  readonly cmake: CmakeLists;
  readonly boards: BoardCatalog;
  readonly shields = lazy(() => findShields(this.files, this.roots('board')));
  readonly snippets = lazy(() => findSnippets(this.files, this.roots('snippet')));
  /** Without those that are stale. */
  readonly savedBuilds = lazy((): SavedBuild[] => this.parts.saved.filter((each) => canBePlanned(this, each)));
  readonly images = lazy(() =>
    this.application === undefined
      ? []
      : imagesOf(this.files, this.application, this.workspace.zephyr?.base, this.modules),
  );
  private readonly siblings = new Map<string, Project>();

  constructor(
    readonly files: FileHost,
    private readonly parts: ProjectParts,
  ) {
    const { workspace, application, part } = parts;
    [this.workspace, this.application, this.part] = [workspace, application, part];
    this.source = part === undefined ? application : part === 'sysbuild' ? undefined : part.source;
    this.cmake = part ? readCmakeLists(files, this.source, workspace.zephyr?.base) : parts.cmake;
    const ofPart = part ? this.cmake.modules.flatMap((each) => readModule(files, each) ?? []) : [];
    this.modules = inBuildOrder([...parts.modules, ...ofPart]);
    const mayBeOld = !workspace.zephyr || hasFirstHardwareModel(files, workspace.zephyr);
    const firstModel = mayBeOld ? new FirstModelBoards(files, this.roots('board')) : undefined;
    this.boards = new BoardCatalog(files, this.roots('board'), this.roots('soc'), workspace.zephyr?.base, firstModel);
  }

  /** The folder that paths are shown relative to. */
  get top(): string | undefined {
    const { top, zephyr } = this.workspace;
    return top ?? (zephyr && path.dirname(zephyr.base));
  }

  get kconfigRoot(): string | undefined {
    return (this.part ? undefined : this.parts.saved[0]?.kconfigRoot) ?? this.cmake.kconfigRoot;
  }

  /** Of the files that say which modules and roots there are. */
  get faults(): Fault[] {
    return [...this.workspace.faults, ...[...this.modules, this.cmake].flatMap(({ fault }) => fault ?? [])];
  }

  /** This project, or the part of its sysbuild that the file is for. */
  forFile(file: string): Project {
    const part = partOf(this.files, file, this.application, this.images);
    if (!part) return this;
    const create = (): Project => new Project(this.files, { ...this.parts, saved: this.savedBuilds(), part });
    return memo(this.siblings, JSON.stringify(part), create);
  }

  /** In the order in which `west build` would take them. */
  usualBoards(): UsualBoard[] {
    const from = (origin: UsualBoard['origin'], board: string | undefined): UsualBoard[] =>
      board === undefined ? [] : [{ board, origin }];
    return [
      ...this.savedBuilds().flatMap(({ options }) => from('build-folder', options.board)),
      ...from('west-config', this.workspace.defaultBoard),
      ...from('cmake-lists', this.parts.cmake.options.board),
    ];
  }

  /**
   * Those that CMake is given, modules, the application, `between`, and Zephyr. Zephyr wants a line of CMake before it
   * looks for boards in an application; we do not.
   */
  roots(kind: RootKind, between: readonly string[] = []): string[] {
    const fromModules = this.modules.map((module) => module.roots.get(kind));
    const all = [
      ...(this.parts.saved[0]?.roots.get(kind) ?? []),
      ...[this.cmake, this.parts.cmake].flatMap(({ roots }) => roots.get(kind) ?? []),
      ...fromModules,
      this.source,
      this.application,
      this.parts.ownRoot,
      ...between,
      this.workspace.zephyr?.base,
    ];
    return [...new Set(all)].filter((root) => root !== undefined);
  }

  /** In the order that Zephyr searches them: its list backwards. With no list, or a broken one, every folder counts. */
  architectures(): { name: string; folder: string }[] {
    const inRoot = (parent: string): { name: string; folder: string }[] => {
      const { root: list, fault } = readChecked(this.files, path.join(parent, 'archs.yml'), ARCHITECTURES) ?? {};
      if (!list || fault) return this.files.list(parent).map(({ name }) => ({ name, folder: path.join(parent, name) }));
      return itemsIn(list, 'archs').map((arch) => ({
        name: textIn(arch, 'name') ?? '',
        folder: path.resolve(parent, textIn(arch, 'path') ?? textIn(arch, 'name') ?? ''),
      }));
    };
    return this.roots('arch')
      .flatMap((root) => inRoot(path.join(root, 'arch')))
      .reverse();
  }
}

/** Finds the project of a file or folder, and reads each workspace once. */
export class Projects {
  private readonly workspaces = new Map<string, Workspace>();
  private readonly projects = new Map<string, Project>();

  constructor(
    private readonly files: FileHost,
    private readonly environment: Environment,
  ) {}

  ofApplication(folder: string): Project {
    return this.project(folder, folder, undefined);
  }

  ofFile(file: string): Project {
    const folder = path.dirname(file);
    // Looking for an application would list every folder above it, and a change in any would start the tree afresh.
    if (findKernel(this.files, folder)) return this.project(folder, undefined, undefined);
    const { top, vendorFolders } = this.workspaceAt(folder);
    const above = ancestors(folder);
    const limit = above.findIndex((each) => each === top || isZephyr(this.files, each));
    const inside = limit < 0 ? above : above.slice(0, limit + 1);
    const application = inside.find((each) => this.isApplication(each) && !this.isImageFolder(each));
    const isVendors = vendorFolders.some((each) => isWithin(file, each));
    const conventional = inside.find((each) => ['boards', 'dts', 'snippets', 'socs'].includes(path.basename(each)));
    const ownRoot = application === undefined && !isVendors && conventional ? path.dirname(conventional) : undefined;
    return this.project(folder, application, ownRoot).forFile(file);
  }

  /** Countless other programs have `.conf` files, and a build folder has those that CMake wrote. */
  claims(file: string): boolean {
    const kind = kindOf(file);
    if (kind !== 'fragment') return kind !== undefined;
    if (findKernel(this.files, path.dirname(file))) return !file.endsWith('.conf');
    if (isKernelFragment(file)) return false;
    const { application, part } = this.ofFile(file);
    const markers = ['board.yml', 'Kconfig.board', 'Kconfig.shield', 'snippet.yml'];
    const hasMarker = (folder: string): boolean => markers.some((name) => this.files.isFile(path.join(folder, name)));
    if (ancestors(path.dirname(file)).slice(0, 3).some(hasMarker)) return true;
    if (application === undefined || /^(child_image|build)/.test(path.relative(application, file))) return false;
    const isConventional = /^(prj(_.*)?\.conf|(boards|socs)[\\/].*)$/.test(path.relative(application, file));
    const settings = (this.files.read(file)?.text ?? '').replace(/^\s*#.*/gm, '').trim();
    return isConventional || part === 'sysbuild' || settings.includes('CONFIG_') || !settings.includes('\n');
  }

  /** `sysbuild/<image>` has a `prj.conf`, and is still no application. */
  private isImageFolder(folder: string): boolean {
    const parent = path.dirname(folder);
    const hasSource = this.files.isFile(path.join(folder, 'CMakeLists.txt'));
    return path.basename(parent) === 'sysbuild' && !hasSource && this.isApplication(path.dirname(parent));
  }

  private isApplication(folder: string): boolean {
    const names = this.files.list(folder).map(({ name }) => name);
    if (names.some((name) => APPLICATION_FILE.test(name) || TWISTER_FILES.includes(name))) return true;
    return (
      names.includes('CMakeLists.txt') &&
      /^\s*find_package\(\s*Zephyr\b/m.test(this.files.scan(path.join(folder, 'CMakeLists.txt')))
    );
  }

  private project(folder: string, application: string | undefined, ownRoot: string | undefined): Project {
    const { top, zephyr } = this.workspaceAt(folder);
    const enclosing = this.enclosingModules(folder);
    const key = JSON.stringify([top, zephyr?.base, application, ownRoot, enclosing.map((module) => module.folder)]);
    return memo(this.projects, key, () => {
      const lists = readCmakeLists(this.files, application, zephyr?.base);
      const saved = application === undefined ? [] : savedBuilds(this.files, application, top, lists);
      const exported = !zephyr && lists.findsZephyr ? exportedZephyr(this.files) : undefined;
      const withBuilds = (builds: readonly SavedBuild[]): Project => {
        const workspace = this.workspaceAt(folder, builds[0]?.zephyrBase ?? lists.zephyrBase ?? exported);
        const cmake = readCmakeLists(this.files, application, workspace.zephyr?.base);
        const modules = [...this.modulesOf(workspace, cmake, builds[0]), ...enclosing];
        return new Project(this.files, { workspace, modules, application, ownRoot, cmake, saved: builds });
      };
      // Whether a build folder is stale shows only with its own Zephyr, roots and modules.
      for (const [index, build] of saved.entries()) {
        const project = withBuilds(saved.slice(index));
        if (project.savedBuilds()[0] === build) return project;
      }
      return withBuilds([]);
    });
  }

  private modulesOf(workspace: Workspace, cmake: CmakeSettings, saved: SavedBuild | undefined): Module[] {
    const read = (folders: readonly string[]): Module[] =>
      folders.flatMap((each) => readModule(this.files, each) ?? []);
    const only = saved?.onlyModules ?? cmake.onlyModules;
    const usual = only ? read(only) : workspace.modules;
    // West's projects are as the manifest has them today.
    const isWests = (folder: string): boolean =>
      [...workspace.vendorFolders, ...usual.map((each) => each.folder)].some((each) => this.files.isSame(each, folder));
    const others = saved?.usedModules.filter((folder) => !isWests(folder)) ?? [];
    const extra = [...(saved?.modules ?? []), ...(this.environment.extraModules ?? []), ...cmake.modules];
    return [...usual, ...read([...others, ...extra])];
  }

  /** A module's samples are built with that module, whether or not the manifest lists it. */
  private enclosingModules(folder: string): Module[] {
    const { modules } = this.workspaceAt(folder);
    // The top of a workspace only looks like one, since its `zephyr` folder has a Kconfig and a CMakeLists.txt.
    return ancestors(folder)
      .filter(
        (each) => !modules.some((module) => module.folder === each) && !isZephyr(this.files, path.join(each, 'zephyr')),
      )
      .flatMap((each) => readModule(this.files, each) ?? []);
  }

  /** `named` is the Zephyr that the application's own files name. The environment's wins over it. */
  private workspaceAt(folder: string, named?: string): Workspace {
    const at = (zephyrBase: string | undefined): Workspace => {
      const location = locate(this.files, folder, { zephyrBase });
      return memo(this.workspaces, JSON.stringify(location), () => readWorkspace(this.files, location));
    };
    const usual = at(this.environment.zephyrBase);
    if (named === undefined || this.environment.zephyrBase !== undefined) return usual;
    return usual.zephyr && this.files.isSame(usual.zephyr.base, named) ? usual : at(named);
  }
}
