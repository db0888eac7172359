/** Recognises a Zephyr tree, and reads which release it is. */
import os from 'node:os';
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { pathsIn } from '../text/listing';
import type { Breakage } from './breakages/breakage';

export interface Zephyr {
  readonly base: string;
  /** It has the major number, the minor number and the patch level. */
  readonly version: readonly number[];
}

/** Zephyr cannot be built without its `VERSION`, which tells it from a module that brings a Kconfig tree of its own. */
export function isZephyrFolder(files: FileHost, folder: string): boolean {
  const hasFiles = ['Kconfig.zephyr', 'VERSION'].every((name) => files.isFile(path.join(folder, name)));
  return hasFiles && files.isFolder(path.join(folder, 'dts'));
}

/** Returns the folders that CMake's registry has for a package, on this user's machine. */
export function registeredPackages(files: FileHost, name: string): string[] {
  const entries = pathsIn(files, path.join(os.homedir(), '.cmake', 'packages', name));
  return entries.map((file) => files.scan(file).trim()).filter((each) => path.isAbsolute(each));
}

/** Returns the Zephyr that `west zephyr-export` has told CMake of. With several there is no telling which is meant. */
export function exportedZephyr(files: FileHost): string | undefined {
  const bases = registeredPackages(files, 'Zephyr').map((each) => path.resolve(each, '..', '..', '..'));
  const [only, ...others] = new Set(bases.filter((base) => isZephyrFolder(files, base)));
  return others.length === 0 ? only : undefined;
}

/** Where `VERSION` is broken, the hardware model tells roughly which release it is. */
export function readRelease(files: FileHost, base: string): { zephyr: Zephyr; breakage?: Breakage } {
  const file = path.join(base, 'VERSION');
  const source = files.readOrEmpty(file);
  const [major, minor, patch = 0] = ['VERSION_MAJOR', 'VERSION_MINOR', 'PATCHLEVEL'].map((key) => {
    const digits = new RegExp(`${key}\\s*=\\s*(\\d+)`).exec(source.text)?.[1];
    return digits === undefined ? undefined : Number(digits);
  });
  if (major !== undefined && minor !== undefined) return { zephyr: { base, version: [major, minor, patch] } };
  const version = listsArchitectures(files, base) ? [4, 2, 0] : [3, 4, 0];
  const complaint = `lacks a number for VERSION_MAJOR or VERSION_MINOR, so Zephyr ${version.join('.')} is assumed`;
  return { zephyr: { base, version }, breakage: { span: source.firstLine, complaint, stopsBuild: false } };
}

function listsArchitectures(files: FileHost, base: string): boolean {
  return files.isFile(path.join(base, 'arch', 'archs.yml'));
}

/** The result is negative when `a` is the earlier version. */
export function compareVersions(a: readonly number[], b: readonly number[]): number {
  return a.map((number, index) => number - (b[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** The second model came in between 3.6 and 3.7, and the list of architectures with it. */
export function hasFirstHardwareModel(files: FileHost, zephyr: Zephyr | undefined): boolean {
  return zephyr !== undefined && compareVersions(zephyr.version, [3, 7]) < 0 && !listsArchitectures(files, zephyr.base);
}
