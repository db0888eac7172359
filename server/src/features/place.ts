/** Gives a span as it appears in JSON. The file is absolute, and the numbers count from 1. */
import type { Span } from '../text/source';

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf({ source, start, end }: Span): Place {
  const [from, to] = [source.positionAt(start), source.positionAt(end)];
  return {
    file: source.path,
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}
