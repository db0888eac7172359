import type { Entry } from './disk';

/** A look for one piece of text in each of many files. It is plain data, so that another thread can be given it. */
export interface Search {
  readonly folder: string;
  readonly name: RegExp;
  /** The first that matches gives its first group, or else an empty string. */
  readonly patterns: readonly RegExp[];
}

/** A search that another file host made, with the folders as that host saw them. */
export interface Searched {
  readonly matches: ReadonlyMap<string, string | undefined>;
  readonly listings: ReadonlyMap<string, Entry[]>;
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
    if (match) return match[1] === text ? text : Buffer.from(match[1] ?? '').toString();
  }
  return undefined;
}
