import type { Disk, Entry, Stat } from './disk';
import { memo } from './memo';

/** A thorough look at the disk also covers what was only searched. */
export type Depth = 'quick' | 'thorough';

/** Files and folders that were only searched through. There are thousands, so they are looked at less often. */
export interface Scans {
  readonly stamps: Map<string, string | undefined>;
  readonly listings: Map<string, Entry[]>;
}

const isSameStat = (a: Stat | undefined, b: Stat | undefined): boolean =>
  a?.kind === b?.kind && (a?.kind !== 'file' || a.stamp === b?.stamp);
const haveSameNames = (a: readonly Entry[], b: readonly Entry[]): boolean =>
  a.length === b.length && a.every((entry, index) => entry.name === b[index]?.name);

/** Every answer that the disk has given, so that a change can be found with or without an editor's file watcher. */
export class DiskRecord {
  readonly scans: Scans = { stamps: new Map(), listings: new Map() };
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
    if (!this.scans.stamps.has(file)) this.scans.stamps.set(file, stat?.stamp);
    return stat;
  }

  list(folder: string): readonly Entry[] {
    return memo(this.listings, folder, () => this.visibleEntries(folder));
  }

  listForScan(folder: string): readonly Entry[] {
    return memo(this.scans.listings, folder, () => this.visibleEntries(folder));
  }

  /** Takes over what another thread saw. */
  adopt({ stamps, listings }: Scans): void {
    stamps.forEach((stamp, file) => memo(this.scans.stamps, file, () => stamp));
    listings.forEach((entries, folder) => memo(this.scans.listings, folder, () => entries));
  }

  pathsWithStamp(stamp: string): string[] {
    const paths: string[] = [];
    this.stats.forEach((stat, file) => stat?.stamp === stamp && paths.push(file));
    this.scans.stamps.forEach((scanned, file) => scanned === stamp && paths.push(file));
    return paths;
  }

  /** In small steps, and changing nothing: the least depth at which the record is out of date. */
  *look(depth: Depth): Generator<void, Depth | undefined> {
    for (const [file, before] of this.stats) {
      if (!isSameStat(before, this.disk.stat(file))) return 'quick';
      yield;
    }
    if (yield* this.hasStaleListing(this.listings)) return 'quick';
    if (depth === 'quick') return undefined;
    for (const [file, stamp] of this.scans.stamps) {
      if (this.isStaleScan(file, stamp)) return 'thorough';
      yield;
    }
    return (yield* this.hasStaleListing(this.scans.listings)) ? 'thorough' : undefined;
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
    const { stamps, listings } = this.scans;
    const stale = [...stamps].filter(([file, stamp]) => this.isStaleScan(file, stamp));
    for (const [file] of stale) stamps.delete(file);
    return this.updateListings(listings) || stale.length > 0;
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
