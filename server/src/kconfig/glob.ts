import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { pathEndMatcher } from '../text/patterns';
import { fail } from './bad-line';

export const isGlob = (pattern: string): boolean => /[*?[]/.test(pattern);

/** The paths that a pattern may stand for, sorted. Only the parts with `*`, `?` or `[` are looked up on disk. */
export function expandGlob(files: FileHost, folder: string, pattern: string): string[] {
  if (!isGlob(pattern)) return [path.resolve(folder, pattern)];
  const { root } = path.parse(pattern);
  let found = [root || folder];
  for (const part of pattern.slice(root.length).split(/[\\/]/)) {
    const matches = isGlob(part) ? pathEndMatcher(part) : undefined;
    const inside: string[] = [];
    for (const parent of found) {
      if (!matches) inside.push(path.resolve(parent, part));
      else
        for (const { name } of files.list(parent))
          if (name === part || matches(name)) inside.push(path.resolve(parent, name));
      if (inside.length > LIMITS.includesPerInput) fail(`${pattern} matches too many files.`);
    }
    found = inside;
  }
  return found.sort();
}
