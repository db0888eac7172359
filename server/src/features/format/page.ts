/** Holds the formatted file, as it is written from top to bottom. */
import { columnAfter, indentation, padding } from './columns';
import type { Piece } from './pieces';

const CONTINUATION = /^[ \t]+\\\r?\n[ \t]*$/;

/** This is a piece in its new place. */
export interface Placed {
  readonly piece: Piece;
  gap: string;
  column: number;
  /** This is how far its statement has moved to the right. */
  readonly shift: number;
}

export class Page {
  readonly placed: Placed[] = [];
  column = 0;
  /** This is how far the statement that is being written has moved to the right. */
  shift = 0;

  constructor(private readonly lineEnding: string) {}

  /** Taking away a backslash, or the only space beside one, would change what the preprocessor sees. */
  put(piece: Piece, wanted: string): Placed {
    const gap = piece.isFrozen || piece.gap.includes('\\') ? piece.gap : wanted;
    return this.place(piece, gap);
  }

  putVerbatim(pieces: readonly Piece[]): void {
    for (const piece of pieces) this.place({ ...piece, isFrozen: true }, piece.gap);
  }

  /** Starts a line with the piece. `breaks` is 2 for an empty line before it. */
  putOnLine(piece: Piece, column: number, breaks = Math.min(breaksBefore(piece), 2)): Placed {
    const { gap, isFrozen } = piece;
    if (!isFrozen && CONTINUATION.test(gap))
      return this.place(piece, gap.slice(0, gap.indexOf('\n') + 1) + indentation(column));
    const lineEnding = /\r?\n/.exec(gap)?.[0] ?? this.lineEnding;
    return this.put(piece, lineEnding.repeat(breaks) + indentation(column));
  }

  /** Moves pieces sideways as one, so that what was lined up stays so. */
  putShifted(pieces: readonly Piece[], shift: number): void {
    for (const piece of pieces) {
      if (piece.kind === 'directive') this.put(piece, piece.gap);
      else if (piece.startsLine) this.putOnLine(piece, piece.column + shift);
      else this.put(piece, piece.gap && padding(piece.gap, this.column, this.column + piece.distance));
    }
  }

  /** Takes back all but the first `count` pieces. */
  rewind(count: number): void {
    this.placed.length = count;
    const last = this.placed.at(-1);
    this.column = last ? endColumnOf(last) : 0;
  }

  private place(piece: Piece, gap: string): Placed {
    const placed = { piece, gap, column: columnAfter(this.column, gap), shift: this.shift };
    this.placed.push(placed);
    this.column = endColumnOf(placed);
    return placed;
  }
}

/** Says whether `putOnLine` can change the piece's indentation. */
export function canMove({ gap, isFrozen }: Piece): boolean {
  return !isFrozen && (!gap.includes('\\') || CONTINUATION.test(gap));
}

export function breaksBefore({ gap, startsLine }: Piece): number {
  return startsLine ? gap.split('\n').length - 1 : 0;
}

export function endColumnOf({ piece, column }: Placed): number {
  return columnAfter(column, piece.text);
}
