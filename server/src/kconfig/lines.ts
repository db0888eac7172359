import type { Source, Span } from '../text/source';
import { widthOf } from './model';

/** Stands for each character of a `\` and its line end, so that offsets within a joined line stay right. */
export const JOINT = '\v';

export interface Line {
  readonly text: string;
  readonly start: number;
}

const INDENT = /[ \t]*/y;

/** The logical lines of a Kconfig file, without blank ones and comments. */
export class Lines {
  private offset = 0;

  constructor(readonly source: Source) {}

  next(): Line | undefined {
    const { text } = this.source;
    while (this.offset < text.length) {
      const start = this.afterIndent();
      let end = this.endOfLine(start);
      while (end < text.length && text[end - (text[end - 1] === '\r' ? 2 : 1)] === '\\') end = this.endOfLine(end + 1);
      this.offset = end + 1;
      if (start === end || text[start] === '#' || text[start] === '\r') continue;
      const line = text.slice(start, end);
      return {
        start,
        text: (line.includes('\n') ? line.replace(/\\\r?\n/g, (joint) => JOINT.repeat(joint.length)) : line).trimEnd(),
      };
    }
    return undefined;
  }

  /** The text below a `help` line. It ends at the first line that is indented less than its first. */
  help(): Span | undefined {
    const { text } = this.source;
    let depth: number | undefined;
    let [start, end] = [0, 0];
    while (this.offset < text.length) {
      const first = this.afterIndent();
      const lineEnd = this.endOfLine(first);
      if (first < lineEnd && text[first] !== '\r') {
        const width = widthOf(text.slice(this.offset, first));
        if (width < (depth ?? 1)) break;
        if (depth === undefined) [depth, start] = [width, this.offset];
        end = lineEnd;
      }
      this.offset = lineEnd + 1;
    }
    return depth === undefined ? undefined : this.source.span(start, end);
  }

  private afterIndent(): number {
    INDENT.lastIndex = this.offset;
    INDENT.test(this.source.text);
    return INDENT.lastIndex;
  }

  private endOfLine(from: number): number {
    const end = this.source.text.indexOf('\n', from);
    return end < 0 ? this.source.text.length : end;
  }
}
