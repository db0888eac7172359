/** Finds the macro call that the cursor is in. */
import type { Source } from '../../text/source';

interface Call {
  readonly name: string;
  readonly start: number;
  /** Arguments are counted from 0. */
  readonly argument: number;
}

/** This is how far back the start of a call is looked for. */
const REACH = 4000;
const PIECE = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|(\w+)\(|\w+|>\s*;|[(),]/g;

/** The innermost `NAME(` that is still open at the offset. It need not be closed later. */
export function callAround(source: Source, offset: number): Call | undefined {
  let open: { name?: string; start: number; argument: number; isInCells: boolean }[] = [];
  const text = source.text.slice(Math.max(0, offset - REACH), offset);
  for (const { 0: piece, 1: name, index } of text.matchAll(PIECE)) {
    const innermost = open.at(-1);
    if (piece === '(' || name !== undefined) {
      const isInCells = /<[^>;]*$/.test(text.slice(Math.max(0, index - 200), index));
      open.push({ name, start: offset - text.length + index, argument: 0, isInCells });
    } else if (piece === ')') open.pop();
    else if (piece === ',' && innermost) innermost.argument++;
    // A call in cells that was left open ends with its statement.
    else if (piece.startsWith('>')) open = open.filter(({ isInCells }) => !isInCells);
  }
  const call = open.findLast(({ name }) => name !== undefined);
  return call?.name === undefined ? undefined : { name: call.name, start: call.start, argument: call.argument };
}
