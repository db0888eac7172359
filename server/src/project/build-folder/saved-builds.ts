/** Finds an application's build folders, and what each was configured with. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { foldersIn, pathsIn } from '../../text/listing';
import { ancestors, isWithin, slashed } from '../../text/paths';
import type { Definitions } from '../plan';
import { isZephyrFolder } from '../zephyr';
import { BUILD_INFO, CACHE, cachedVariables, reportedVariables, sysbuildEntries, usedModules } from './records';

/** This is what an application was last configured with, in one build folder. */
export interface SavedBuild {
  readonly folder: string;
  /** The board is spelt as it was typed. */
  readonly board: string;
  readonly zephyrBase: string | undefined;
  /** These are the entries of its cache that a command line could have given. */
  readonly definitions: Definitions;
  /** The main image of a sysbuild also has those entries of sysbuild's own cache. */
  readonly sysbuild: Definitions | undefined;
  /** `CMakeLists.txt` has changed since. What that file sets then counts, and not the folder's copy of it. */
  readonly isOlderThanCmake: boolean;
  readonly usedModules: readonly string[];
}

/** CMake and Zephyr keep these for themselves, and work them out again in a pristine build. */
const DERIVED =
  /^(CMAKE_(?!BUILD_TYPE$)|CACHED_|BOARD(_(DIR|DIRECTORIES|ALIAS|DEPRECATED))?$|(APP|APPLICATION_SOURCE|APPLICATION_BINARY)_DIR$|ZEPHYR_BASE$|TOOLCHAIN_HAS_|SYSBUILD|_)/;
const BUILD_FOLDER = /^(_?build|cmake-build|out$)/i;
/** `build/<board>/<soc>/<core>/<application>`, which west's `dir-fmt` can give. */
const MOST_DEPTH = 4;
const MOST_FOLDERS = 200;

/** Returns the build folders that were made for this application where it stands now, the newest first. */
export function savedBuilds(files: FileHost, application: string, top: string | undefined): SavedBuild[] {
  const ageOf = (folder: string): number =>
    Math.max(...[CACHE, BUILD_INFO].map((name) => files.modifiedAt(path.join(folder, name))));
  const listsAge = files.modifiedAt(path.join(application, 'CMakeLists.txt'));
  return buildFolders(files, application, top)
    .sort((a, b) => ageOf(b) - ageOf(a))
    .flatMap((folder) => read(files, folder, application, listsAge > ageOf(folder)) ?? []);
}

/** West puts `build` wherever it is run, which is the application or a folder above it. */
function buildFolders(files: FileHost, application: string, top: string | undefined): string[] {
  const has = (folder: string, ...names: string[]): boolean =>
    names.some((name) => files.isFile(path.join(folder, name)));
  const inside = (folder: string): string[] => pathsIn(files, folder);
  const above = ancestors(application).filter((each, index) => index < 2 || (top !== undefined && isWithin(each, top)));
  let level = [
    ...inside(application).filter((each) => has(each, CACHE, BUILD_INFO)),
    ...above.flatMap(inside).filter((each) => BUILD_FOLDER.test(path.basename(each))),
  ];
  const found = new Set<string>();
  for (let depth = 0; depth <= MOST_DEPTH; depth++) {
    const built = level.filter((folder) => has(folder, CACHE, BUILD_INFO));
    for (const folder of built) found.add(folder);
    // Each of sysbuild's images has a build folder inside its own.
    const parents = level.filter((folder) => !built.includes(folder) || has(folder, 'domains.yaml'));
    level = parents.flatMap((folder) => foldersIn(files, folder)).slice(0, MOST_FOLDERS);
  }
  return [...found];
}

function read(files: FileHost, folder: string, application: string, isOlderThanCmake: boolean): SavedBuild | undefined {
  const isOurs = (source: string | undefined): source is string =>
    source !== undefined && path.isAbsolute(source) && files.isSame(path.resolve(source), application);
  const cached = cachedVariables(files, folder);
  if (cached.has('APPLICATION_SOURCE_DIR') && !isOurs(cached.get('APPLICATION_SOURCE_DIR'))) return undefined;
  const reported = reportedVariables(files, folder);
  const source = cached.get('APPLICATION_SOURCE_DIR') ?? reported.get('APPLICATION_SOURCE_DIR');
  if (!isOurs(source)) return undefined;

  // The report also has what CMakeLists.txt has added to a list, which may be out of date.
  const isStale = (name: string): boolean => isOlderThanCmake && cached.size > 0 && /^EXTRA_|_ROOT$/.test(name);
  const variables = new Map([...[...reported].filter(([name]) => !isStale(name)), ...cached]);
  // The application may have been reached by another path then.
  const moved = (value: string): string =>
    value.replaceAll('\\', '/').replace(/[^;]+/g, (item) => {
      const isInside = path.isAbsolute(item) && isWithin(path.resolve(item), path.resolve(source));
      return isInside ? slashed(path.join(application, path.relative(source, item))) : item;
    });
  const asGiven = (entries: Iterable<readonly [string, string]>): Definitions =>
    Object.fromEntries(
      [...entries].flatMap(([name, value]): [string, string][] => {
        if (/^(CLI_)?(SB_)?CONFIG_/.test(name)) return [[name.replace(/^CLI_/, ''), value]];
        return DERIVED.test(name) || value === '' ? [] : [[name, moved(value)]];
      }),
    );
  // Sysbuild also caches the files that it found by itself. Those are looked for again.
  const ofSysbuild = sysbuildEntries(files, folder).filter(({ name, type, value }) =>
    name === 'SB_CONF_FILE'
      ? !/[\\/]sysbuild(_\w+)?\.conf$/.test(value) || type === 'UNINITIALIZED'
      : type !== 'INTERNAL' || name.startsWith('CLI_'),
  );
  const [board, base] = ['BOARD', 'ZEPHYR_BASE'].map((name) => variables.get(name)?.trim() || undefined);
  const zephyrBase = base && path.resolve(application, moved(base));
  if (board === undefined || (zephyrBase !== undefined && !isZephyrFolder(files, zephyrBase))) return undefined;
  return {
    folder,
    board,
    zephyrBase,
    definitions: asGiven(variables),
    sysbuild: cached.has('SYSBUILD_CACHE') ? asGiven(ofSysbuild.map(({ name, value }) => [name, value])) : undefined,
    isOlderThanCmake,
    usedModules: isOlderThanCmake ? [] : usedModules(files, folder),
  };
}
