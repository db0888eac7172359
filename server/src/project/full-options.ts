import path from 'node:path';
import { stemOf } from '../text/paths';
import type { SavedBuild } from './build-folder/saved-builds';
import type { Unread } from './cmake-settings';
import { overridden, type BuildOptions } from './plan';
import type { Project } from './project';
import { optionsOfPart, setsOptions } from './sysbuild/parts';
import { fileStems, socStem, type Target } from './target';

interface FullOptions {
  readonly options: BuildOptions;
  /** The extra files of `CMakeLists.txt`. They come before those of snippets, and all others after. */
  readonly early: BuildOptions;
  /** The extensions for which nobody has listed the application's files. */
  readonly searchesFor: readonly string[];
  readonly unread: readonly Unread[];
}

const SET_BY_SYSBUILD = { what: 'the options that sysbuild sets', mayDefineSymbols: false, mayChangeDevicetree: false };

/** As CMake would have them: what was given, over what a build folder has kept, over `CMakeLists.txt`. */
export function fullOptions(
  project: Project,
  target: Target | undefined,
  given: BuildOptions,
  saved: SavedBuild | undefined,
): FullOptions {
  const { files, cmake, part, application } = project;
  const { extraOverlays, extraConf, ...listed } = target ? cmake.options : {};
  // One that we cannot find may lie in a root that CMake computes, which is no reason to give up the build.
  const among = (all: () => { name: string }[], names: readonly string[] | undefined): string[] | undefined =>
    names?.filter((name) => all().some((each) => each.name === name));
  const [shields, snippets] = [among(project.shields, listed.shields), among(project.snippets, listed.snippets)];
  const lost = [
    shields?.length !== listed.shields?.length && cmake.lines.get('SHIELD'),
    snippets?.length !== listed.snippets?.length && cmake.lines.get('SNIPPET'),
  ].flatMap((line) => line || []);
  const kept = saved && target ? asked(project, target, saved.options) : {};
  const { fileSuffix, toolchain } = overridden(kept, given);
  // The rest of a build folder's options are for the main image.
  const handed = part ? { ...optionsOfPart(files, part, application, fileSuffix), fileSuffix, toolchain } : kept;
  const base = overridden({ ...listed, shields, snippets }, handed);
  const bySysbuild = setsOptions(files, part, application) ? [SET_BY_SYSBUILD] : [];

  const isOnlyGuest = (files: readonly string[] | undefined): boolean =>
    files?.every((file) => file === given.guest) === true && given.guest !== undefined;
  const extra = (option: 'extraOverlays' | 'extraConf'): readonly string[] | undefined =>
    isOnlyGuest(given[option]) ? [...(base[option] ?? []), ...(given[option] ?? [])] : given[option];
  const options = overridden(base, { ...given, extraOverlays: extra('extraOverlays'), extraConf: extra('extraConf') });
  const overlays = isOnlyGuest(given.overlays) ? base.overlays : options.overlays;
  return {
    options,
    early: { extraOverlays, extraConf },
    searchesFor: [...(overlays ? [] : ['.overlay']), ...(options.conf ? [] : ['.conf'])],
    unread: [...cmake.unread, ...lost, ...((part ? undefined : saved?.unread) ?? []), ...bySysbuild],
  };
}

/** A cache also keeps the files that Zephyr found by itself. Those are looked for again, since there may be new ones. */
function asked({ application = '' }: Project, target: Target, options: BuildOptions): BuildOptions {
  const { fileSuffix, configFolder = application } = options;
  const inFolders = (folder: string, stems: readonly string[]): string[] =>
    stems
      .flatMap((stem) => (fileSuffix ? [stem, `${stem}_${fileSuffix}`] : [stem]))
      .map((stem) => path.join(configFolder, folder, stem));
  const stems = fileStems(target).flat();
  const usual = [
    ...inFolders('', ['app', 'prj', `prj_${target.board.name}`, ...stems]),
    ...inFolders('boards', stems),
    ...inFolders('socs', [socStem(target)]),
  ];
  const unlessFound = (files: readonly string[] | undefined): readonly string[] | undefined =>
    files?.every((file) => usual.includes(path.join(path.dirname(file), stemOf(file)))) ? undefined : files;
  return { ...options, overlays: unlessFound(options.overlays), conf: unlessFound(options.conf) };
}
