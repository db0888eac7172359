/** Formats a devicetree file, and gives the smallest edits that do so. */
import { applyEdits, type Edit } from '../../text/edit';
import { Source, type Span } from '../../text/source';
import type { Refusal } from '../refusal';
import { textOfPlaced } from './comments';
import { layOut } from './layout';
import { endOf, piecesOf, Unreadable, type Piece } from './pieces';
import { firstChangeOfMeaning } from './same-meaning';
import { statementsOf, type Statement } from './statements';

/** The edits touch white space only. A refusal leaves the whole file alone. */
type Formatting = { readonly edits: Edit[] } | (Refusal & { readonly span: Span });

/** Tidying one thing can show that another was no table after all, so the result is formatted until it holds still. */
const MOST_PASSES = 6;

/** Formats a devicetree file, or the statements on the lines of `range`, in Zephyr's style. It needs no build. */
export function formatDevicetree(source: Source, range?: Span): Formatting {
  try {
    const pieces = piecesOf(source);
    const statements = statementsOf(pieces);
    const settled = settle(statements, source);
    const [from, to] = range ? linesOf(range, statements) : [0, source.text.length];
    const edits = pieces
      .flatMap((piece, index) => editsFor(piece, settled[index] ?? piece, source))
      .filter(({ span }) => from <= span.start && span.end <= to);
    const changed = edits.length > 0 ? firstChangeOfMeaning(source, applyEdits(source.text, edits)) : undefined;
    if (changed !== undefined) throw new Unreadable('Formatting could change what this means.', changed);
    return { edits };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { refusal: error.message, span: source.span(error.offset, error.offset) };
  }
}

type Written = Pick<Piece, 'gap' | 'text'>;

/** Returns what becomes of each piece. */
function settle(statements: readonly Statement[], { path, lineEnding }: Source, pass = 1): Written[] {
  const placed = layOut(statements, lineEnding);
  const written = placed.map((each) => ({ gap: each.gap, text: textOfPlaced(each) }));
  const isStill = placed.every(({ piece, gap }, index) => gap === piece.gap && written[index]?.text === piece.text);
  if (isStill || pass === MOST_PASSES) return written;
  const next = new Source(path, written.map(({ gap, text }) => gap + text).join(''));
  const reread = statementsIn(next, written.length);
  return reread ? settle(reread, next, pass + 1) : written;
}

/** A result that no longer reads as it did is left for the last check to refuse, at its place in the original. */
function statementsIn(result: Source, pieceCount: number): Statement[] | undefined {
  try {
    const pieces = piecesOf(result);
    return pieces.length === pieceCount ? statementsOf(pieces) : undefined;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** The range is widened to whole statements, whose later lines are placed by their first. */
function linesOf({ source, start, end }: Span, statements: readonly Statement[]): [number, number] {
  const last = end > start && source.lineStart(end) === end ? end - 1 : end;
  let [from, to] = [source.lineStart(start), source.lineEnd(last)];
  for (const { first, pieces } of statements) {
    const stop = endOf(pieces.at(-1) ?? first);
    if (first.start <= to && stop > from) [from, to] = [Math.min(from, first.start), Math.max(to, stop)];
  }
  return [source.lineStart(from), source.lineEnd(to)];
}

/** Line breaks and indentation are edited apart, since a range may hold only the second. */
function editsFor(piece: Piece, { gap, text }: Written, source: Source): Edit[] {
  if (gap === piece.gap && text === piece.text) return [];
  const gapStart = piece.start - piece.gap.length;
  const [old, fresh] = [piece.gap.lastIndexOf('\n') + 1, gap.lastIndexOf('\n') + 1];
  const edits =
    old > 0 && fresh > 0
      ? [
          ...replacing(source, gapStart, piece.gap.slice(0, old), gap.slice(0, fresh)),
          ...replacing(source, gapStart + old, piece.gap.slice(old), gap.slice(fresh)),
        ]
      : replacing(source, gapStart, piece.gap, gap);
  const lines = text.split('\n');
  let offset = piece.start;
  for (const [index, line] of piece.text.split('\n').entries()) {
    edits.push(...replacing(source, offset, line, lines[index] ?? line));
    offset += line.length + 1;
  }
  return edits;
}

/** The edit leaves out what both texts begin or end with. It never splits the two characters of a line ending. */
function replacing(source: Source, offset: number, old: string, fresh: string): Edit[] {
  if (old === fresh) return [];
  const most = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === fresh[head]) head++;
  while (head + tail < most && old.at(-tail - 1) === fresh.at(-tail - 1)) tail++;
  if (tail > 0 && old.at(-tail - 1) === '\r') tail--;
  return [
    { span: source.span(offset + head, offset + old.length - tail), text: fresh.slice(head, fresh.length - tail) },
  ];
}
