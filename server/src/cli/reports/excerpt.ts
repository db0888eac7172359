/** Cuts out the lines of a span as a terminal shows them, with the columns to mark. */
import { lineOf, type Span } from '../../text/source';

/** This is one line of a file as a terminal shows it, and the columns to put carets under. */
interface ExcerptLine {
  readonly number: number;
  readonly text: string;
  readonly markFrom: number;
  readonly markWidth: number;
}

interface Cell {
  readonly offset: number;
  readonly text: string;
  readonly width: number;
}

const TAB = 4;
const MOST_COLUMNS = 110;
/** This is how much of a long line is shown before the span. */
const LEAD = 30;
const MOST_LINES = 4;
const ZERO_WIDTH = /[\p{Mn}\p{Me}]/u;
/** These could steer the terminal or turn the line round, and are often the very mistake. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** Returns the lines of a span. A long span gives only its first two lines and its last. */
export function excerptOf(span: Span): ExcerptLine[] {
  const { source, start, end } = span;
  const first = lineOf(span) - 1;
  const last = Math.max(first, source.positionAt(Math.max(start, end - 1)).line);
  const count = last - first + 1;
  const lines =
    count > MOST_LINES ? [first, first + 1, last] : Array.from({ length: count }, (_, index) => first + index);
  return lines.flatMap((line) => {
    const lineStart = source.offsetAt({ line, character: 0 });
    const text = source.text.slice(lineStart, source.lineEnd(lineStart));
    if (count === 1 && start === end && text.trim() === '') return [];
    const from = line === first ? start - lineStart : text.length - text.trimStart().length;
    return { number: line + 1, ...shown(text, from, Math.min(end - lineStart, text.length)) };
  });
}

function shown(line: string, from: number, to: number): Omit<ExcerptLine, 'number'> {
  const reach = Math.max(0, from - 2 * MOST_COLUMNS);
  const cells = cellsOf(line.slice(reach, from + 2 * MOST_COLUMNS), reach);
  const widthOf = (some: readonly Cell[]): number => some.reduce((sum, { width }) => sum + width, 0);
  const before = (): Cell[] => cells.filter(({ offset }) => offset < from);
  const isMarkInView = widthOf(cells) <= MOST_COLUMNS || widthOf(before()) <= MOST_COLUMNS - LEAD;
  if (!isMarkInView) while (widthOf(before()) > LEAD) cells.shift();
  let isCutAtEnd = from + 2 * MOST_COLUMNS < line.length;
  for (; widthOf(cells) > MOST_COLUMNS; isCutAtEnd = true) cells.pop();

  const opening = (cells[0]?.offset ?? 0) > 0 ? '...' : '';
  return {
    text: (opening + cells.map(({ text }) => text).join('') + (isCutAtEnd ? '...' : '')).trimEnd(),
    markFrom: opening.length + widthOf(before()),
    markWidth: Math.max(1, widthOf(cells.filter(({ offset }) => from <= offset && offset < to))),
  };
}

function cellsOf(text: string, firstOffset: number): Cell[] {
  let [offset, column] = [firstOffset, 0];
  return Array.from(text, (character) => {
    const cell = { offset, ...appearanceOf(character, column) };
    offset += character.length;
    column += cell.width;
    return cell;
  });
}

function appearanceOf(character: string, column: number): Omit<Cell, 'offset'> {
  if (character !== '\t' && !INVISIBLE.test(character))
    return { text: character, width: ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1 };
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const text = character === '\t' ? ' '.repeat(TAB - (column % TAB)) : `<U+${code}>`;
  return { text, width: text.length };
}
