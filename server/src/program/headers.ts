/** The C files of one build: finds and reads them, and knows every place where one defines a macro. */
import path from 'node:path';
import { Macro } from '../preprocessor/macro';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { Source } from '../text/source';
import { macroAt, nameAt, type Directive } from './directives';

/** A `#define` or an `#undef`. It counts in a source file that has passed through its stretch of such directives. */
export class MacroPlace {
  private read: Macro | undefined = undefined;

  constructor(
    readonly stretch: Directive,
    private readonly source: Source,
    private readonly nameEnd: number,
    /** Another place that names the same macro, and was met before this one. */
    readonly other: MacroPlace | undefined,
  ) {}

  get macro(): Macro | undefined {
    return (this.read ??= macroAt(this.source, this.nameEnd));
  }
}

export class Headers {
  /** A chip's headers define tens of thousands of macros, which are listed once and not again for each source file. */
  readonly places = new Map<string, MacroPlace>();
  private readonly listed = new WeakSet<Directive>();
  private readonly sources = new Map<string, Source | undefined>();
  private readonly names = new Map<string, ReadonlySet<string>>();
  private readonly supplied = new Map<string, { readonly text: string; readonly macro: Macro }>();
  private readonly sought = new Set<string>();
  private readonly found = new WeakMap<readonly string[], Map<string, string | undefined>>();

  constructor(private readonly files: FileHost) {}

  /** A vendor's thousands of files are looked at less often for changes. */
  isVendor: (file: string) => boolean = () => false;

  read(file: string): Source | undefined {
    return memo(this.sources, file, () => (this.isVendor(file) ? this.files.readOnce(file) : this.files.read(file)));
  }

  /** Returns false for a folder that has gained or lost a name that an `#include` has asked for. */
  follow(changed: string): boolean {
    this.sources.delete(changed);
    const before = this.names.get(changed);
    if (!before) return true;
    this.names.delete(changed);
    const after = this.namesIn(changed);
    const others = [...before, ...after].filter((name) => before.has(name) !== after.has(name));
    return !others.some((name) => this.sought.has(name));
  }

  /** For a macro that no file defines. Its source starts with its name, so a token tells which macro it came from. */
  macroFor(name: string, text: string): Macro {
    const last = this.supplied.get(name);
    if (last?.text === text) return last.macro;
    const macro = new Macro(name, new Source('', name + text).span(0, name.length));
    this.supplied.set(name, { text, macro });
    return macro;
  }

  isCurrent(source: Source): boolean {
    return this.read(source.path) === source;
  }

  find(name: string, folders: readonly string[]): string | undefined {
    const known = memo(this.found, folders, () => new Map<string, string | undefined>());
    return memo(known, name, () => {
      for (const folder of folders) {
        const file = this.inFolder(folder, name);
        if (file !== undefined) return file;
      }
      return undefined;
    });
  }

  /** Listing a folder once costs less than asking the disk for each of hundreds of names. */
  inFolder(folder: string, name: string): string | undefined {
    if (path.isAbsolute(name)) return this.files.isFile(name) ? name : undefined;
    let place = folder;
    for (const step of name.split('/')) {
      this.sought.add(step);
      if (!this.namesIn(place).has(step) && !/^\.{0,2}$/.test(step)) return undefined;
      place = path.join(place, step);
    }
    return place;
  }

  private namesIn(folder: string): ReadonlySet<string> {
    return memo(this.names, folder, () => new Set(this.files.list(folder).map((entry) => entry.name)));
  }

  list(source: Source, stretch: Directive): void {
    if (this.listed.has(stretch)) return;
    this.listed.add(stretch);
    for (const nameEnd of stretch.nameEnds ?? []) {
      const name = nameAt(source, nameEnd);
      this.places.set(name, new MacroPlace(stretch, source, nameEnd, this.places.get(name)));
    }
  }
}
