/** An application, or a file outside any, with the boards, shields and snippets that it can be built with. */
import path from 'node:path';
import { itemsIn, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { BoardCatalog } from './boards';
import type { SavedBuild } from './build-folder/saved-builds';
import { configure, defaultBoard, type Configured } from './configure/configure';
import { siteDefinitions } from './configure/definitions';
import type { Breakage } from './breakages/breakage';
import { ARCHITECTURES } from './breakages/yaml-formats';
import { FirstModelBoards } from './first-model-boards';
import type { Image, Subbuild } from './image';
import { readModule, type Module, type RootKind } from './modules';
import { isInVendorFolder, type Definitions } from './plan';
import { canBePlanned } from './planner';
import { releaseHas, type ReleaseFact } from './release';
import type { Firmware } from './sdks/firmware';
import type { Sdk } from './sdks/sdk';
import { findShields } from './shields';
import { findSnippets } from './snippets';
import { imagesOf, subbuildOf } from './sysbuild/images';
import type { Environment, Workspace } from './workspace';
import { readChecked } from './yaml-file';
import { hasFirstHardwareModel } from './zephyr';

/** This is what is known of a project before any CMake is evaluated. */
export interface Site {
  readonly files: FileHost;
  readonly environment: Environment;
  readonly workspace: Workspace;
  /** They are handed in, since their code builds on all the rest of this layer. */
  readonly sdks: readonly Sdk[];
  readonly application: string | undefined;
  /** An application with no program of its own configures this firmware. */
  readonly firmware?: Firmware;
  /** It holds the board, shield or `dts` folder of a file that is in no module. */
  readonly ownRoot: string | undefined;
  /** These are the modules that it lies in. A module's samples are built with that module, whether or not anything lists it. */
  readonly enclosing: readonly Module[];
  /** These are the workspace's vendor folders, and the manifest's repository where that is somebody's SDK. */
  readonly vendorFolders: readonly string[];
  /** The newest build folder comes first, and also lends its roots. */
  readonly saved: readonly SavedBuild[];
  readonly subbuild?: Subbuild;
  /** A subbuild takes its roots, its build folders and its usual board from the application's own project. */
  readonly main?: Project;
}

/** This is where boards, bindings and the rest are looked for. CMake decides, so it may differ from one build to the next. */
export interface SearchPaths {
  readonly modules: readonly Module[];
  readonly roots: ReadonlyMap<RootKind, readonly string[]>;
}

/** This is a board that the project is built for when nobody names one. */
interface UsualBoard {
  readonly board: string;
  readonly origin: 'build-folder' | 'west-config' | 'cmake-lists';
}

/** This is what the projects of one site share, whatever their search paths. */
class Shared {
  readonly variants = new Map<string, Project>();
  readonly subbuilds = new Map<string, Project>();
  readonly catalogs = new Map<string, BoardCatalog>();
  readonly modules = new Map<string, Module | undefined>();
  readonly runs = new Map<string, Configured>();
  savedBuilds?: SavedBuild[];
  defaultBoard?: { readonly name: string | undefined };
}

/** A build's own project has that build's search paths. The one that `Project.at` gives has those that hold for every board. */
export class Project {
  readonly files: FileHost;
  readonly environment: Environment;
  readonly workspace: Workspace;
  readonly application: string | undefined;
  readonly vendorFolders: readonly string[];
  readonly subbuild: Subbuild | undefined;
  /** This is the subbuild, unless that is sysbuild's own configure step. */
  readonly image: Image | undefined;
  /** This is the folder of the program that is built. It is the application, unless sysbuild has another image. */
  readonly source: string | undefined;
  readonly modules: readonly Module[];
  readonly shields = lazy(() => findShields(this.files, this.roots('board')));
  readonly snippets = lazy(() => findSnippets(this.files, this.roots('snippet')));
  readonly images = lazy((): Image[] => imagesOf(this));
  /** This is CMake's outcome with no board. */
  readonly withoutBoard = lazy(() => this.configured(siteDefinitions(this.site)));

  static at(site: Site): Project {
    return new Project(site, { modules: [], roots: new Map() }, new Shared()).withoutBoard().project;
  }

  private constructor(
    readonly site: Site,
    readonly search: SearchPaths,
    private readonly shared: Shared,
  ) {
    const { application, subbuild } = site;
    [this.files, this.environment, this.workspace] = [site.files, site.environment, site.workspace];
    [this.application, this.subbuild, this.vendorFolders] = [application, subbuild, site.vendorFolders];
    const program = site.firmware ? site.firmware.source : application;
    this.image = subbuild === 'sysbuild' ? undefined : subbuild;
    this.source = subbuild ? this.image?.source : program;
    this.modules = search.modules;
  }

  /** This is the folder that paths are shown relative to. */
  get top(): string | undefined {
    const { top, zephyr } = this.workspace;
    return top ?? (zephyr && path.dirname(zephyr.base));
  }

  /** These are the breakages of the files that say which modules there are. */
  get breakages(): Breakage[] {
    return [...this.workspace.breakages, ...this.modules.flatMap(({ breakage }) => breakage ?? [])];
  }

  get boards(): BoardCatalog {
    return this.catalog();
  }

  private readonly catalog = lazy(() => {
    const { files, workspace } = this;
    const [boardRoots, socRoots] = [this.roots('board'), this.roots('soc')];
    return memo(this.shared.catalogs, JSON.stringify([boardRoots, socRoots]), () => {
      const mayBeOld = !workspace.zephyr || hasFirstHardwareModel(files, workspace.zephyr);
      const others = boardRoots.filter((root) => root !== workspace.zephyr?.base);
      const takesOld = mayBeOld || !this.releaseHas('onlySecondModel');
      const firstModel = takesOld ? new FirstModelBoards(this, mayBeOld ? boardRoots : others) : undefined;
      return new BoardCatalog(files, boardRoots, socRoots, workspace.zephyr?.base, firstModel);
    });
  });

  /** Throws `PlanError` when the definitions name something that does not exist. */
  configured(definitions: Definitions): Configured {
    return memo(this.shared.runs, JSON.stringify(definitions), () => configure(this, definitions));
  }

  with(search: SearchPaths): Project {
    const key = JSON.stringify([search.modules.map(({ folder }) => folder), [...search.roots]]);
    return memo(this.shared.variants, key, () => new Project(this.site, search, this.shared));
  }

  moduleAt(folder: string): Module | undefined {
    return memo(this.shared.modules, folder, () => readModule(this.files, folder));
  }

  releaseHas(fact: ReleaseFact): boolean {
    return releaseHas(this.files, this.workspace.zephyr, fact);
  }

  isVendors(file: string): boolean {
    return isInVendorFolder(this, file);
  }

  /** Says whether `CMakeLists.txt` may set this variable before it loads Zephyr. */
  isSetByCmake(name: string): boolean {
    return this.withoutBoard().ownVariables.has(name);
  }

  /** It leaves out the build folders that are stale. */
  savedBuilds(): SavedBuild[] {
    const { main, saved } = this.site;
    return (this.shared.savedBuilds ??= saved.filter((each) => main !== undefined || canBePlanned(this, each)));
  }

  /** This project, or the subbuild that the file is for. */
  forFile(file: string): Project {
    const subbuild = subbuildOf(this, file);
    return subbuild ? this.forSubbuild(subbuild) : this;
  }

  /** With no subbuild, it returns the application's own project. */
  forSubbuild(subbuild: Subbuild | undefined): Project {
    const { main } = this.site;
    if (main) return main.forSubbuild(subbuild);
    if (!subbuild) return this;
    const site = (): Site => ({ ...this.site, saved: this.savedBuilds(), subbuild, main: this });
    return memo(this.shared.subbuilds, JSON.stringify(subbuild), () => Project.at(site()));
  }

  /** They come in the order in which `west build` would take them. */
  usualBoards(): UsualBoard[] {
    const from = (origin: UsualBoard['origin'], board: string | undefined): UsualBoard[] =>
      board === undefined ? [] : [{ board, origin }];
    return [
      ...this.savedBuilds().flatMap(({ board }) => from('build-folder', board)),
      ...from('west-config', this.workspace.defaultBoard),
      ...from('cmake-lists', this.defaultBoard()),
    ];
  }

  /**
   * Those that CMake has, the application, `between`, and Zephyr. Zephyr wants a line of CMake before it looks for boards
   * in an application; we do not.
   */
  roots(kind: RootKind, between: readonly string[] = []): string[] {
    const { workspace, source, application } = this;
    const isOwnRoot = kind !== 'snippet' || !this.releaseHas('noApplicationSnippets');
    const all = [
      ...(this.search.roots.get(kind) ?? []),
      ...(isOwnRoot ? [source, application] : []),
      this.site.ownRoot,
      ...between,
      workspace.zephyr?.base,
    ];
    return [...new Set(all)].filter((root) => root !== undefined);
  }

  /** Zephyr searches them in this order, which is its list backwards. With no list, or a broken one, every folder counts. */
  architectures(): { name: string; folder: string }[] {
    const inRoot = (parent: string): { name: string; folder: string }[] => {
      const { root: list, breakage } = readChecked(this.files, path.join(parent, 'archs.yml'), ARCHITECTURES) ?? {};
      if (!list || breakage)
        return this.files.list(parent).map(({ name }) => ({ name, folder: path.join(parent, name) }));
      return itemsIn(list, 'archs').map((arch) => ({
        name: textIn(arch, 'name') ?? '',
        folder: path.resolve(parent, textIn(arch, 'path') ?? textIn(arch, 'name') ?? ''),
      }));
    };
    return this.roots('arch')
      .flatMap((root) => inRoot(path.join(root, 'arch')))
      .reverse();
  }

  defaultBoard(): string | undefined {
    if (this.site.main) return this.site.main.defaultBoard();
    return (this.shared.defaultBoard ??= { name: defaultBoard(this, siteDefinitions(this.site)) }).name;
  }
}
