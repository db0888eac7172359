import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { ancestors, isWithin } from '../../text/paths';
import type { CmakeLists } from '../cmake-lists';
import { Variables, type CmakeSettings } from '../cmake-settings';
import { isZephyr } from '../workspace';
import { BUILD_INFO, CACHE, cachedVariables, reportedVariables, usedModules } from './records';

/** What an application was last configured with, in one build folder. */
export interface SavedBuild extends CmakeSettings {
  readonly folder: string;
  readonly usedModules: readonly string[];
}

const BUILD_FOLDER = /^(_?build|cmake-build|out$)/i;
/** `build/<board>/<soc>/<core>/<application>`, which west's `dir-fmt` can give. */
const MOST_DEPTH = 4;
const MOST_FOLDERS = 200;

/** Those made for this application, where it stands now. The newest first. */
export function savedBuilds(
  files: FileHost,
  application: string,
  top: string | undefined,
  lists: CmakeLists,
): SavedBuild[] {
  const ageOf = (folder: string): number =>
    Math.max(...[CACHE, BUILD_INFO].map((name) => files.modifiedAt(path.join(folder, name))));
  const listsAge = files.modifiedAt(path.join(application, 'CMakeLists.txt'));
  return buildFolders(files, application, top)
    .sort((a, b) => ageOf(b) - ageOf(a))
    .flatMap((folder) => read(files, folder, application, listsAge > ageOf(folder) ? lists : undefined) ?? []);
}

/** West puts `build` wherever it is run, which is the application or a folder above it. */
function buildFolders(files: FileHost, application: string, top: string | undefined): string[] {
  const has = (folder: string, ...names: string[]): boolean =>
    names.some((name) => files.isFile(path.join(folder, name)));
  const inside = (folder: string): string[] => files.list(folder).map(({ name }) => path.join(folder, name));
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
    level = parents
      .flatMap((folder) =>
        files.list(folder).flatMap(({ name, isFolder }) => (isFolder ? path.join(folder, name) : [])),
      )
      .slice(0, MOST_FOLDERS);
  }
  return [...found];
}

/** `edited` is given when `CMakeLists.txt` has changed since. What it sets then counts, and not the folder's copy of that. */
function read(
  files: FileHost,
  folder: string,
  application: string,
  edited: CmakeLists | undefined,
): SavedBuild | undefined {
  const isOurs = (source: string | undefined): source is string =>
    source !== undefined && path.isAbsolute(source) && files.isSame(path.resolve(source), application);
  const cached = cachedVariables(files, folder);
  if (cached.has('APPLICATION_SOURCE_DIR') && !isOurs(cached.get('APPLICATION_SOURCE_DIR'))) return undefined;
  const reported = reportedVariables(files, folder);
  const source = cached.get('APPLICATION_SOURCE_DIR') ?? reported.get('APPLICATION_SOURCE_DIR');
  if (!isOurs(source)) return undefined;

  const valueOf = (name: string): string | undefined => {
    // Zephyr adds to these, so the cache has only what the command line gave, and the report has both.
    const isMerged = /^EXTRA_|_ROOT$|^(OVERLAY_CONFIG|DTS_EXTRA_CPPFLAGS)$/.test(name);
    if (edited?.lines.has(name) && !isMerged) return undefined;
    const value = cached.get(name) ?? (edited && isMerged && cached.size > 0 ? undefined : reported.get(name));
    // The application may have been reached by another path then.
    return value?.replaceAll('\\', '/').replace(/[^;]+/g, (item) => {
      const isInside = path.isAbsolute(item) && isWithin(path.resolve(item), path.resolve(source));
      return isInside ? path.join(application, path.relative(source, item)) : item;
    });
  };
  const hasOptions = [...cached.keys()].some((name) => /^(CLI_)?CONFIG_/.test(name));
  const what = `the CONFIG_ options that ${path.basename(folder)}/ was configured with`;
  const unread = hasOptions ? [{ what, mayDefineSymbols: false, mayChangeDevicetree: false }] : [];
  const settings = new Variables(files, application, valueOf).settings(unread);
  const hasLostZephyr = settings.zephyrBase !== undefined && !isZephyr(files, settings.zephyrBase);
  if (settings.options.board === undefined || hasLostZephyr) return undefined;
  return { ...settings, folder, usedModules: edited ? [] : usedModules(files, folder) };
}
