import type { Source, Span } from '../text/source';
import type { EntryReader, Surroundings } from './entry-reader';
import { Lines, type Line } from './lines';
import type { Entry } from './model';

/** A Kconfig file that is being read: its blocks that are still open, and the entry whose lines come next. */
export class OpenFile {
  readonly lines: Lines;
  readonly blocks: { readonly entry: Entry; readonly inside: Surroundings }[] = [];
  line: Line = { text: '', start: 0 };
  current: EntryReader | undefined = undefined;
  /** The files that `line` has yet to bring in. */
  sourced: Iterator<Source, void> | undefined = undefined;
  badLines = 0;

  constructor(
    readonly source: Source,
    private readonly outside: Surroundings,
  ) {
    this.lines = new Lines(source);
  }

  get place(): Span {
    return this.source.span(this.line.start, this.line.start + this.line.text.length);
  }

  get surroundings(): Surroundings {
    return this.blocks.at(-1)?.inside ?? this.outside;
  }

  finishEntry(): void {
    if (!this.current) return;
    const inside = this.current.finish(this.surroundings);
    if (inside) this.blocks.push({ entry: this.current.entry, inside });
    this.current = undefined;
  }
}
