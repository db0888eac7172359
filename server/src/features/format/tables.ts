/** Recognises what an author has lined up by hand, which the formatter leaves so. */
import type { Piece } from './pieces';
import type { Statement } from './statements';

/** These are ZMK's keys, matrix transforms and encoders, laid out as they lie on the keyboard. */
const GRID_PROPERTY = /^(bindings|sensor-bindings|map)=/;

export function isGrid({ kind, pieces }: Statement): boolean {
  if (kind !== 'property' && kind !== 'branching') return false;
  const equals = pieces.findIndex(({ text }) => text === '=');
  const head = pieces.slice(0, equals + 1).map(({ text }) => text);
  return (
    GRID_PROPERTY.test(head.join('')) &&
    (pieces.slice(1).some(({ startsLine }) => startsLine) || pieces.slice(equals + 3, -2).some(isPadded))
  );
}

/** A comment may be a drawing, such as one of the keys in the grid below it. */
export function isDrawing({ text }: Piece): boolean {
  return /[|\u2500-\u257f]|--|\t| {2}/.test(text);
}

/** A comment there heads a column of the value, or is a part of it that was taken out. */
export function standsAtValueOf({ kind, first, pieces }: Statement, comment: Piece): boolean {
  if (kind !== 'property' || !first.startsLine || !comment.startsLine) return false;
  const name = pieces.slice(
    0,
    pieces.findIndex(({ text }) => text === '='),
  );
  const valueColumn = name.reduce((column, { text }) => column + text.length, first.column + ' = '.length);
  const isOneStepIn = (comment.column - first.column) % 4 === 0 && valueColumn - first.column < 12;
  return !isOneStepIn && valueColumn - 2 <= comment.column && comment.column <= valueColumn + 1;
}

/** Says whether wider gaps divide the cells into groups of one size, as in `<1 0  2 0  3 0>`. */
export function isGrouped(value: readonly Piece[]): boolean {
  const cells = value.slice(1, -2);
  const size = cells.findIndex((piece, index) => index > 0 && isPadded(piece));
  const words = cells.every(({ kind, startsLine }) => kind === 'word' && !startsLine);
  return (
    words &&
    size > 1 &&
    cells.length % size === 0 &&
    cells.every(({ distance }, index) => (index === 0 ? distance === 0 : distance > 1 === (index % size === 0)))
  );
}

/** Says whether the lines of a value were lined up by hand. */
export function isTable(value: readonly Piece[]): boolean {
  const rows = rowsOf(value);
  if (rows.length < 2) return false;
  const paddedRows = rows.filter((row) => row.slice(1).some(isPadded));
  const [padded = []] = paddedRows;
  const others = rows.filter((row) => row !== padded).flat();
  const afterBrackets = (bracket: string): Piece[] =>
    value.filter((piece, index) => value[index - 1]?.text === bracket && !piece.startsLine && piece.kind !== 'comment');
  return (
    paddedRows.length > 1 ||
    padded.slice(1).some((piece) => isPadded(piece) && others.some((other) => linesUp(piece, other))) ||
    rows.some(([first]) => first?.text === ',') ||
    isRightAligned(rows.flatMap((row) => row.find(({ text }) => !/^[<[]$/.test(text)) ?? [])) ||
    isRightAligned(afterBrackets('(').filter(({ distance }, _, all) => distance > 0 || all.some(({ gap }) => gap)))
  );
}

/**
 * The statements that share a line with a node which stays on that one line: a row among rows like it, or one that a
 * `dtk-ignore` comment covers, since that would lose its hold on what moved to another line.
 */
export function nodeRows(statements: readonly Statement[]): Set<Statement> {
  const lines: Statement[][] = [];
  for (const statement of statements) {
    if (statement.first.startsLine) lines.push([]);
    lines.at(-1)?.push(statement);
  }
  const kept: Statement[][] = [];
  let run: Statement[][] = [];
  const endRun = (): void => {
    const rows = run.map((line) => line.flatMap(({ kind, pieces }) => (kind === 'comment' ? [] : pieces)));
    const isPaddedAnywhere = rows.some((row) => row.slice(1).some(isPadded));
    const isSpaced = rows.flat().every(({ text, gap }) => gap !== '' || !/^[{=]$/.test(text));
    if (isSpaced && run.length > (isPaddedAnywhere ? 1 : 2)) for (const line of run) kept.push(line);
    run = [];
  };
  for (const [index, line] of lines.entries()) {
    if (!isOneLineNode(line)) {
      if (line.some(({ kind }) => kind !== 'comment')) endRun();
      continue;
    }
    if (/\n\s*\n/.test(line[0]?.first.gap ?? '')) endRun();
    run.push(line);
    if ([lines[index - 1]?.[0], line.at(-1)].some((each) => each?.first.text.includes('dtk-ignore'))) kept.push(line);
  }
  endRun();
  return new Set(kept.flat());
}

function isOneLineNode(line: readonly Statement[]): boolean {
  const code = line.filter(({ kind }) => kind !== 'comment' && kind !== 'end');
  const [first, last] = [code[0], code.at(-1)];
  return (
    first?.kind === 'open' &&
    last?.kind === 'close' &&
    first.depth === last.depth &&
    line.every(({ pieces }) => pieces.slice(1).every(({ startsLine }) => !startsLine))
  );
}

/** The rows have no comments. */
function rowsOf(value: readonly Piece[]): Piece[][] {
  const rows: Piece[][] = [[]];
  for (const piece of value) {
    if (piece.startsLine) rows.push([]);
    if (piece.kind !== 'comment') rows.at(-1)?.push(piece);
  }
  return rows.filter((row) => row.some(({ text }) => !/^[<>[\];]$/.test(text)));
}

export function isPadded({ distance }: Piece): boolean {
  return distance > 1;
}

const rightEdge = ({ column, text }: Piece): number => column + text.length;

function linesUp(a: Piece, b: Piece): boolean {
  return b.gap !== '' && (a.column === b.column || rightEdge(a) === rightEdge(b));
}

function isRightAligned(pieces: readonly Piece[]): boolean {
  const starts = new Map<number, number>();
  return pieces.some((piece) => {
    if (!/^\d/.test(piece.text)) return false;
    const other = starts.get(rightEdge(piece)) ?? piece.column;
    starts.set(rightEdge(piece), piece.column);
    return other !== piece.column;
  });
}
