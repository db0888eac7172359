/** Turns flags, picks, west's settings and a build folder into the `-D` arguments that CMake would start with. */
import path from 'node:path';
import { itemsOf } from '../../cmake/lists';
import { stemOf } from '../../text/paths';
import type { SavedBuild } from '../build-folder/saved-builds';
import { asDefinitions } from '../cmake-arguments';
import { ROOT_KINDS, rootVariable } from '../modules';
import type { BuildOptions, Definitions, Handover, SysbuildUse } from '../plan';
import type { Project, Site } from '../project';
import { definitionsByName } from '../sysbuild/images';
import { sysbuildUse } from '../sysbuild/use';
import { fileStems, socStem, withSuffix, type Target } from '../target';

export const MODULE_VARIABLES = ['EXTRA_ZEPHYR_MODULES', 'ZEPHYR_EXTRA_MODULES'];
/** These say where things are searched for, so a build folder lends them to the application's other boards too. */
const SEARCH_VARIABLES = ['ZEPHYR_MODULES', ...MODULE_VARIABLES, ...ROOT_KINDS.map(rootVariable), 'KCONFIG_ROOT'];
const NAMES_INPUTS = /^(BOARD|SHIELD|SNIPPET|OVERLAY_CONFIG|DTS_SOURCE|(EXTRA_)?(CONF|DTC_OVERLAY)_FILE)$/;
/** Sysbuild hands a build folder's other variables to its main image alone. */
const FOR_EVERY_IMAGE = ['FILE_SUFFIX', 'ZEPHYR_TOOLCHAIN_VARIANT', 'ZEPHYR_SDK_INSTALL_DIR'];

/** Returns the definitions that hold for every board of the application. They name nothing that could be absent. */
export function siteDefinitions({ saved: [newest], workspace, subbuild, firmware }: Site): Definitions {
  const isLent = (name: string): boolean => SEARCH_VARIABLES.includes(name) && !(subbuild && name === 'KCONFIG_ROOT');
  return {
    ...firmware?.definitions,
    ...only(workspace.definitions, (name) => !NAMES_INPUTS.test(name)),
    ...only(newest?.definitions, isLent),
  };
}

/** This is a build folder, with the target that it was made for. */
export interface SavedTarget {
  readonly build: SavedBuild;
  readonly target: Target;
}

/** With `search-only`, no file is asked for, so only the board can be wrong. */
export function handoverTo(project: Project, given: BuildOptions, from?: SavedTarget | 'search-only'): Handover {
  const { site, workspace, image } = project;
  if (given.handed) {
    const { definitions, sysbuild } = given.handed;
    return { ...given.handed, definitions: { ...siteDefinitions(site), ...definitions, ...asImage(sysbuild) } };
  }
  const saved = from === 'search-only' ? undefined : from;
  const kept = saved ? stillHolding(project, saved) : {};
  if (image?.child)
    return image.child.handover({ ...kept, ...given.definitions, ...workspace.definitions, ...asDefinitions(given) });

  const sysbuild = from === 'search-only' ? undefined : sysbuildUse(project, given, saved?.build);
  const isSysbuild = project.subbuild === 'sysbuild';
  const hasInputs = given.board !== undefined && from !== 'search-only' && !image;
  const isAsked = (name: string): boolean => name !== 'BOARD' && (hasInputs || !NAMES_INPUTS.test(name));
  const ofSysbuild = isSysbuild ? saved?.build.sysbuild : undefined;
  const asked = {
    ...only(kept, (name) => !(image ?? ofSysbuild) || FOR_EVERY_IMAGE.includes(name)),
    ...ofSysbuild,
    // West puts `build.cmake-args` after the arguments of its command line, so that setting wins over `-D`.
    ...only({ ...given.definitions, ...workspace.definitions }, isAsked),
  };
  const own = image ?? (sysbuild && { name: sysbuild.image, source: project.source });
  const named = own && definitionsByName(project, own, given.fileSuffix ?? asked.FILE_SUFFIX);
  const all = {
    ...siteDefinitions(site),
    ...(image ? { ...asked, ...named } : { ...named, ...asked }),
    ...asDefinitions(given, isSysbuild ? 'SB_' : ''),
    ...asImage(sysbuild),
  };
  // An empty list is only there to overrule another, and two plans are seen to be the same more often without it.
  const isNeeded = (name: string, value: string): boolean =>
    value !== '' || !/^(SHIELD|SNIPPET)$/.test(name) || project.isSetByCmake(name);
  return { definitions: only(all, isNeeded), unread: [], sysbuild };
}

function asImage(sysbuild: SysbuildUse | undefined): Definitions {
  return sysbuild ? { SYSBUILD: 'True', SYSBUILD_NAME: sysbuild.image } : {};
}

/** Returns what a build folder's cache still says about a pristine build. */
function stillHolding(project: Project, { build: saved, target }: SavedTarget): Definitions {
  const { application = '', environment } = project;
  const { FILE_SUFFIX: suffix, APPLICATION_CONFIG_DIR: folder = application } = saved.definitions;
  const inFolder = (name: string, stems: readonly string[]): string[] =>
    stems.flatMap((stem) => withSuffix(stem, suffix)).map((stem) => path.resolve(application, folder, name, stem));
  const stems = fileStems(target).flat();
  const usual = [
    ...inFolder('', ['app', 'prj', `prj_${target.board.name}`, ...stems]),
    ...inFolder('boards', stems),
    ...inFolder('socs', [socStem(target)]),
  ];
  const isUsual = (file: string): boolean =>
    usual.includes(path.resolve(application, folder, file, '..', stemOf(file)));
  return only(saved.definitions, (name, value) => {
    if (name === 'ZEPHYR_TOOLCHAIN_VARIANT') return environment.toolchain === undefined;
    // Zephyr adds to these, so the cache has only what the command line gave.
    const isMerged = /^EXTRA_|_ROOT$|^(OVERLAY_CONFIG|DTS_EXTRA_CPPFLAGS)$/.test(name);
    if (saved.isOlderThanCmake && !isMerged && project.isSetByCmake(name)) return false;
    if (name === 'APPLICATION_CONFIG_DIR') return path.resolve(application, value) !== application;
    // A cache also keeps the files that Zephyr found by itself. Those are looked for again, since there may be new ones.
    return !/^(CONF_FILE|DTC_OVERLAY_FILE)$/.test(name) || !itemsOf(value).every(isUsual);
  });
}

function only(definitions: Definitions | undefined, isKept: (name: string, value: string) => boolean): Definitions {
  return Object.fromEntries(Object.entries(definitions ?? {}).filter(([name, value]) => isKept(name, value)));
}
