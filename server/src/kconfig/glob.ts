import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { matchesPathEnd } from '../text/patterns';

/** The paths that a pattern may stand for, sorted. Only the parts with `*`, `?` or `[` are looked up on disk. */
export function expandGlob(files: FileHost, folder: string, pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return [path.resolve(folder, pattern)];
  const { root } = path.parse(pattern);
  let found = [root || folder];
  for (const part of pattern.slice(root.length).split(/[\\/]/)) {
    const namesIn = (parent: string): string[] =>
      /[*?[]/.test(part)
        ? files
            .list(parent)
            .map(({ name }) => name)
            .filter((name) => name === part || matchesPathEnd(part, name))
        : [part];
    found = found.flatMap((parent) => namesIn(parent).map((name) => path.resolve(parent, name)));
  }
  return found.sort();
}
