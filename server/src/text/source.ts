/** Lines and characters count from 0, in UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  /** Set when this macro wrote the text. The span is then the macro's call, and a fix must not edit it. */
  readonly macro?: string;
}

/** One version of one file. It never changes, so its identity tells whether derived data is still fresh. */
export class Source {
  private knownLineStarts?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get lineEnding(): string {
    return this.text.includes('\r\n') ? '\r\n' : '\n';
  }

  /** Where a report about the whole file stands. */
  get firstLine(): Span {
    return this.span(0, this.lineEnd(0));
  }

  span(start: number, end: number): Span {
    return { source: this, start, end };
  }

  positionAt(offset: number): Position {
    const starts = this.lineStarts();
    const line = lastIndexAtOrBefore(starts, offset);
    return { line, character: offset - (starts[line] ?? 0) };
  }

  offsetAt({ line, character }: Position): number {
    const start = this.lineStarts()[line];
    return start === undefined ? this.text.length : Math.min(start + character, this.lineEnd(start));
  }

  lineStart(offset: number): number {
    return offset - this.positionAt(offset).character;
  }

  /** Where the line's text stops, before its line ending. */
  lineEnd(offset: number): number {
    let end = offset;
    while (end < this.text.length && this.text[end] !== '\n' && this.text[end] !== '\r') end++;
    return end;
  }

  indentationAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), this.lineEnd(offset)))?.[0] ?? '';
  }

  private lineStarts(): number[] {
    this.knownLineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.knownLineStarts;
  }
}

export function lastIndexAtOrBefore(ascending: readonly number[], value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((ascending[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** The end counts as inside, since that is where the cursor stands after typing a word. */
export function touches(span: Span, source: Source, offset: number): boolean {
  return span.source === source && span.start <= offset && offset <= span.end;
}

/** Counted from 1, as people read it. */
export function lineOf(span: Span): number {
  return span.source.positionAt(span.start).line + 1;
}
