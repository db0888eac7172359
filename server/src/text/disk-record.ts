/** Keeps every answer that the disk has given, so that a change can be found with or without an editor's file watcher. */
import type { Disk, Entry, Stat } from './disk';
import { memo } from './memo';
import { ancestors } from './paths';
import type { Fetched } from './search';

/**
 * A quick look covers the files that were read. A thorough one also covers the thousands that were only searched, and a
 * routine one takes its share of those.
 */
export type Depth = 'quick' | 'routine' | 'thorough';

/** So many routine looks cover all that a thorough one does. */
const LOOKS_PER_ROUND = 15;
/** It stands for the stamp of a file that has had two, and equals none. */
const MIXED = 'mixed';

const isSameStat = (a: Stat | undefined, b: Stat | undefined): boolean =>
  a?.kind === b?.kind && (a?.kind !== 'file' || a.stamp === b?.stamp);
const areSameEntries = (a: readonly Entry[], b: readonly Entry[]): boolean =>
  a.length === b.length &&
  a.every(
    ({ name, isFolder, isPlainFile }, at) =>
      name === b[at]?.name && isFolder === b[at].isFolder && isPlainFile === b[at].isPlainFile,
  );

export class DiskRecord {
  readonly walkedFolders = new Map<string, Entry[]>();
  private readonly scannedFiles = new Map<string, string | undefined>();
  /** A search takes no `stat`. The first look at such a file searches it again, which gives it a stamp. */
  private readonly unstamped = new Map<string, (file: string) => boolean>();
  private readonly stats = new Map<string, Stat | undefined>();
  private readonly listings = new Map<string, Entry[]>();
  private routineLooks = 0;

  /** An open file's buffer counts in place of its text on disk. */
  constructor(
    private readonly disk: Disk,
    private readonly isOpen: (file: string) => boolean,
  ) {}

  stat(file: string): Stat | undefined {
    return memo(this.stats, file, () => this.disk.stat(file));
  }

  statForScan(file: string, fetched?: Fetched): Stat | undefined {
    const stat = fetched ? fetched.stat : this.disk.stat(file);
    if (memo(this.scannedFiles, file, () => stat?.stamp) !== stat?.stamp) this.scannedFiles.set(file, MIXED);
    return stat;
  }

  list(folder: string): readonly Entry[] {
    return memo(this.listings, folder, () => this.visibleEntries(folder));
  }

  listForScan(folder: string): readonly Entry[] {
    return memo(this.walkedFolders, folder, () => this.visibleEntries(folder));
  }

  wasScanned(file: string): boolean {
    return this.scannedFiles.has(file);
  }

  /** `isAsFound` scans the file, and says whether the search would find the same in it. */
  noteSearched(file: string, isAsFound: (file: string) => boolean): void {
    this.unstamped.set(file, isAsFound);
  }

  /** Takes over what another thread saw. */
  adopt(listings: ReadonlyMap<string, Entry[]>): void {
    listings.forEach((entries, folder) => memo(this.walkedFolders, folder, () => entries));
  }

  pathsWithStamp(stamp: string): string[] {
    const paths: string[] = [];
    this.stats.forEach((stat, file) => stat?.stamp === stamp && paths.push(file));
    this.scannedFiles.forEach((scanned, file) => scanned === stamp && paths.push(file));
    return paths;
  }

  /** Returns the paths whose answers are out of date, in small steps. `named` are those that an editor says have changed. */
  *look(depth: Depth, named: readonly string[]): Generator<void, string[]> {
    const announced = new Set(named.flatMap(ancestors));
    const due = depth === 'routine' ? this.nextInRound() : [];
    const first = new Set([...this.stats.keys(), ...this.listings.keys(), ...announced, ...due]);
    const stale = yield* this.staleAmong(first);
    // A file that has changed unannounced is seldom alone, and half of a `west update` would give false errors.
    const isSurprise = (path: string): boolean =>
      !announced.has(path) && !this.isOpen(path) && !this.listings.has(path);
    // A watcher names a folder that was moved or deleted, and not what was in it.
    const isAllDue =
      depth === 'thorough' || stale.some(isSurprise) || named.some((each) => this.walkedFolders.has(each));
    return isAllDue
      ? [...stale, ...(yield* this.staleAmong(new Set(this.searched().filter((each) => !first.has(each)))))]
      : stale;
  }

  /** The disk is asked again when the path is next asked about. */
  forget(path: string): void {
    for (const answers of [this.stats, this.listings, this.scannedFiles, this.unstamped, this.walkedFolders])
      answers.delete(path);
  }

  private searched(): string[] {
    return [...this.scannedFiles.keys(), ...this.unstamped.keys(), ...this.walkedFolders.keys()];
  }

  private nextInRound(): string[] {
    const turn = this.routineLooks++ % LOOKS_PER_ROUND;
    // A path's length gives it the same turn in every round, whatever else is added or forgotten.
    return this.searched().filter((path) => path.length % LOOKS_PER_ROUND === turn);
  }

  private *staleAmong(paths: Iterable<string>): Generator<void, string[]> {
    const stale: string[] = [];
    for (const path of paths) {
      if (this.hasStaleStat(path) || this.hasStaleListing(path) || this.hasStaleMatch(path)) stale.push(path);
      yield;
    }
    return stale;
  }

  private hasStaleStat(path: string): boolean {
    const [wasRead, wasScanned] = [this.stats.has(path), this.scannedFiles.has(path) && !this.isOpen(path)];
    const now = wasRead || wasScanned ? this.disk.stat(path) : undefined;
    return (
      (wasRead && !isSameStat(this.stats.get(path), now)) || (wasScanned && this.scannedFiles.get(path) !== now?.stamp)
    );
  }

  private hasStaleListing(folder: string): boolean {
    if (!this.listings.has(folder) && !this.walkedFolders.has(folder)) return false;
    const now = this.visibleEntries(folder);
    return [this.listings, this.walkedFolders].some((known) => !areSameEntries(known.get(folder) ?? now, now));
  }

  private hasStaleMatch(file: string): boolean {
    if (this.unstamped.get(file)?.(file) === false) return true;
    this.unstamped.delete(file);
    return false;
  }

  private visibleEntries(folder: string): Entry[] {
    return this.disk
      .list(folder)
      .filter(({ name }) => !name.startsWith('.') && !name.endsWith('~'))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
