import path from 'node:path';
import type { FileHost } from '../text/file-host';
import type { Source, Span } from '../text/source';

/** One `#include`, `/include/` or `/incbin/`. */
export interface Include {
  readonly name: string;
  /** Of the name, without its quotes or angle brackets. */
  readonly span: Span;
  /** Where it was looked for, in order. */
  readonly folders: readonly string[];
  readonly file: string | undefined;
}

/** Quotes look beside the including file first; angle brackets do not. */
export function searchFolders(from: Source, isQuoted: boolean, includePaths: readonly string[]): readonly string[] {
  return isQuoted ? [path.dirname(from.path), ...includePaths] : includePaths;
}

export function findInclude(files: FileHost, name: string, span: Span, folders: readonly string[]): Include {
  const folder = folders.find((each) => {
    const file = path.resolve(each, name);
    return files.isFile(file) || files.obstacleAt(file) !== undefined;
  });
  return { name, span, folders, file: folder && placeOf(files, folder, name) };
}

/** The kernel's `include-prefixes` holds only links to folders. A file is named by where it really stands. */
function placeOf(files: FileHost, folder: string, name: string): string {
  const file = path.resolve(folder, name);
  if (path.basename(folder) !== 'include-prefixes') return file;
  const detour = path.relative(files.realPath(folder), files.realPath(path.dirname(file)));
  return path.resolve(folder, detour, path.basename(file));
}
