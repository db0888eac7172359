import type { Source, Span } from '../text/source';

/** Stands for each character of a `\` and its line end, so that offsets within a joined line stay right. */
export const JOINT = '\v';

export interface Line {
  readonly text: string;
  readonly start: number;
}

const [TAB, RETURN, SPACE, HASH, BACKSLASH] = [9, 13, 32, 35, 92];

/** The logical lines of a Kconfig file, without blank ones and comments. */
export class Lines {
  private readonly text: string;
  private offset = 0;

  constructor(readonly source: Source) {
    const { text } = source;
    // To Python, a carriage return ends a line by itself too.
    this.text = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
  }

  next(): Line | undefined {
    const { text } = this;
    while (this.offset < text.length) {
      const start = this.afterIndent();
      const firstEnd = this.endOfLine(start);
      let end = firstEnd;
      while (end < text.length && this.isJoinedAt(end)) end = this.endOfLine(end + 1);
      this.offset = end + 1;
      if (start === end || text.charCodeAt(start) === HASH || text.charCodeAt(start) === RETURN) continue;
      const line = text.slice(start, end);
      const joined = end === firstEnd ? line : line.replace(/\\\r?\n/g, (joint) => JOINT.repeat(joint.length));
      return { start, text: joined.trimEnd() };
    }
    return undefined;
  }

  /** The text below a `help` line. It ends at the first line that is indented less than its first. */
  help(): Span | undefined {
    const { text } = this;
    let depth: number | undefined;
    let start = 0;
    let end = 0;
    while (this.offset < text.length) {
      const first = this.afterIndent();
      const lineEnd = this.endOfLine(first);
      if (first < lineEnd && text.charCodeAt(first) !== RETURN) {
        const width = widthOf(text, this.offset, first);
        if (width < (depth ?? 1)) break;
        if (depth === undefined) start = this.offset;
        depth ??= width;
        end = lineEnd;
      }
      this.offset = lineEnd + 1;
    }
    return depth === undefined ? undefined : this.source.span(start, end);
  }

  private isJoinedAt(end: number): boolean {
    const last = end > 0 ? this.text.charCodeAt(end - 1) : 0;
    return last === BACKSLASH || (last === RETURN && this.text.charCodeAt(end - 2) === BACKSLASH);
  }

  private afterIndent(): number {
    const { text } = this;
    let at = this.offset;
    while (at < text.length && (text.charCodeAt(at) === TAB || text.charCodeAt(at) === SPACE)) at++;
    return at;
  }

  private endOfLine(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }
}

/** Of an indent, in columns, with a tab stop every eight. */
export function widthOf(text: string, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++) width += text.charCodeAt(at) === TAB ? 8 - (width % 8) : 1;
  return width;
}
