/** Finds the CMake packages with which an SDK or an application hooks into Zephyr's build. */
import path from 'node:path';
import { foldersIn } from '../../text/listing';
import type { Project } from '../project';

/** Returns the package's file, in the first of `prefixes` that has it, in one of CMake's usual layouts. */
export function findPackage(
  { files }: Project,
  name: string,
  prefixes: readonly string[],
): { file: string; prefix: string } | undefined {
  const lower = name.toLowerCase();
  const below = ['', 'cmake', path.join(lower, 'cmake'), path.join('share', `${lower}-package`, 'cmake')];
  return prefixes
    .flatMap((prefix) => below.map((folder) => ({ file: path.join(prefix, folder, `${name}Config.cmake`), prefix })))
    .find(({ file }) => files.isFile(file));
}

export function besideZephyr({ files, workspace: { zephyr } }: Project): string[] {
  return zephyr ? foldersIn(files, path.dirname(zephyr.base)) : [];
}
