/** Answers every question about files, from the editor's unsaved buffers first and then from the disk. */
import path from 'node:path';
import { ChangeLog } from './change-log';
import { isOtherThanUtf8, type Disk, type Entry, type Stat } from './disk';
import { DiskRecord, type Depth } from './disk-record';
import { asPlainUtf8, decode, encode, type Encoding } from './encoding';
import { Guesses } from './guesses';
import { Keeper } from './keeper';
import { LIMITS } from './limits';
import { lazy, memo } from './memo';
import { finished } from './pace';
import { isSameSearch, matchIn, type Search, type Searched, type Searcher } from './search';
import { Source } from './source';

const isReadable = (stat: Stat | undefined): boolean => stat?.kind === 'file' && stat.size <= LIMITS.fileBytes;

export class FileHost {
  /** It goes up when anything but a buffer's text changes. Earlier work is then stale, unless its `Answers` are the same. */
  generation = 0;
  readonly changes = new ChangeLog();
  readonly guesses = new Guesses();
  readonly kept: Keeper = new Keeper(this);

  private readonly realPaths = new Map<string, string>();
  private readonly newNames = new Map<string, string>();
  private readonly buffers = new Map<string, Source>();
  /** An open file may also have been asked for under these other paths. */
  private readonly aliases = new Map<string, Set<string>>();
  /** This is what each search has found, by its patterns and then by file. */
  private readonly matches = new Map<string, Map<string, string | undefined>>();
  private readonly sources = new Map<string, Source | undefined>();
  private readonly encodings = new Map<string, Encoding>();
  private readonly record: DiskRecord;
  /** These are the searches that the second thread was given, by folder. */
  private readonly ahead = new Map<string, { readonly search: Search; result(): Searched | undefined }>();

  constructor(
    private readonly disk: Disk,
    readonly searcher?: Searcher,
  ) {
    this.record = new DiskRecord(disk, (file) => this.buffers.has(file));
  }

  get openPaths(): string[] {
    return [...this.buffers.keys()];
  }

  setBuffer(file: string, text: string): void {
    const current = this.read(file);
    const others = this.buffers.has(file) ? [] : this.otherPathsOf(file);
    if (others.length > 0) this.aliases.set(file, new Set(others));
    if (!current || others.length > 0) this.generation++;
    this.buffers.set(file, current?.text === text && current.path === file ? current : new Source(file, text));
    this.noteChange(file);
  }

  closeBuffer(file: string): void {
    if (!this.buffers.delete(file)) return;
    this.noteChange(file);
    if (this.aliases.delete(file) || !this.read(file)) this.generation++;
  }

  /** Returns a host that answers as if these files had these texts. This one does not change, and shares its caches. */
  supposing(sources: readonly Source[]): FileHost {
    const supposed = new Map(sources.map((source) => [source.path, source]));
    return Object.assign(Object.create(this) as FileHost, {
      read: (file: string) => supposed.get(file) ?? this.read(file),
      isFile: (file: string) => supposed.has(file) || this.isFile(file),
    });
  }

  isUnsaved(file: string): boolean {
    return this.buffers.has(file) && this.buffers.get(file)?.text !== this.saved(file)?.text;
  }

  /** A file that is open under another path gives that buffer, and so has that path. */
  read(file: string): Source | undefined {
    return this.buffers.get(file) ?? this.bufferBehind(file, this.record.stat(file)?.stamp) ?? this.saved(file);
  }

  /** Use this where an absent file is as good as an empty one. */
  readOrEmpty(file: string): Source {
    return this.read(file) ?? new Source(file, '');
  }

  readBytes(file: string): Buffer | undefined {
    return isReadable(this.record.stat(file)) ? this.disk.read(file) : undefined;
  }

  /** Says why something that has this name cannot be read, as words that follow the name. */
  obstacleAt(file: string): string | undefined {
    const stat = this.buffers.has(file) ? undefined : this.record.stat(file);
    if (stat?.kind === 'special') return 'is a pipe or a device';
    if (stat?.kind !== 'file') return undefined;
    if (!isReadable(stat)) return `is larger than ${LIMITS.fileBytes / 2 ** 20} MB`;
    return this.read(file) ? undefined : 'cannot be read';
  }

  /** Returns the encoding of the file on disk, since an editor's buffer has lost it. */
  encodingOf(file: string): Encoding {
    if (this.buffers.has(file) || !this.record.wasScanned(file)) this.saved(file);
    return this.encodings.get(file) ?? 'utf8';
  }

  /** Returns the text of a file that is searched once and need not stay in memory. */
  scan(file: string): string {
    return this.readOnce(file)?.text ?? '';
  }

  /** It is like `read`, but the caller keeps the result, and a quick look at the disk does not cover the file. */
  readOnce(file: string): Source | undefined {
    const buffer = this.buffers.get(file);
    if (buffer) return buffer;
    const fetched = this.searcher?.take(file);
    const stat = this.record.statForScan(file, fetched);
    return this.bufferBehind(file, stat?.stamp) ?? this.load(file, stat, fetched?.text);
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

  /** Returns 0 for a file that is absent. */
  modifiedAt(file: string): number {
    return this.record.stat(file)?.modifiedAt ?? 0;
  }

  realPath(file: string): string {
    return memo(this.realPaths, file, () => this.disk.realPath?.(file) ?? file);
  }

  /** Says whether two paths lead to one file or folder. */
  isSame(a: string, b: string): boolean {
    return a === b || this.realPath(a) === this.realPath(b);
  }

  /** The list is sorted by name, and lacks hidden files, editors' backups and whatever `isWanted` refuses. */
  list(folder: string, isWanted?: (entry: Entry) => boolean): readonly Entry[] {
    return isWanted ? this.record.list(folder).filter(isWanted) : this.record.list(folder);
  }

  /** Returns the folders that `walk` would enter. */
  subfolders(folder: string): string[] {
    return this.record.listForScan(folder).flatMap(({ name, isFolder }) => (isFolder ? name : []));
  }

  /** Returns every file below `folder` whose name matches. */
  walk(folder: string, name: RegExp, found: string[] = []): string[] {
    this.ahead.get(folder)?.result();
    for (const entry of this.record.listForScan(folder)) {
      if (entry.isFolder) this.walk(folder + path.sep + entry.name, name, found);
      else if (name.test(entry.name)) found.push(folder + path.sep + entry.name);
    }
    return found;
  }

  /** Returns each file's match, in the order of `walk`. Only a file that is new, or has changed, is read. */
  search(search: Search): ReadonlyMap<string, string | undefined> {
    const { folder, name, patterns } = search;
    const known = memo(this.matches, patterns.join(), () => new Map<string, string | undefined>());
    // One of the files may be open under another path, which only its stamp tells.
    const mayBeOpen = this.openPaths.some((file) => name.test(path.basename(file)));
    const offered = this.ahead.get(folder);
    const isAhead = offered && !mayBeOpen && isSameSearch(offered.search, search);
    const ahead = isAhead ? offered.result()?.matches : undefined;
    if (isAhead) this.ahead.delete(folder);
    const isAsFound = (file: string): boolean =>
      !known.has(file) || known.get(file) === matchIn(this.scan(file), patterns);
    const find = (file: string): string | undefined => {
      this.record.noteSearched(file, isAsFound);
      if (ahead?.has(file)) return ahead.get(file);
      return matchIn((mayBeOpen ? undefined : this.disk.peek?.(file)) ?? this.scan(file), patterns);
    };
    return new Map(this.walk(folder, name).map((file) => [file, memo(known, file, () => find(file))]));
  }

  /** Says that a search will soon be asked for, so that it can be made meanwhile. */
  searchAhead(search: Search): void {
    const isKnown = this.ahead.has(search.folder) || this.matches.has(search.patterns.join());
    const wait = isKnown ? undefined : this.searcher?.search(search);
    if (wait) this.ahead.set(search.folder, { search, result: lazy(() => this.adopt(wait())) });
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
    this.closeBuffer(from);
    this.newNames.set(from, to);
    if (!this.refresh('thorough')) this.generation++;
  }

  /** Returns the name that a file has now, if `rename` gave it another. */
  presentNameOf(file: string): string {
    return this.newNames.get(file) ?? file;
  }

  /** Looks at the disk again, and says whether anything changed. */
  refresh(depth: Depth): boolean {
    return finished(this.lookAtDisk(depth));
  }

  /** Says whether they were right. If not, what was derived from them is stale. */
  confirmGuesses(): boolean {
    const wereRight = this.guesses.confirm();
    if (!wereRight) this.generation++;
    return wereRight;
  }

  /** Does what `refresh` does, in small steps. No answer changes before the last. `named` are said to have changed. */
  *lookAtDisk(depth: Depth, named: readonly string[] = []): Generator<void, boolean> {
    const stale = yield* this.record.look(depth, named);
    if (depth === 'thorough' || stale.length + named.length > 0) {
      this.ahead.clear();
      this.searcher?.follow();
    }
    if (!stale.map((file) => this.forget(file)).includes(true)) return false;
    this.generation++;
    this.realPaths.clear();
    return true;
  }

  /** Says whether it matters. An open file's buffer is what counts, so saving it can change only its encoding. */
  private forget(file: string): boolean {
    const [source, encoding] = [this.sources.get(file), this.encodings.get(file) ?? 'utf8'];
    for (const known of [this.sources, this.encodings]) known.delete(file);
    this.record.forget(file);
    this.noteChange(file);
    // A file that was written again with the same text keeps its `Source`, and so all that was read from it.
    if (source && source.text === this.saved(file)?.text) this.sources.set(file, source);
    return !this.buffers.has(file) || this.encodingOf(file) !== encoding;
  }

  private noteChange(file: string): void {
    for (const each of [file, ...(this.aliases.get(file) ?? [])]) {
      this.changes.add(each);
      for (const known of this.matches.values()) known.delete(each);
    }
  }

  private adopt(searched: Searched | undefined): Searched | undefined {
    if (searched) this.record.adopt(searched.listings);
    return searched;
  }

  /** Links are followed only for files with one stamp, which costs nothing to compare. */
  private bufferBehind(file: string, stamp: string | undefined): Source | undefined {
    if (stamp === undefined) return undefined;
    for (const [open, buffer] of this.buffers) {
      if (this.record.stat(open)?.stamp !== stamp || !this.isSame(open, file)) continue;
      memo(this.aliases, open, () => new Set()).add(file);
      return buffer;
    }
    return undefined;
  }

  /** Returns the paths under which the file has been read through a link, or in another case. */
  private otherPathsOf(file: string): string[] {
    const stamp = this.record.stat(file)?.stamp;
    const isOther = (other: string): boolean => other !== file && this.isSame(other, file);
    return stamp === undefined ? [] : this.record.pathsWithStamp(stamp).filter(isOther);
  }

  private saved(file: string): Source | undefined {
    return memo(this.sources, file, () => this.load(file, this.record.stat(file)));
  }

  private load(file: string, stat: Stat | undefined, fetched?: string): Source | undefined {
    this.encodings.delete(file);
    const text = fetched ?? (isReadable(stat) ? this.disk.readUtf8(file) : undefined);
    if (text === undefined) return undefined;
    const bytes = isOtherThanUtf8(text) ? this.disk.read(file) : undefined;
    if (!bytes) return new Source(file, text);
    const decoded = decode(bytes);
    this.encodings.set(file, decoded.encoding);
    return new Source(file, decoded.text);
  }
}
