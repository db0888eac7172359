/** Reads the files in which a build folder records how it was configured. */
import path from 'node:path';
import { textIn, textsIn, valueAt } from '../../syntax/yaml';
import type { FileHost } from '../../text/file-host';
import { ancestors, stemOf } from '../../text/paths';
import { snippetIn } from '../snippets';
import { cacheEntries, seenByImage, type CacheEntry } from '../sysbuild/cache';
import { joinTarget } from '../target';
import { readYaml } from '../yaml-file';

export const CACHE = 'CMakeCache.txt';
export const BUILD_INFO = 'build_info.yml';

const entriesOf = (files: FileHost, file: string): CacheEntry[] => cacheEntries(files.read(file)?.text ?? '');

/** Returns sysbuild's own cache, for the folder of one of its images. */
export function sysbuildEntries(files: FileHost, folder: string): CacheEntry[] {
  return entriesOf(files, `${folder}_sysbuild_cache.txt`);
}

/** Returns the variables of `CMakeCache.txt`, under the names that a command line would give them. */
export function cachedVariables(files: FileHost, folder: string): Map<string, string> {
  const own = new Map(entriesOf(files, path.join(folder, CACHE)).map(({ name, value }) => [name, value]));
  const handed = own.has('SYSBUILD_CACHE') ? seenByImage(path.basename(folder), sysbuildEntries(files, folder)) : [];
  const variables = new Map([...handed, ...own]);
  for (const name of ['BOARD', 'SHIELD', 'SNIPPET', 'CONF_FILE']) {
    const settled = own.get(`CACHED_${name}`);
    if (settled) variables.set(name, settled);
  }
  const source = own.get('APPLICATION_SOURCE_DIR') ?? own.get('CMAKE_HOME_DIRECTORY');
  return source === undefined ? variables : variables.set('APPLICATION_SOURCE_DIR', source);
}

/** Returns those variables as far as `build_info.yml` tells. It lists files, so shields and snippets are known by theirs. */
export function reportedVariables(files: FileHost, folder: string): Map<string, string> {
  const info = valueAt(readYaml(files, path.join(folder, BUILD_INFO)), 'cmake');
  const filesAt = (...keys: string[]): string[] => textsIn(info, ...keys).map((each) => each.replaceAll('\\', '/'));
  const [name, revision, qualifiers] = ['name', 'revision', 'qualifiers'].map((key) => textIn(info, 'board', key));
  const [extraOverlays = [], extraConf = []] = ['devicetree', 'kconfig'].map((stage) =>
    filesAt(stage, 'extra-user-files'),
  );
  const snippetOf = (file: string): string | undefined =>
    (path.isAbsolute(file) ? ancestors(path.dirname(path.normalize(file))) : [])
      .slice(0, 3)
      .flatMap((each) => snippetIn(files, each) ?? [])[0]?.name;
  const shields = filesAt('devicetree', 'files').filter((file) =>
    /\/boards\/shields\/[^/]+\/[^/]+\.overlay$/.test(file),
  );
  const lists: Record<string, readonly (string | undefined)[]> = {
    APPLICATION_SOURCE_DIR: [textIn(info, 'application', 'source-dir')],
    APPLICATION_CONFIG_DIR: [textIn(info, 'application', 'configuration-dir')],
    ZEPHYR_BASE: [textIn(info, 'zephyr', 'zephyr-base')],
    ZEPHYR_TOOLCHAIN_VARIANT: [textIn(info, 'toolchain', 'name')],
    BOARD: [name && joinTarget({ name, revision, qualifiers })],
    BOARD_ROOT: filesAt('board', 'path').map((each) => /^(.*)\/boards\//.exec(each)?.[1]),
    SHIELD: shields.map(stemOf),
    SNIPPET: [...new Set([...extraOverlays, ...extraConf].map(snippetOf))],
    DTC_OVERLAY_FILE: textsIn(info, 'devicetree', 'user-files'),
    CONF_FILE: textsIn(info, 'kconfig', 'user-files'),
    EXTRA_DTC_OVERLAY_FILE: extraOverlays.filter((file) => snippetOf(file) === undefined),
    EXTRA_CONF_FILE: extraConf.filter((file) => snippetOf(file) === undefined),
  };
  const joined = Object.entries(lists).map(([key, items]) => [key, items.filter(Boolean).join(';')] as const);
  return new Map(joined.filter(([, value]) => value !== ''));
}

/** Returns every module that the build used, whoever named it. */
export function usedModules(files: FileHost, folder: string): string[] {
  const text = files.read(path.join(folder, 'zephyr_modules.txt'))?.text ?? '';
  return Array.from(text.matchAll(/^"[^"]*":"([^"]+)"/gm), ([, module = '']) => path.resolve(folder, module));
}
