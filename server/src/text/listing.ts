/** Lists what is in a folder, by full paths. */
import path from 'node:path';
import type { FileHost } from './file-host';

/** Returns the files and the folders, or only those whose names match. */
export function pathsIn(files: FileHost, folder: string, name?: RegExp): string[] {
  return files.list(folder).flatMap((entry) => (name?.test(entry.name) === false ? [] : path.join(folder, entry.name)));
}

export function foldersIn(files: FileHost, folder: string): string[] {
  return files.list(folder).flatMap(({ name, isFolder }) => (isFolder ? path.join(folder, name) : []));
}
