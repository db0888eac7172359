import { lastIndexAtOrBefore, type Span } from '../text/source';

/** A stretch of output. It is a copy of its origin, unless a macro wrote it. */
interface Piece {
  readonly origin: Span;
  readonly isCopy: boolean;
}

/** Text put together from several files and macros, which knows where each character came from. */
export class MappedText {
  text = '';
  private readonly starts: number[] = [];
  private readonly pieces: Piece[] = [];

  /** White space that belongs to no file. */
  appendGap(gap: string): void {
    this.text += gap;
  }

  append(text: string, origin: Span): void {
    this.starts.push(this.text.length);
    this.pieces.push({ origin, isCopy: origin.macro === undefined && text.length === origin.end - origin.start });
    this.text += text;
  }

  appendPart(other: MappedText, start: number, end: number): void {
    for (let index = lastIndexAtOrBefore(other.starts, start); (other.starts[index] ?? end) < end; index++) {
      const from = Math.max(start, other.starts[index] ?? 0);
      const to = Math.min(end, other.starts[index + 1] ?? end);
      const text = other.text.slice(from, to);
      const piece = other.pieces[index];
      if (!piece) break;
      this.starts.push(this.text.length);
      this.pieces.push({ origin: other.within(index, from, to), isCopy: piece.isCopy });
      this.text += text;
    }
  }

  /** Where a range of the text came from. It must hold at least one piece. */
  spanOf(start: number, end: number): Span {
    const first = lastIndexAtOrBefore(this.starts, start);
    const from = this.within(first, start, end);
    if (end <= (this.starts[first + 1] ?? Infinity)) return from;
    const to = this.within(lastIndexAtOrBefore(this.starts, end - 1), start, end);
    if (to.source !== from.source) return from;
    const macro = from.macro ?? to.macro;
    const span = from.source.span(Math.min(from.start, to.start), Math.max(from.end, to.end));
    return macro === undefined ? span : { ...span, macro };
  }

  private within(index: number, start: number, end: number): Span {
    const piece = this.pieces[index];
    if (!piece) throw new RangeError('An empty text has no places.');
    const { origin } = piece;
    if (!piece.isCopy) return origin;
    const shift = origin.start - (this.starts[index] ?? 0);
    const clamp = (offset: number): number => Math.max(origin.start, Math.min(origin.end, offset + shift));
    return origin.source.span(clamp(start), clamp(end));
  }
}
