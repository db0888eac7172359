/** Finds the west workspace around a folder, and reads its settings, its Zephyr and its modules. */
import path from 'node:path';
import { asIdentifier } from '../kconfig/text-functions';
import type { FileHost } from '../text/file-host';
import { ancestors, asEditorsSpell } from '../text/paths';
import { listOf } from '../text/phrases';
import type { Breakage } from './breakages/breakage';
import { definitionsIn } from './cmake-arguments';
import { readManifest } from './manifest';
import { readModule, type Module } from './modules';
import type { Definitions } from './plan';
import { readWestConfig } from './west-config';
import { isZephyrFolder, readRelease, type Zephyr } from './zephyr';

/** This is what the process's environment, or a setting, says about the build. */
export interface Environment {
  readonly zephyrBase?: string;
  readonly extraModules?: readonly string[];
  /** This is the value of `ZEPHYR_TOOLCHAIN_VARIANT`. */
  readonly toolchain?: string;
  /** These are the other variables that Zephyr or west reads. The rest may hold secrets, and are unknown to a workspace's files. */
  readonly variables?: Readonly<Record<string, string>>;
}

export interface Location {
  /** This is the folder that holds `.west`. */
  readonly top: string | undefined;
  readonly zephyrBase: string | undefined;
}

export interface Workspace {
  readonly top: string | undefined;
  readonly zephyr: Zephyr | undefined;
  readonly modules: readonly Module[];
  /** This is the folder of the repository that has the manifest. */
  readonly manifestRepository: string | undefined;
  /** These are Zephyr and every project but the one with the manifest, also by their real paths. */
  readonly vendorFolders: readonly string[];
  /** These are active projects that were never fetched. */
  readonly absentProjects: readonly string[];
  /** These are projects that a manifest names, and that an import's list or a filter leaves out. */
  readonly excludedProjects: readonly string[];
  /** It comes from west's `build.board`, or from its `build.cmake-args`. */
  readonly defaultBoard: string | undefined;
  /** It comes from west's `build.sysbuild`. */
  readonly usesSysbuild: boolean | undefined;
  /** They come from west's `build.cmake-args`. */
  readonly definitions: Definitions;
  /** These are the breakages of the manifests and of `.west/config`. */
  readonly breakages: readonly Breakage[];
  readonly versionBreakage: Breakage | undefined;
}

/** A module with a Kconfig tree in place of Zephyr's, as the example is, cannot be built with a real one. */
function standsInForZephyr(files: FileHost, folder: string): boolean {
  const root = files.read(path.join(folder, 'Kconfig.zephyr'));
  // A library's port to Zephyr may have a file of this name too, but only a root reads the generated symbols.
  return root?.text.includes('/Kconfig.dts"') === true && !files.isFile(path.join(folder, 'VERSION'));
}

/** `ZEPHYR_BASE` wins, and brings the workspace that it is in. A checkout of Zephyr with no west will do too. */
export function locate(files: FileHost, folder: string, { zephyrBase }: Environment): Location {
  const topAbove = (start: string): string | undefined =>
    ancestors(start).find((each) => files.isFile(path.join(each, '.west', 'config')));
  // A link may lead into a workspace from outside it.
  const withReal = (start: string): string[] => [start, files.realPath(start)].map(asEditorsSpell);
  const isGiven = zephyrBase !== undefined && isZephyrFolder(files, zephyrBase);
  const given =
    isGiven && !ancestors(folder).some((each) => standsInForZephyr(files, each)) ? withReal(zephyrBase) : [];
  const base = given.find(topAbove) ?? given[0];
  const top = [...given, folder, ...withReal(folder)].map(topAbove).find(Boolean);
  if (base ?? top) return { top, zephyrBase: base };
  const above = [folder, ...withReal(folder)].flatMap(ancestors);
  return {
    top,
    zephyrBase: above.flatMap((each) => [each, path.join(each, 'zephyr')]).find((each) => isZephyrFolder(files, each)),
  };
}

export function readWorkspace(files: FileHost, { top, zephyrBase }: Location, environment: Environment): Workspace {
  const config = top === undefined ? new Map<string, string>() : readWestConfig(files, top, environment.variables);
  const definitions = definitionsIn(config.get('build.cmake-args') ?? '');
  const { projects = [], excluded = [], breakages = [] } = top === undefined ? {} : readManifest(files, top, config);
  const fromConfig = (option: string): string[] =>
    top && config.has(option) ? [path.resolve(top, config.get(option) ?? '')] : [];
  const active = projects.filter((project) => project.isActive);
  const folders = [...fromConfig('manifest.path'), ...active.map((project) => project.folder)];
  const guesses = [...fromConfig('zephyr.base'), ...folders, ...(top ? [path.join(top, 'zephyr')] : [])];
  const base = zephyrBase ?? guesses.find((folder) => isZephyrFolder(files, folder));
  const vendors = [...(base ? [base] : []), ...projects.map(({ folder }) => folder).filter((each) => each !== top)];
  const release = base === undefined ? undefined : readRelease(files, base);
  return {
    top,
    zephyr: release?.zephyr,
    modules: folders.flatMap(
      (folder) => (base !== undefined && files.isSame(folder, base) ? undefined : readModule(files, folder)) ?? [],
    ),
    vendorFolders: [...new Set([...vendors, ...vendors.map((folder) => asEditorsSpell(files.realPath(folder)))])],
    absentProjects: active.filter((project) => !files.isFolder(project.folder)).map((project) => project.name),
    manifestRepository: fromConfig('manifest.path')[0],
    excludedProjects: [...excluded, ...projects.flatMap(({ name, isActive }) => (isActive ? [] : name))],
    defaultBoard: definitions.BOARD || config.get('build.board'),
    usesSysbuild: config.has('build.sysbuild')
      ? /^(1|yes|true|on)$/i.test(config.get('build.sysbuild') ?? '')
      : undefined,
    definitions,
    breakages,
    versionBreakage: release?.breakage,
  };
}

/** Returns how to get those of these projects that the manifest knows of, as words that can follow a colon. */
export function fetchAdvice(
  { absentProjects, excludedProjects }: Workspace,
  names: readonly string[],
): string | undefined {
  const among = (projects: readonly string[]): string[] =>
    projects.filter((project) => names.some((name) => asIdentifier(name) === asIdentifier(project)));
  const [absent, excluded] = [among(absentProjects), among(excludedProjects)];
  const update = `run west update ${[...absent, ...excluded].join(' ')}`;
  if (excluded.length > 0) return `the manifest leaves out ${listOf(excluded, 'and')}, so allow it there and ${update}`;
  return absent.length > 0 ? update : undefined;
}
