import path from 'node:path';
import { itemsIn, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { ancestors, isWithin } from '../text/paths';
import { BoardCatalog } from './boards';
import { readCmakeLists, type CmakeSettings } from './cmake-lists';
import { kindOf } from './file-kind';
import { FirstModelBoards } from './first-model-boards';
import { inBuildOrder, readModule, type Module, type RootKind } from './modules';
import { findShields } from './shields';
import { findSnippets } from './snippets';
import { hasFirstHardwareModel, isZephyr, locate, readWorkspace, type Environment, type Workspace } from './workspace';
import { readYaml } from './yaml-file';

const APPLICATION_FILE = /^(prj(_.*)?\.conf|app\.overlay|sample\.yaml|testcase\.yaml|tests\.yaml)$/;

/** An application, or a file outside any, with the boards, shields and snippets that it can be built with. */
export class Project {
  readonly boards: BoardCatalog;
  readonly shields = lazy(() => findShields(this.files, this.roots('board')));
  readonly snippets = lazy(() => findSnippets(this.files, this.roots('snippet')));

  /** `ownRoot` holds the board, shield or `dts` folder of a file that is in no module. */
  constructor(
    readonly files: FileHost,
    readonly workspace: Workspace,
    readonly modules: readonly Module[],
    readonly application: string | undefined,
    private readonly ownRoot: string | undefined,
    readonly cmake: CmakeSettings,
  ) {
    const mayBeOld = !workspace.zephyr || hasFirstHardwareModel(files, workspace.zephyr);
    const firstModel = mayBeOld ? new FirstModelBoards(files, this.roots('board')) : undefined;
    this.boards = new BoardCatalog(files, this.roots('board'), this.roots('soc'), firstModel);
  }

  /** Those of `CMakeLists.txt`, modules, the application, `between`, and Zephyr. Zephyr wants a line of CMake before it looks for boards in an application; we do not. */
  roots(kind: RootKind, between: readonly string[] = []): string[] {
    const fromModules = this.modules.map((module) => module.roots.get(kind));
    const all = [
      ...(this.cmake.roots.get(kind) ?? []),
      ...fromModules,
      this.application,
      this.ownRoot,
      ...between,
      this.workspace.zephyr?.base,
    ];
    return [...new Set(all)].filter((root) => root !== undefined);
  }

  /** In the order that Zephyr searches them, which is its list backwards. Zephyr 3 has no list, so there every folder counts. */
  architectures(): { name: string; folder: string }[] {
    const inRoot = (parent: string): { name: string; folder: string }[] => {
      const list = readYaml(this.files, path.join(parent, 'archs.yml'));
      if (!list) return this.files.list(parent).map(({ name }) => ({ name, folder: path.join(parent, name) }));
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
    const { top, vendorFolders } = this.workspaceAt(folder);
    const above = ancestors(folder);
    const limit = above.findIndex((each) => each === top || isZephyr(this.files, each));
    const inside = limit < 0 ? above : above.slice(0, limit + 1);
    const application = inside.find((each) => this.isApplication(each));
    const isVendors = vendorFolders.some((each) => isWithin(file, each));
    const conventional = inside.find((each) => ['boards', 'dts', 'snippets', 'socs'].includes(path.basename(each)));
    const ownRoot = application === undefined && !isVendors && conventional ? path.dirname(conventional) : undefined;
    return this.project(folder, application, ownRoot);
  }

  /** Countless other programs have `.conf` files, and sysbuild's are for other images. */
  claims(file: string): boolean {
    const kind = kindOf(file);
    if (kind !== 'fragment') return kind !== undefined;
    const { application } = this.ofFile(file);
    const markers = ['board.yml', 'Kconfig.board', 'Kconfig.shield', 'snippet.yml'];
    const hasMarker = (folder: string): boolean => markers.some((name) => this.files.isFile(path.join(folder, name)));
    if (ancestors(path.dirname(file)).slice(0, 3).some(hasMarker)) return true;
    if (application === undefined || /^(sysbuild|child_image|build)/.test(path.relative(application, file)))
      return false;
    const isConventional = /^(prj(_.*)?\.conf|(boards|socs)[\\/].*)$/.test(path.relative(application, file));
    const settings = (this.files.read(file)?.text ?? '').replace(/^\s*#.*/gm, '').trim();
    return isConventional || settings.includes('CONFIG_') || !settings.includes('\n');
  }

  private isApplication(folder: string): boolean {
    const names = this.files.list(folder).map(({ name }) => name);
    if (names.some((name) => APPLICATION_FILE.test(name))) return true;
    return (
      names.includes('CMakeLists.txt') &&
      /^\s*find_package\(\s*Zephyr\b/m.test(this.files.scan(path.join(folder, 'CMakeLists.txt')))
    );
  }

  private project(folder: string, application: string | undefined, ownRoot: string | undefined): Project {
    const workspace = this.workspaceAt(folder);
    // A module's samples are built with that module, whether or not the manifest lists it.
    // The top of a workspace only looks like one, since its `zephyr` folder has a Kconfig and a CMakeLists.txt.
    const enclosing = ancestors(folder).filter(
      (each) =>
        !workspace.modules.some((module) => module.folder === each) && !isZephyr(this.files, path.join(each, 'zephyr')),
    );
    const cmake = readCmakeLists(this.files, application, workspace.zephyr?.base);
    const extra = [...(this.environment.extraModules ?? []), ...cmake.modules, ...enclosing].flatMap(
      (each) => readModule(this.files, each) ?? [],
    );
    const key = JSON.stringify([
      workspace.top,
      workspace.zephyr?.base,
      application,
      ownRoot,
      extra.map((module) => module.folder),
    ]);
    const create = (): Project =>
      new Project(this.files, workspace, inBuildOrder([...workspace.modules, ...extra]), application, ownRoot, cmake);
    return memo(this.projects, key, create);
  }

  private workspaceAt(folder: string): Workspace {
    const location = locate(this.files, folder, this.environment);
    return memo(this.workspaces, JSON.stringify(location), () => readWorkspace(this.files, location));
  }
}
