import type { Scans } from './disk-record';
import type { Encoding } from './encoding';

/** A look for one line in each of many files. It is plain data, so that another thread can be given it. */
export interface Search {
  readonly folder: string;
  readonly name: RegExp;
  /** The first that matches gives its first group, or else an empty string. */
  readonly patterns: readonly RegExp[];
}

/** A search that another file host made, with what that host saw. */
export interface Searched {
  readonly matches: ReadonlyMap<string, string | undefined>;
  readonly scans: Scans;
  readonly encodings: ReadonlyMap<string, Encoding>;
}

/** Starts a search elsewhere. What it returns waits for the result, and gives nothing where none will come. */
export type Searcher = (search: Search) => () => Searched | undefined;

export function isSameSearch(a: Search, b: Search): boolean {
  return a.folder === b.folder && a.name === b.name && a.patterns === b.patterns;
}

export function matchIn(text: string, patterns: Search['patterns']): string | undefined {
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    // A copy, since a slice would keep the whole file in memory.
    if (match) return Buffer.from(match[1] ?? '').toString();
  }
  return undefined;
}
