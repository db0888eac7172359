/** Searches all of the user's code and CMake for a name, before a rule claims that nothing defines it. */
import path from 'node:path';
import type { Build } from '../build/build';
import { isVendorFile } from '../project/plan';
import { lazy, memo } from '../text/memo';
import type { Source } from '../text/source';
import { compiledFilesOf } from './compiled-files';
import { C_FILE } from './units';

const CMAKE_FILE = /(CMakeLists\.txt|\.cmake)$/;
const OTHER_CODE = /\.(in|inc|def)$/;
/** A folder with more files than this holds somebody's SDK, and searching it would hold up the editor. */
const MOST_FILES = 3000;

const withCode = new WeakMap<Source, boolean>();

/** An application may have hundreds of images and fonts as arrays, in which there is nothing to check. */
function isMoreThanData(source: Source): boolean {
  return memo(withCode, source, () => /DT_|PARTITION|CONFIG_|<zephyr\/|\)\s*[{;]/.test(source.text));
}

/** Returns the user's own C and C++ files that the build is sure to compile. */
export function ownCompiledFiles(build: Build): string[] {
  const { plan, project } = build;
  return [...compiledFilesOf(build)].filter(
    (file) =>
      /\.c(c|pp|xx)?$/.test(file) && !isVendorFile(plan, file) && isMoreThanData(project.files.readOrEmpty(file)),
  );
}

export class OwnCode {
  private readonly consulted = new Set<Source>();
  private readonly paths = lazy(() => {
    const { plan, project } = this.build;
    const { files } = project;
    const roots = [plan.application, ...project.modules.map(({ folder }) => folder)];
    const folders = new Set([...roots, ...ownCompiledFiles(this.build).map((file) => path.dirname(file))]);
    const found: string[] = [];
    for (const folder of folders) {
      if (folder === undefined || isVendorFile(plan, folder) || found.length > MOST_FILES) continue;
      const entries = files.list(folder);
      if (entries.some(({ name }) => name === 'CMakeCache.txt')) continue;
      for (const { name, isFolder } of entries) {
        if (isFolder) folders.add(path.join(folder, name));
        else if ([C_FILE, CMAKE_FILE, OTHER_CODE].some((each) => each.test(name))) found.push(path.join(folder, name));
      }
    }
    return found;
  });
  private readonly code = lazy(() => this.textsOf((file) => !CMAKE_FILE.test(file)));
  private readonly cmake = lazy(() => this.textsOf((file) => CMAKE_FILE.test(file)));

  constructor(private readonly build: Build) {}

  /** Whether a file that has been consulted was edited since. */
  get isStale(): boolean {
    return [...this.consulted].some((source) => this.build.project.files.read(source.path) !== source);
  }

  compiledSources(): Source[] {
    return this.read(ownCompiledFiles(this.build));
  }

  /** CMake hands the compiler a `CONFIG_` macro of its own, so the code may see other values than Kconfig's. */
  get overridesOptions(): boolean {
    return this.cmake().some((text) => /(definitions|options|flags)\w*\s*\([^)]*(-D|[\s("])CONFIG_/i.test(text));
  }

  /** As a macro, a member of an enumeration or a variable, in any file and any branch. */
  mayDefine(name: string): boolean {
    const inCode = new RegExp(
      String.raw`(define(01)?\s+|\benum\b[^;]{0,5000}\b)${name}\b|\b${name}\s*=[^=]|\b(?!return|case)\w+[ \t]+${name}\s*[;[]`,
    );
    const inCmake = new RegExp(String.raw`-D\s*${name}\b|(definitions|DEFINITIONS)\b[^)]*\b${name}\b|\b${name}=`);
    return this.matches(name, inCode) || this.cmake().some((text) => text.includes(name) && inCmake.test(text));
  }

  /** Whether a line outside any function names it, as a definition or a test's stand-in does. */
  mayImplement(name: string): boolean {
    const pattern = new RegExp(String.raw`^(#\s*define\s+|[A-Za-z_][^\n={]*(\n\s*)?)?(?<![^\W_])${name}\b`, 'm');
    return this.matches(name, pattern) || this.isInCmake(name);
  }

  isInCmake(word: string): boolean {
    return this.cmake().some((text) => text.includes(word));
  }

  /** The pattern is tried only on the files that hold `word`. */
  matches(word: string, pattern: RegExp): boolean {
    return this.code().some((text) => text.includes(word) && pattern.test(text));
  }

  private textsOf(isWanted: (file: string) => boolean): string[] {
    return this.read(this.paths().filter(isWanted)).map(({ text }) => text);
  }

  private read(paths: readonly string[]): Source[] {
    const sources = paths.flatMap((file) => this.build.project.files.read(file) ?? []);
    for (const source of sources) this.consulted.add(source);
    return sources;
  }
}
