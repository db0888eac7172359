import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { ancestors } from '../text/paths';
import { readProjects } from './manifest';
import { readModule, type Module } from './modules';
import { readWestConfig } from './west-config';

/** What the process's environment, or a setting, says about the build. */
export interface Environment {
  readonly zephyrBase?: string;
  readonly extraModules?: readonly string[];
  /** `ZEPHYR_TOOLCHAIN_VARIANT`. */
  readonly toolchain?: string;
}

export interface Zephyr {
  readonly base: string;
  /** Major, minor and patch level. */
  readonly version: readonly number[];
}

export interface Location {
  /** The folder that holds `.west`. */
  readonly top: string | undefined;
  readonly zephyrBase: string | undefined;
}

export interface Workspace {
  readonly top: string | undefined;
  readonly zephyr: Zephyr | undefined;
  readonly modules: readonly Module[];
  /** Zephyr and every project but the one with the manifest. */
  readonly vendorFolders: readonly string[];
  /** Active projects that were never fetched. */
  readonly absentProjects: readonly string[];
  /** `build.board` in `.west/config`. */
  readonly defaultBoard: string | undefined;
}

/** Zephyr cannot be built without its `VERSION`, which tells it from a module that brings a Kconfig tree of its own. */
export function isZephyr(files: FileHost, folder: string): boolean {
  const hasFiles = ['Kconfig.zephyr', 'VERSION'].every((name) => files.isFile(path.join(folder, name)));
  return hasFiles && files.isFolder(path.join(folder, 'dts'));
}

/** `ZEPHYR_BASE` wins, and brings the workspace that it is in. A checkout of Zephyr with no west will do too. */
export function locate(files: FileHost, folder: string, { zephyrBase }: Environment): Location {
  const given = zephyrBase !== undefined && isZephyr(files, zephyrBase) ? zephyrBase : undefined;
  const above = ancestors(folder);
  const top = [...(given ? ancestors(given) : []), ...above].find((each) =>
    files.isFile(path.join(each, '.west', 'config')),
  );
  if (given ?? top) return { top, zephyrBase: given };
  return {
    top,
    zephyrBase: above.flatMap((each) => [each, path.join(each, 'zephyr')]).find((each) => isZephyr(files, each)),
  };
}

export function readWorkspace(files: FileHost, { top, zephyrBase }: Location): Workspace {
  const config = top === undefined ? new Map<string, string>() : readWestConfig(files, top);
  const projects = top === undefined ? [] : readProjects(files, top, config);
  const fromConfig = (option: string): string[] =>
    top && config.has(option) ? [path.resolve(top, config.get(option) ?? '')] : [];
  const active = projects.filter((project) => project.isActive);
  const folders = [...fromConfig('manifest.path'), ...active.map((project) => project.folder)];
  const guesses = [...fromConfig('zephyr.base'), ...folders, ...(top ? [path.join(top, 'zephyr')] : [])];
  const base = zephyrBase ?? guesses.find((folder) => isZephyr(files, folder));
  return {
    top,
    zephyr: base === undefined ? undefined : { base, version: readVersion(files, base) },
    modules: folders.flatMap((folder) => (folder === base ? undefined : readModule(files, folder)) ?? []),
    vendorFolders: [
      ...(base ? [base] : []),
      ...projects.map((project) => project.folder).filter((folder) => folder !== top),
    ],
    absentProjects: active.filter((project) => !files.isFolder(project.folder)).map((project) => project.name),
    defaultBoard: config.get('build.board'),
  };
}

function readVersion(files: FileHost, base: string): number[] {
  const text = files.read(path.join(base, 'VERSION'))?.text ?? '';
  return ['VERSION_MAJOR', 'VERSION_MINOR', 'PATCHLEVEL'].map((key) =>
    Number(new RegExp(`${key}\\s*=\\s*(\\d+)`).exec(text)?.[1] ?? 0),
  );
}

/** Negative when `a` is the earlier one. */
export function compareVersions(a: readonly number[], b: readonly number[]): number {
  return a.map((part, index) => part - (b[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** False when there is no Zephyr, so that today's rules apply. */
export function isBefore(zephyr: Zephyr | undefined, ...version: number[]): boolean {
  return zephyr !== undefined && compareVersions(zephyr.version, version) < 0;
}

/** The second model came in between 3.6 and 3.7, and the list of architectures with it. */
export function hasFirstHardwareModel(files: FileHost, zephyr: Zephyr | undefined): boolean {
  return isBefore(zephyr, 3, 7) && !files.isFile(path.join(zephyr?.base ?? '', 'arch', 'archs.yml'));
}
