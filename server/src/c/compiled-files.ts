/** Tells whether a build compiles one of the application's source files. */
import path from 'node:path';
import type { Build } from '../build/build';
import { optionValuesOf } from '../build/option-values';
import type { Configuration } from '../kconfig/configuration';
import { compiledFiles } from '../project/configure/compiled-files';
import { isVendorFile } from '../project/plan';
import { memo } from '../text/memo';

const known = new WeakMap<Build, { configuration: Configuration | undefined; files: ReadonlySet<string> }>();

/** False in doubt. Until Kconfig has been read, that is so for every file that an option decides on. */
export function isCompiled(build: Build, file: string): boolean {
  const { project, plan } = build;
  if (project.source === undefined || plan.board === undefined) return false;
  if (!project.files.isFile(path.join(project.source, 'CMakeLists.txt'))) return true;
  return compiledFilesOf(build).has(file);
}

/** Returns the files of the application and of the user's own modules that `CMakeLists.txt` is sure to compile. */
export function compiledFilesOf(build: Build): ReadonlySet<string> {
  const { project, plan } = build;
  if (project.source === undefined || plan.board === undefined) return new Set();
  if (!project.files.isFile(path.join(project.source, 'CMakeLists.txt'))) return new Set();
  const configuration = build.kconfig.current();
  const valueOf = optionValuesOf(plan.unread.length > 0 ? undefined : configuration);
  if (known.get(build)?.configuration !== configuration) known.delete(build);
  const isOwn = (folder: string): boolean => !isVendorFile(plan, folder);
  const workOut = (): ReadonlySet<string> => compiledFiles(project, plan.definitions ?? {}, valueOf, isOwn);
  return memo(known, build, () => ({ configuration, files: workOut() })).files;
}
