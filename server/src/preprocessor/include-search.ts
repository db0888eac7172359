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
  const folder = folders.find((each) => files.isFile(path.resolve(each, name)));
  return { name, span, folders, file: folder && path.resolve(folder, name) };
}
