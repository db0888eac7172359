import path from 'node:path';
import type { Build } from '../../build/build';
import { driversOf, isAutomatic } from '../../kconfig/drivers';
import type { KconfigSymbol } from '../../kconfig/model';
import { commandsIn } from '../../project/cmake-commands';

/**
 * The files that CMake adds for a compatible's driver options. Some drivers, such as Nordic's, find their nodes by label
 * and never name the compatible.
 */
export function sourcesOfDrivers(build: Build, compatible: string): string[] {
  const { files } = build.project;
  const drivers = optionsFor(build, compatible).filter(isAutomatic);
  const found = drivers.flatMap(({ name, entries }) =>
    entries.flatMap(({ span }) => {
      const folder = path.dirname(span.source.path);
      const listed = addedFor(`CONFIG_${name}`, files.scan(path.join(folder, 'CMakeLists.txt')));
      return listed.map((file) => path.resolve(folder, file));
    }),
  );
  return [...new Set(found)].filter((file) => files.isFile(file));
}

/** Where its driver options are defined, which is mostly beside the code. */
export function foldersOfDrivers(build: Build, compatible: string): string[] {
  const files = optionsFor(build, compatible).flatMap(({ entries }) => entries.map(({ span }) => span.source.path));
  return [...new Set(files.map((file) => path.dirname(file)))];
}

function optionsFor(build: Build, compatible: string): KconfigSymbol[] {
  const model = build.kconfig.current()?.model;
  return model ? driversOf(model, [compatible]) : [];
}

function addedFor(option: string, lists: string): string[] {
  const conditions: boolean[] = [];
  const added: string[] = [];
  for (const { name, args } of commandsIn(lists)) {
    if (/^(else|elseif|endif)$/.test(name)) conditions.pop();
    if (/^(if|else|elseif)$/.test(name)) conditions.push(args[0] === option);
    const isForOption = conditions.includes(true) || (name.endsWith('_ifdef') && args[0] === option);
    if (isForOption && name.includes('_sources')) added.push(...args.filter((each) => /\.c(pp)?$/.test(each)));
  }
  return added;
}
