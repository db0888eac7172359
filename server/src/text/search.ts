// Describes the work on many files that a second thread can do ahead of time. All of it is plain data.
import type { Entry, Stat } from './disk';

/** A look for one piece of text in each of many files. */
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

/** A Kconfig file, with what it takes to find the files that it sources. */
export interface SourceTrail {
  readonly root: string;
  /** A `source` line's path is relative to this folder. */
  readonly sourceTree: string;
  readonly environment: ReadonlyMap<string, string>;
  /** These are the texts of the files that a build would write first, by path. */
  readonly generated: ReadonlyMap<string, string>;
}

/** The `stat` was taken first. The text was read as UTF-8, and is given only for a file that may be read. */
export interface Fetched {
  readonly stat: Stat | undefined;
  readonly text: string | undefined;
}

/** Whatever it does not deliver, the caller does by itself. */
export interface Searcher {
  /** The function that it returns waits for the result, and gives undefined where none will come. */
  search(search: Search): () => Searched | undefined;
  /** Starts to fetch the files of a trail, and drops those of the one before. With no trail, it only drops them. */
  follow(trail?: SourceTrail): void;
  /** Hands a file over once, if it has arrived. It never waits. */
  take(file: string): Fetched | undefined;
}

export function isSameSearch(a: Search, b: Search): boolean {
  return a.folder === b.folder && a.name === b.name && a.patterns === b.patterns;
}

export function matchIn(text: string, patterns: Search['patterns']): string | undefined {
  for (const pattern of patterns) {
    const match = pattern.exec(text);
    // It is copied, since a slice would keep the whole file in memory.
    if (match) return match[1] === text ? text : Buffer.from(match[1] ?? '').toString();
  }
  return undefined;
}
