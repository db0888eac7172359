import type { Disk, Entry, Stat } from './disk';
import { memo } from './memo';

/** A thorough look at the disk also covers what was only searched. */
export type Depth = 'quick' | 'thorough';

/** What a search found in files that it did not take the time to `stat`. */
interface Expectation {
  readonly unchecked: IterableIterator<[string, string | undefined]>;
  /** Scans the file, which gives it a stamp. */
  readonly matchOf: (file: string) => string | undefined;
}

const isSameStat = (a: Stat | undefined, b: Stat | undefined): boolean =>
  a?.kind === b?.kind && (a?.kind !== 'file' || a.stamp === b?.stamp);
const haveSameNames = (a: readonly Entry[], b: readonly Entry[]): boolean =>
  a.length === b.length && a.every((entry, index) => entry.name === b[index]?.name);

/** Every answer that the disk has given, so that a change can be found with or without an editor's file watcher. */
export class DiskRecord {
  /** Files and folders that were only searched through. There are thousands, so they are looked at less often. */
  readonly walkedFolders = new Map<string, Entry[]>();
  private readonly scannedFiles = new Map<string, string | undefined>();
  private readonly expectations = new Set<Expectation>();
  private hasUnmetExpectation = false;
  private readonly stats = new Map<string, Stat | undefined>();
  private readonly listings = new Map<string, Entry[]>();

  /** `isIgnored` are the files whose scanned text no longer counts. */
  constructor(
    private readonly disk: Disk,
    private readonly isIgnored: (file: string) => boolean,
  ) {}

  stat(file: string): Stat | undefined {
    return memo(this.stats, file, () => this.disk.stat(file));
  }

  statForScan(file: string): Stat | undefined {
    const stat = this.disk.stat(file);
    // An earlier stamp stays, or a change between two scans would go unnoticed.
    if (!this.scannedFiles.has(file)) this.scannedFiles.set(file, stat?.stamp);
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

  /** The next thorough look searches the files again, and from then on goes by their stamps. */
  expect(matches: ReadonlyMap<string, string | undefined>, matchOf: Expectation['matchOf']): void {
    this.expectations.add({ unchecked: matches.entries(), matchOf });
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

  /** In small steps, and changing no answer: the least depth at which the record is out of date. */
  *look(depth: Depth): Generator<void, Depth | undefined> {
    for (const [file, before] of this.stats) {
      if (!isSameStat(before, this.disk.stat(file))) return 'quick';
      yield;
    }
    if (yield* this.hasStaleListing(this.listings)) return 'quick';
    if (depth === 'quick') return undefined;
    yield* this.checkExpectations();
    if (this.hasUnmetExpectation) return 'thorough';
    for (const [file, stamp] of this.scannedFiles) {
      if (this.isStaleScan(file, stamp)) return 'thorough';
      yield;
    }
    return (yield* this.hasStaleListing(this.walkedFolders)) ? 'thorough' : undefined;
  }

  /** Gives the paths that have changed. */
  updateStats(): string[] {
    return [...this.stats].flatMap(([file, before]) => {
      const now = this.disk.stat(file);
      if (isSameStat(before, now)) return [];
      this.stats.set(file, now);
      return file;
    });
  }

  /** Says whether any has changed. */
  updateListings(listings = this.listings): boolean {
    let hasChanged = false;
    for (const [folder, before] of listings) {
      const now = this.visibleEntries(folder);
      if (haveSameNames(before, now)) continue;
      listings.set(folder, now);
      hasChanged = true;
    }
    return hasChanged;
  }

  /** Says whether any has changed. */
  updateScans(): boolean {
    Array.from(this.checkExpectations());
    const stale = [...this.scannedFiles].filter(([file, stamp]) => this.isStaleScan(file, stamp));
    for (const [file] of stale) this.scannedFiles.delete(file);
    const hasChanged = this.updateListings(this.walkedFolders) || stale.length > 0 || this.hasUnmetExpectation;
    this.hasUnmetExpectation = false;
    return hasChanged;
  }

  private *checkExpectations(): Generator<void, void> {
    for (const expectation of this.expectations) {
      for (const [file, match] of expectation.unchecked) {
        if (!this.isIgnored(file) && expectation.matchOf(file) !== match) this.hasUnmetExpectation = true;
        yield;
      }
      this.expectations.delete(expectation);
    }
  }

  private isStaleScan(file: string, stamp: string | undefined): boolean {
    return !this.isIgnored(file) && this.disk.stat(file)?.stamp !== stamp;
  }

  private *hasStaleListing(listings: Map<string, Entry[]>): Generator<void, boolean> {
    for (const [folder, before] of listings) {
      if (!haveSameNames(before, this.visibleEntries(folder))) return true;
      yield;
    }
    return false;
  }

  private visibleEntries(folder: string): Entry[] {
    return this.disk
      .list(folder)
      .filter(({ name }) => !name.startsWith('.') && !name.endsWith('~'))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
