import { lastIndexAtOrBefore, type Span } from '../text/source';

/** Text put together from several files and macros, which knows where each character came from. */
export class MappedText {
  text = '';
  private readonly starts: number[] = [];
  private readonly origins: Span[] = [];
  /** For each piece, whether it is a copy of its origin. One that a macro wrote is not. */
  private readonly copies: boolean[] = [];
  /** The piece that was found last. A parser's next question is mostly about the same one, or the next. */
  private recent = 0;

  /** White space that belongs to no file. */
  appendGap(gap: string): void {
    this.text += gap;
  }

  append(text: string, origin: Span): void {
    this.add(text, origin, origin.macro === undefined && text.length === origin.end - origin.start);
  }

  appendPart(other: MappedText, start: number, end: number): void {
    for (let index = lastIndexAtOrBefore(other.starts, start); (other.starts[index] ?? end) < end; index++) {
      const from = Math.max(start, other.starts[index] ?? 0);
      const to = Math.min(end, other.starts[index + 1] ?? end);
      this.add(other.text.slice(from, to), other.within(index, from, to), other.copies[index] === true);
    }
  }

  /** Where a range of the text came from. It must hold at least one piece. */
  spanOf(start: number, end: number): Span {
    const first = this.pieceAt(start);
    const from = this.within(first, start, end);
    if (end <= (this.starts[first + 1] ?? Infinity)) return from;
    const to = this.within(this.pieceAt(end - 1), start, end);
    if (to.source !== from.source) return from;
    const macro = from.macro ?? to.macro;
    const { source } = from;
    const lowest = Math.min(from.start, to.start);
    const highest = Math.max(from.end, to.end);
    return macro === undefined ? source.span(lowest, highest) : { source, start: lowest, end: highest, macro };
  }

  private add(text: string, origin: Span, isCopy: boolean): void {
    this.starts.push(this.text.length);
    this.origins.push(origin);
    this.copies.push(isCopy);
    this.text += text;
  }

  private pieceAt(offset: number): number {
    const { starts, recent } = this;
    if (offset >= (starts[recent] ?? 0) && offset < (starts[recent + 1] ?? 0)) return recent;
    return (this.recent = lastIndexAtOrBefore(starts, offset));
  }

  private within(index: number, start: number, end: number): Span {
    const origin = this.origins[index];
    if (!origin) throw new RangeError('An empty text has no places.');
    if (!this.copies[index]) return origin;
    const shift = origin.start - (this.starts[index] ?? 0);
    return origin.source.span(clamped(start + shift, origin), clamped(end + shift, origin));
  }
}

function clamped(offset: number, { start, end }: Span): number {
  return offset < start ? start : offset > end ? end : offset;
}
