/** Lays out the value of a property. */
import { LINE_LIMIT, TAB } from './columns';
import { canMove, endColumnOf, type Page } from './page';
import type { Piece } from './pieces';
import { spaceInValue } from './spacing';
import { bracketsAround } from './statements';
import { isGrouped, isPadded, isTable } from './tables';

/** Writes what follows a property's `=`, up to its `;`. The line breaks between its parts are the author's. */
export function putValue(page: Page, value: readonly Piece[], indent: number): void {
  const opening = value.findIndex((piece) => piece.startsLine || !isOpening(piece, value));
  const body = value.slice(opening);
  const isHanging = body[0]?.startsLine === true;
  const mark = page.placed.length;
  const isPlain = (piece: Piece): boolean => piece.kind !== 'comment' && !piece.gap.includes('\\');
  const canJoin = isHanging && !value[0]?.startsLine && value.every(isPlain) && !body.some(isPadded);

  if (!isTable(value) && !isGrouped(value) && (!isHanging || canJoin)) {
    putAligned(page, value, indent);
    if (fits(page, mark)) return;
    page.rewind(mark);
  }
  if (isHanging) {
    for (const piece of value.slice(0, opening)) page.put(piece, piece.kind === 'comment' ? piece.gap : ' ');
    return putHanging(page, body, indent);
  }
  const [first, ...rest] = value;
  if (!first) return;
  const shift = page.put(first, ' ').column - first.column;
  const isUnderFirst = rest.every(({ startsLine, column }) => !startsLine || column >= first.column);
  if (isUnderFirst) page.putShifted(rest, shift);
  else putHanging(page, rest, indent);
}

/** A property's first line may end in `/bits/ 8 <` or a comment, while its contents start on the next. */
function isOpening(piece: Piece, value: readonly Piece[]): boolean {
  const isSized = value[0]?.text === '/bits/' && (piece === value[0] || piece === value[1]);
  return isSized || piece.kind === 'comment' || /^[<[]$/.test(piece.text);
}

/** Lines that do not stand under the first value keep their shape, to the right of the property's name. */
export function putHanging(page: Page, pieces: readonly Piece[], indent: number): void {
  const closing = pieces.findLastIndex(({ text, startsLine }) => startsLine || !/^[>\]);]$/.test(text));
  const isClosedApart = /^[>\]);]$/.test(pieces[closing]?.text ?? '') && pieces[closing]?.startsLine === true;
  const rows = isClosedApart ? pieces.slice(0, closing) : pieces;
  const starts = rows
    .filter(canMove)
    .filter(({ startsLine, kind }) => startsLine && kind !== 'directive' && kind !== 'comment');
  const leftmost = starts.reduce((least, { column }) => Math.min(least, column), Infinity);
  const canStay = starts.length === 0 || (page.shift % TAB === 0 && leftmost + page.shift > indent);
  page.putShifted(rows, canStay ? page.shift : indent + TAB - leftmost);
  for (const piece of pieces.slice(rows.length)) {
    if (piece.startsLine) page.putOnLine(piece, piece.text === ';' ? indent + TAB : indent);
    else page.put(piece, piece.gap);
  }
}

/** A later line starts under the first value, or under the first cell of the bracket that it continues. */
function putAligned(page: Page, value: readonly Piece[], indent: number): void {
  const brackets = bracketsAround(value);
  const valueColumn = page.column + 1;
  const columns = new Map<Piece, number>();
  const firstList = value.find(({ text }) => text === '<');
  for (const [index, piece] of value.entries()) {
    const around = brackets[index] ?? [];
    const [previous, bracket] = [value[index - 1], around.at(-1)];
    const isEdge = bracket?.text !== '(' && (previous === bracket || /^[>\];]$/.test(piece.text));
    const isJoined = isEdge && previous?.kind !== 'comment' && piece.kind !== 'comment';
    let placed;
    if (!piece.startsLine || (isJoined && !piece.gap.includes('\\'))) {
      placed = page.put(piece, spaceInValue(value, index, around));
    } else if (!bracket) {
      const isSized = value[0]?.text === '/bits/' && piece.text === '<' && firstList;
      placed = page.putOnLine(piece, (isSized ? columns.get(firstList) : undefined) ?? valueColumn);
    } else {
      const column = columns.get(bracket) ?? valueColumn;
      const kept = Math.max(piece.column + column - bracket.column, indent + TAB);
      placed = page.putOnLine(
        piece,
        bracket.text === '(' ? kept : isEdge && previous !== bracket ? indent : column + 1,
      );
    }
    if (piece.kind === 'symbol') columns.set(piece, placed.column);
  }
}

/** Says whether lining up has left every later line within the limit, or no longer than it was. */
function fits(page: Page, from: number): boolean {
  let isLaterLine = false;
  return page.placed.slice(from).every((placed) => {
    const { piece, column, shift } = placed;
    isLaterLine ||= piece.startsLine;
    return (
      !isLaterLine || piece.kind === 'comment' || endColumnOf(placed) <= LINE_LIMIT || column <= piece.column + shift
    );
  });
}
