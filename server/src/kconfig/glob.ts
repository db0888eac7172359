import path from 'node:path';
import type { Entry } from '../text/disk';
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
  const parts = pattern.slice(root.length).split(/[\\/]/);
  for (const [index, part] of parts.entries()) {
    const matches = isGlob(part) ? pathEndMatcher(part) : undefined;
    const inside: string[] = [];
    for (const parent of found) {
      // Only the names that fit are asked for, so that another new file is no reason to read Kconfig again.
      const fits = ({ name, isFolder }: Entry): boolean =>
        (name === part || matches?.(name) === true) &&
        (index === parts.length - 1 || isFolder || files.isFolder(path.resolve(parent, name)));
      for (const { name } of matches ? files.list(parent, fits) : [{ name: part }])
        inside.push(path.resolve(parent, name));
      if (inside.length > LIMITS.includesPerInput) fail(`${pattern} matches too many files.`);
    }
    found = inside;
  }
  return found.sort();
}
