/** Finds a compatible's driver through its Kconfig options and their CMake. */
import path from 'node:path';
import type { Build } from '../../build/build';
import { driversOf, isAutomatic } from '../../kconfig/drivers';
import type { KconfigSymbol } from '../../kconfig/model';
import { filesAddedFor } from '../../project/configure/compiled-files';

/**
 * The files that CMake adds for a compatible's driver options. Some drivers, such as Nordic's, find their nodes by label
 * and never name the compatible.
 */
export function sourcesOfDrivers(build: Build, compatible: string): string[] {
  const { files } = build.project;
  const drivers = optionsFor(build, compatible).filter(isAutomatic);
  const found = drivers.flatMap(({ name, entries }) =>
    entries.flatMap(({ span }) => filesAddedFor(build.project, path.dirname(span.source.path), `CONFIG_${name}`)),
  );
  return [...new Set(found)].filter((file) => files.isFile(file));
}

/** Returns where its driver options are defined, which is mostly beside the code. */
export function foldersOfDrivers(build: Build, compatible: string): string[] {
  const files = optionsFor(build, compatible).flatMap(({ entries }) => entries.map(({ span }) => span.source.path));
  return [...new Set(files.map((file) => path.dirname(file)))];
}

function optionsFor(build: Build, compatible: string): KconfigSymbol[] {
  const model = build.kconfig.current()?.model;
  return model ? driversOf(model, [compatible]) : [];
}
