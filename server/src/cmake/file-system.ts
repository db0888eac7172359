/** The files that a script sees: the workspace, under those that it has written, which stay in memory. */
import { asEditorsSpell, isWithin } from '../text/paths';
import { pathEndMatcher } from '../text/patterns';
import { Source } from '../text/source';
import { ABSENT, Table } from './branches';
import { checkSize, CMAKE_LIMITS, pastLimit } from './halt';
import type { Host, Interpreter } from './interpreter';
import { absolute, rootOf, withSlashes } from './paths';
import { either, isKnown, markerIn, presenceOf, withoutMarkers, type Truth } from './unknown';

const LONGEST_PATH = 4096;

/** Every path that it is given is absolute, or unknown. */
export class FileSystem {
  /** Set once something was skipped that may have made files anywhere. */
  mayHaveChanged = false;
  private readonly written = new Table();

  constructor(
    private readonly host: Host,
    private readonly cmake: Interpreter,
  ) {}

  /** Relative paths start at the current source folder. */
  resolve(file: string, base = this.cmake.get('CMAKE_CURRENT_SOURCE_DIR') ?? ''): string {
    return markerIn(file, rootOf(file) ? '' : base) ?? absolute(file, base);
  }

  writtenText(file: string): string | undefined {
    const text = this.written.get(asEditorsSpell(file));
    return text === ABSENT ? undefined : text;
  }

  /** Undefined removes the file. */
  write(file: string, text: string | undefined): void {
    checkSize(text?.length ?? 0);
    if (!isKnown(file)) this.mayHaveChanged = true;
    else this.cmake.branches.write(this.written, asEditorsSpell(file), { value: text ?? ABSENT });
  }

  isFile(file: string): Truth {
    const text = this.written.get(asEditorsSpell(file));
    if (text !== undefined) return text !== ABSENT && presenceOf(text);
    return this.doubtAbout(file) ?? this.host.files.isFile(asEditorsSpell(file));
  }

  isFolder(folder: string): Truth {
    if (this.written.get(asEditorsSpell(folder)) !== undefined) return false;
    if (asEditorsSpell(folder) === asEditorsSpell(this.host.binaryFolder)) return true;
    return this.doubtAbout(folder) ?? this.host.files.isFolder(asEditorsSpell(folder));
  }

  exists(file: string): Truth {
    return either(this.isFile(file), this.isFolder(file));
  }

  /** A marker where the contents are unknown. */
  source(file: string): Source | string | undefined {
    const native = asEditorsSpell(file);
    const text = this.written.get(native);
    this.cmake.budget.handle(text?.length ?? 0);
    if (text !== undefined) return text === ABSENT ? undefined : (markerIn(text) ?? new Source(native, text));
    return this.doubtAbout(file) ?? this.host.files.read(native);
  }

  read(file: string): string | undefined {
    const source = this.source(file);
    if (source === undefined) return this.mayHaveChanged ? this.contentsOf(file) : undefined;
    if (typeof source === 'string') return this.writtenText(file) ?? source;
    if (source.text.length > CMAKE_LIMITS.valueCharacters) return this.contentsOf(file);
    this.cmake.budget.handle(source.text.length);
    return withoutMarkers(source.text);
  }

  realPath(file: string): string {
    return markerIn(file) ?? withoutMarkers(withSlashes(this.host.files.realPath(asEditorsSpell(file))));
  }

  /** Sorted. With `recurse`, the last part is also looked for in every folder below. */
  glob(pattern: string, recurse: boolean, withFolders: boolean): string[] {
    const root = rootOf(pattern);
    const parts = pattern.slice(root.length).split('/').filter(Boolean);
    const last = parts.pop() ?? '';
    const firstWild = [...parts, '*'].findIndex((part) => /[*?[]/.test(part));
    let folders = [root + parts.slice(0, firstWild).join('/')];
    const marker = markerIn(pattern) ?? this.doubtAbout(folders[0] ?? root);
    if (marker) return [marker];
    if (pattern.length > LONGEST_PATH) return [];
    for (const part of parts.slice(firstWild)) {
      const matches = pathEndMatcher(part);
      folders = folders.flatMap((folder) => this.list(folder).flatMap(({ name, file }) => (matches(name) ? file : [])));
    }
    const matches = pathEndMatcher(last);
    const found: string[] = [];
    for (const folder of folders)
      for (const { name, file, isFolder } of this.list(folder)) {
        if (isFolder && recurse) folders.push(file);
        if (isFolder ? withFolders && (recurse || matches(name)) : matches(name)) found.push(file);
        if (found.length > CMAKE_LIMITS.globMatches)
          pastLimit(`has a pattern that matches more than ${CMAKE_LIMITS.globMatches} files`);
      }
    return found.sort();
  }

  private list(folder: string): { name: string; file: string; isFolder: boolean }[] {
    const entries = this.host.files.list(asEditorsSpell(folder));
    const prefix = folder.endsWith('/') ? folder : `${folder}/`;
    this.cmake.budget.step(1 + entries.length);
    return entries.map(({ name, isFolder }) => ({ name, file: prefix + withoutMarkers(name), isFolder }));
  }

  private contentsOf(file: string): string {
    return this.cmake.unknown(`the contents of ${file}`);
  }

  private doubtAbout(file: string): string | undefined {
    this.cmake.budget.step();
    if (!isKnown(file)) return markerIn(file);
    return isWithin(asEditorsSpell(file), asEditorsSpell(this.host.binaryFolder)) ? this.contentsOf(file) : undefined;
  }
}
