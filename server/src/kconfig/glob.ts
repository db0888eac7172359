// Expands the patterns of `source` lines.
import path from 'node:path';
import type { Entry } from '../text/disk';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { pathEndMatcher } from '../text/patterns';
import { fail } from './bad-line';

export const isGlob = (pattern: string): boolean => /[*?[]/.test(pattern);

const PLAIN_PATH = /^(\/[\w+-][\w.+-]*)+$/;

/** Gives what `path.resolve` does, which is slow for thousands of paths that have nothing to resolve. */
function resolved(folder: string, name: string): string {
  const joined = name.startsWith('/') ? name : `${folder}/${name}`;
  return path.sep === '/' && PLAIN_PATH.test(joined) ? joined : path.resolve(folder, name);
}

/** Gives the paths that a pattern may stand for, sorted. Only the parts with `*`, `?` or `[` are looked up on disk. */
export function expandGlob(files: FileHost, folder: string, pattern: string): string[] {
  if (!isGlob(pattern)) return [resolved(folder, pattern)];
  const { root } = path.parse(pattern);
  let found = [root || folder];
  const parts = pattern.slice(root.length).split(/[\\/]/);
  for (const [index, part] of parts.entries()) {
    const matches = isGlob(part) ? pathEndMatcher(part) : undefined;
    const inside: string[] = [];
    for (const parent of found) {
      // Only the names that fit are asked for, so that another new file is no reason to read Kconfig again.
      const fits = ({ name, isFolder, isPlainFile }: Entry): boolean =>
        (name === part || matches?.(name) === true) &&
        (index === parts.length - 1 || isFolder || (!isPlainFile && files.isFolder(resolved(parent, name))));
      for (const { name } of matches ? files.list(parent, fits) : [{ name: part }]) inside.push(resolved(parent, name));
      if (inside.length > LIMITS.includesPerInput) fail(`${pattern} matches too many files.`);
    }
    found = inside;
  }
  return found.sort();
}
