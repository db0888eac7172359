import path from 'node:path';
import { isOtherThanUtf8, type Disk, type Entry, type Stat } from './disk';
import { DiskRecord, type Depth } from './disk-record';
import { asPlainUtf8, decode, encode, type Encoding } from './encoding';
import { Guesses } from './guesses';
import { LIMITS } from './limits';
import { lazy, memo } from './memo';
import { isSameSearch, matchIn, type Search, type Searched, type Searcher } from './search';
import { Source } from './source';

const isReadable = (stat: Stat | undefined): boolean => stat?.kind === 'file' && stat.size <= LIMITS.fileBytes;

/** Unsaved buffers over the disk. */
export class FileHost {
  /** Goes up when anything but the text of a buffer changes. What was derived before then is stale. */
  generation = 0;
  readonly guesses = new Guesses();

  private readonly realPaths = new Map<string, string>();
  private readonly newNames = new Map<string, string>();
  private readonly buffers = new Map<string, Source>();
  private readonly sources = new Map<string, Source | undefined>();
  private readonly encodings = new Map<string, Encoding>();
  private readonly record: DiskRecord;
  private ahead?: { readonly search: Search; readonly result: ReturnType<Searcher> };

  constructor(
    private readonly disk: Disk,
    private readonly searcher?: Searcher,
  ) {
    this.record = new DiskRecord(disk, (file) => this.buffers.has(file));
  }

  get openPaths(): string[] {
    return [...this.buffers.keys()];
  }

  setBuffer(file: string, text: string): void {
    const current = this.read(file);
    if (!current || (!this.buffers.has(file) && this.hasOtherPath(file))) this.generation++;
    this.buffers.set(file, current?.text === text && current.path === file ? current : new Source(file, text));
  }

  closeBuffer(file: string): void {
    if (this.buffers.delete(file) && (!this.read(file) || this.hasOtherPath(file))) this.generation++;
  }

  isUnsaved(file: string): boolean {
    return this.buffers.has(file) && this.buffers.get(file)?.text !== this.saved(file)?.text;
  }

  /** A file that is open under another path gives that buffer, and so has that path. */
  read(file: string): Source | undefined {
    return this.buffers.get(file) ?? this.bufferBehind(file, this.record.stat(file)?.stamp) ?? this.saved(file);
  }

  /** For where an absent file is as good as an empty one. */
  readOrEmpty(file: string): Source {
    return this.read(file) ?? new Source(file, '');
  }

  readBytes(file: string): Buffer | undefined {
    return isReadable(this.record.stat(file)) ? this.disk.read(file) : undefined;
  }

  /** Why something that has this name cannot be read, as words that follow the name. */
  obstacleAt(file: string): string | undefined {
    const stat = this.buffers.has(file) ? undefined : this.record.stat(file);
    if (stat?.kind === 'special') return 'is a pipe or a device';
    if (stat?.kind !== 'file') return undefined;
    if (!isReadable(stat)) return `is larger than ${LIMITS.fileBytes / 2 ** 20} MB`;
    return this.read(file) ? undefined : 'cannot be read';
  }

  /** Of the file on disk, since an editor's buffer has lost it. */
  encodingOf(file: string): Encoding {
    if (this.buffers.has(file) || !this.record.wasScanned(file)) this.saved(file);
    return this.encodings.get(file) ?? 'utf8';
  }

  /** The text of a file that is searched once and need not stay in memory. */
  scan(file: string): string {
    return this.readOnce(file)?.text ?? '';
  }

  /** Like `read`, but the caller keeps the result, and a change is noticed only by a thorough refresh. */
  readOnce(file: string): Source | undefined {
    const buffer = this.buffers.get(file);
    if (buffer) return buffer;
    const stat = this.record.statForScan(file);
    return this.bufferBehind(file, stat?.stamp) ?? this.load(file, stat);
  }

  /** Puts a file that was only scanned among those that a quick refresh covers. */
  watch(file: string): void {
    this.record.stat(file);
  }

  isFile(file: string): boolean {
    return this.buffers.has(file) || this.record.stat(file)?.kind === 'file';
  }

  isFolder(folder: string): boolean {
    return this.record.stat(folder)?.kind === 'folder';
  }

  /** 0 for a file that is absent. */
  modifiedAt(file: string): number {
    return this.record.stat(file)?.modifiedAt ?? 0;
  }

  realPath(file: string): string {
    return memo(this.realPaths, file, () => this.disk.realPath?.(file) ?? file);
  }

  /** Whether two paths lead to one file or folder. */
  isSame(a: string, b: string): boolean {
    return a === b || this.realPath(a) === this.realPath(b);
  }

  /** Sorted by name, without hidden files and editors' backups. */
  list(folder: string): readonly Entry[] {
    return this.record.list(folder);
  }

  /** As `walk` sees them. */
  subfolders(folder: string): string[] {
    return this.record.listForScan(folder).flatMap(({ name, isFolder }) => (isFolder ? name : []));
  }

  /** Every file below `folder` whose name matches. */
  walk(folder: string, name: RegExp, found: string[] = []): string[] {
    if (folder === this.ahead?.search.folder) this.ahead.result();
    for (const entry of this.record.listForScan(folder)) {
      if (entry.isFolder) this.walk(folder + path.sep + entry.name, name, found);
      else if (name.test(entry.name)) found.push(folder + path.sep + entry.name);
    }
    return found;
  }

  /** By file, in the order of `walk`. A change is noticed only by a thorough refresh. */
  search(search: Search): ReadonlyMap<string, string | undefined> {
    const { folder, name, patterns } = search;
    // One of the files may be open under another path, which only its stamp tells.
    const mayBeOpen = this.openPaths.some((file) => name.test(path.basename(file)));
    const isAhead = this.ahead && !mayBeOpen && isSameSearch(this.ahead.search, search);
    const textOf = (file: string): string => (mayBeOpen ? undefined : this.disk.peek?.(file)) ?? this.scan(file);
    const matches =
      (isAhead ? this.ahead?.result()?.matches : undefined) ??
      new Map(this.walk(folder, name).map((file) => [file, matchIn(textOf(file), patterns)]));
    if (isAhead) this.ahead = undefined;
    this.record.expect(matches, (file) => matchIn(this.scan(file), patterns));
    return matches;
  }

  /** Says that a search will soon be asked for, so that it can be made meanwhile. */
  searchAhead(search: Search): void {
    const wait = this.searcher?.(search);
    this.ahead = wait && { search, result: lazy(() => this.adopt(wait())) };
  }

  searchForAnother(search: Search): Searched {
    return { matches: this.search(search), listings: this.record.walkedFolders };
  }

  /** Writes a buffer to disk, in the encoding that the file has there. */
  save(file: string): void {
    this.disk.write(file, encode(this.readOrEmpty(file).text, this.encodingOf(file)));
  }

  /** Converts what is on disk, and not the buffer, in which an editor may have replaced what it could not read. */
  saveAsUtf8(file: string): void {
    const bytes = this.readBytes(file);
    if (bytes) this.disk.write(file, asPlainUtf8(bytes));
    this.refresh('thorough');
  }

  /** Renames a file on disk, and never over another. */
  rename(from: string, to: string): void {
    this.disk.rename(from, to);
    this.buffers.delete(from);
    this.newNames.set(from, to);
    if (!this.refresh('thorough')) this.generation++;
  }

  /** The name that a file has now, if `rename` gave it another. */
  presentNameOf(file: string): string {
    return this.newNames.get(file) ?? file;
  }

  /** Looks at the disk again, and says whether anything changed. */
  refresh(depth: Depth): boolean {
    const { record } = this;
    const changes = [...record.updateStats().map((file) => this.forget(file)), record.updateListings()];
    if (depth === 'thorough' || changes.includes(true)) {
      this.ahead = undefined;
      changes.push(record.updateScans());
    }
    if (!changes.includes(true)) return false;
    this.generation++;
    this.realPaths.clear();
    return true;
  }

  /** Says whether they were right. If not, what was derived from them is stale. */
  confirmGuesses(): boolean {
    const wereRight = this.guesses.confirm();
    if (!wereRight) this.generation++;
    return wereRight;
  }

  /** In small steps, and changing no answer: the least depth at which `refresh` has work to do. */
  lookAtDisk(depth: Depth): Generator<void, Depth | undefined> {
    return this.record.look(depth);
  }

  /** Says whether it matters. An open file's buffer is what counts, so saving it can change only its encoding. */
  private forget(file: string): boolean {
    const encoding = this.encodings.get(file) ?? 'utf8';
    this.sources.delete(file);
    return !this.buffers.has(file) || this.encodingOf(file) !== encoding;
  }

  private adopt(searched: Searched | undefined): Searched | undefined {
    if (searched) this.record.adopt(searched.listings);
    return searched;
  }

  /** Links are followed only for files with one stamp, which costs nothing to compare. */
  private bufferBehind(file: string, stamp: string | undefined): Source | undefined {
    if (stamp === undefined) return undefined;
    for (const [open, buffer] of this.buffers) {
      if (this.record.stat(open)?.stamp === stamp && this.isSame(open, file)) return buffer;
    }
    return undefined;
  }

  /** Whether the file has been read through a link, or in another case. */
  private hasOtherPath(file: string): boolean {
    const stamp = this.record.stat(file)?.stamp;
    const isOther = (other: string): boolean => other !== file && this.isSame(other, file);
    return stamp !== undefined && this.record.pathsWithStamp(stamp).some(isOther);
  }

  private saved(file: string): Source | undefined {
    return memo(this.sources, file, () => this.load(file, this.record.stat(file)));
  }

  private load(file: string, stat: Stat | undefined): Source | undefined {
    this.encodings.delete(file);
    const text = isReadable(stat) ? this.disk.readUtf8(file) : undefined;
    if (text === undefined) return undefined;
    const bytes = isOtherThanUtf8(text) ? this.disk.read(file) : undefined;
    if (!bytes) return new Source(file, text);
    const decoded = decode(bytes);
    this.encodings.set(file, decoded.encoding);
    return new Source(file, decoded.text);
  }
}
