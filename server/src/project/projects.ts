/** Finds the project of a file or folder, and reads each workspace once. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { ancestors, isWithin } from '../text/paths';
import { savedBuilds, type SavedBuild } from './build-folder/saved-builds';
import { isKernelFragment, kindOf, TWISTER_FILES } from './file-kind';
import { findKernel } from './linux/kernel';
import { readModule, type Module } from './modules';
import { Project } from './project';
import { SDKS } from './sdks/all';
import type { WorkspaceFinder } from './sdks/sdk';
import { vendorFoldersFor } from './vendors';
import { locate, readWorkspace, type Environment, type Location, type Workspace } from './workspace';
import { exportedZephyr, isZephyrFolder } from './zephyr';

/** This is how far below its application a folder of configuration may lie, as `configuration/<board>/images/<image>` does. */
const MOST_CONFIG_DEPTH = 4;
const APPLICATION_FILE = /^(prj(_.*)?\.conf|app\.overlay)$/;

export class Projects {
  private readonly workspaces = new Map<string, Workspace>();
  private readonly projects = new Map<string, Project>();
  private readonly ofFirmware = new Map<string, Project | undefined>();

  constructor(
    private readonly files: FileHost,
    private readonly environment: Environment,
  ) {}

  ofApplication(folder: string): Project {
    return this.withFirmware(folder) ?? this.project(folder, folder, undefined);
  }

  ofFile(file: string): Project {
    const folder = path.dirname(file);
    // Looking for an application would list every folder above it, and a change in any would start the tree afresh.
    if (findKernel(this.files, folder)) return this.project(folder, undefined, undefined);
    const configuring = this.withFirmware(folder);
    if (configuring) return configuring;
    const workspace = this.workspaceAt(folder);
    const { top } = workspace;
    const above = ancestors(folder);
    const limit = above.findIndex((each) => each === top || isZephyrFolder(this.files, each));
    const inside = limit < 0 ? above : above.slice(0, limit + 1);
    const application = inside.find((each) => this.isApplication(each) && !this.belongsToOuter(each, inside));
    const isVendors = vendorFoldersFor(this.files, workspace, folder).some((each) => isWithin(file, each));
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
    const { application, subbuild } = this.ofFile(file);
    const markers = ['board.yml', 'Kconfig.board', 'Kconfig.shield', 'snippet.yml'];
    const hasMarker = (folder: string): boolean => markers.some((name) => this.files.isFile(path.join(folder, name)));
    if (ancestors(path.dirname(file)).slice(0, 3).some(hasMarker)) return true;
    if (application === undefined || path.relative(application, file).startsWith('build')) return false;
    const isConventional = /^(prj(_.*)?\.conf|(boards|socs)[\\/].*)$/.test(path.relative(application, file));
    const settings = (this.files.read(file)?.text ?? '').replace(/^\s*#.*/gm, '').trim();
    return isConventional || subbuild === 'sysbuild' || settings.includes('CONFIG_') || !settings.includes('\n');
  }

  /** Returns the project of a folder that only configures a firmware, or lies in one that does. */
  withFirmware(folder: string): Project | undefined {
    const { files, environment } = this;
    const finder: WorkspaceFinder = {
      around: (each) => this.workspaceIn(locate(files, each, {})),
      ofEnvironment: (each) => this.workspaceAt(each),
      none: () => this.workspaceIn({ top: undefined, zephyrBase: undefined }),
    };
    return memo(this.ofFirmware, folder, () => {
      const [firmware] = SDKS.flatMap((sdk) => sdk.firmwareAt?.(files, folder, finder) ?? []);
      if (!firmware) return undefined;
      const { folder: application, workspace } = firmware;
      const site = { files, environment, workspace, application, firmware, vendorFolders: workspace.vendorFolders };
      return memo(this.projects, application, () =>
        Project.at({ ...site, sdks: SDKS, ownRoot: undefined, enclosing: [], saved: [] }),
      );
    });
  }

  /** `sysbuild/<image>`, or a folder for each board, has a `prj.conf` and is still no application. */
  private belongsToOuter(folder: string, above: readonly string[]): boolean {
    if (this.files.isFile(path.join(folder, 'CMakeLists.txt'))) return false;
    const parent = path.dirname(folder);
    if (path.basename(parent) === 'sysbuild' && this.isApplication(path.dirname(parent))) return true;
    const start = above.indexOf(folder) + 1;
    return above.slice(start, start + MOST_CONFIG_DEPTH).some((each) => this.findsZephyr(each));
  }

  private isApplication(folder: string): boolean {
    const names = this.files.list(folder).map(({ name }) => name);
    if (names.some((name) => APPLICATION_FILE.test(name) || TWISTER_FILES.includes(name))) return true;
    return names.includes('CMakeLists.txt') && this.findsZephyr(folder);
  }

  /** It only searches the text, since it is asked of every folder above a file before the workspace is known. */
  private findsZephyr(folder: string): boolean {
    const text = this.files.scan(path.join(folder, 'CMakeLists.txt'));
    return /^\s*find_package\(\s*Zephyr\b/m.test(text) && !isZephyrFolder(this.files, folder);
  }

  private project(folder: string, application: string | undefined, ownRoot: string | undefined): Project {
    const { files, environment } = this;
    const usual = this.workspaceAt(folder);
    const enclosing = this.enclosingModules(folder);
    const vendorsIn = (workspace: Workspace): string[] => vendorFoldersFor(files, workspace, folder);
    const place = [usual.top, usual.zephyr?.base, application, ownRoot, vendorsIn(usual).length];
    return memo(this.projects, JSON.stringify([...place, enclosing.map((module) => module.folder)]), () => {
      const at = (workspace: Workspace, saved: readonly SavedBuild[]): Project => {
        const site = { files, environment, workspace, application, ownRoot, enclosing, saved };
        return Project.at({ ...site, sdks: SDKS, vendorFolders: vendorsIn(workspace) });
      };
      const plain = at(usual, []);
      const { findsZephyr, namedZephyr } = plain.withoutBoard();
      const named = namedZephyr ?? (!usual.zephyr && findsZephyr ? exportedZephyr(files) : undefined);
      // Whether a build folder is stale shows only with its own Zephyr, roots and modules.
      const saved = application === undefined ? [] : savedBuilds(files, application, usual.top);
      for (const [index, build] of saved.entries()) {
        const project = at(this.workspaceAt(folder, build.zephyrBase ?? named), saved.slice(index));
        if (project.savedBuilds()[0] === build) return project;
      }
      const workspace = this.workspaceAt(folder, named);
      return workspace === usual ? plain : at(workspace, []);
    });
  }

  private enclosingModules(folder: string): Module[] {
    const { modules } = this.workspaceAt(folder);
    // A folder only looks like one when the `zephyr` in it, with its Kconfig and CMakeLists.txt, is Zephyr or an application.
    const isLookalike = (inner: string): boolean =>
      isZephyrFolder(this.files, inner) ||
      (!this.files.isFile(path.join(inner, 'module.yml')) && this.findsZephyr(inner));
    return ancestors(folder)
      .filter((each) => !modules.some((module) => module.folder === each) && !isLookalike(path.join(each, 'zephyr')))
      .flatMap((each) => readModule(this.files, each) ?? []);
  }

  private workspaceIn(location: Location): Workspace {
    return memo(this.workspaces, JSON.stringify(location), () => readWorkspace(this.files, location, this.environment));
  }

  /** `named` is the Zephyr that the application's own files name. The environment's wins over it. */
  private workspaceAt(folder: string, named?: string): Workspace {
    const at = (zephyrBase: string | undefined): Workspace =>
      this.workspaceIn(locate(this.files, folder, { zephyrBase }));
    const usual = at(this.environment.zephyrBase);
    if (named === undefined || this.environment.zephyrBase !== undefined || !isZephyrFolder(this.files, named))
      return usual;
    return usual.zephyr && this.files.isSame(usual.zephyr.base, named) ? usual : at(named);
  }
}
