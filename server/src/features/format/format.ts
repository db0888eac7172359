import { applyEdits, type Edit } from '../../text/edit';
import type { Source, Span } from '../../text/source';
import { commentLines } from './comments';
import { layOut } from './layout';
import type { Placed } from './page';
import { endOf, piecesOf, Unreadable } from './pieces';
import { firstChangeOfMeaning } from './same-meaning';
import { statementsOf, type Statement } from './statements';

/** The edits touch white space only. A refusal leaves the whole file alone. */
export type Formatting = { readonly edits: Edit[] } | { readonly refusal: string; readonly span: Span };

/** Formats a devicetree file, or the statements on the lines of `range`, in Zephyr's style. It needs no build. */
export function formatDevicetree(source: Source, range?: Span): Formatting {
  let statements;
  try {
    statements = statementsOf(piecesOf(source));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { refusal: error.message, span: source.span(error.offset, error.offset) };
  }
  const [from, to] = range ? linesOf(range, statements) : [0, source.text.length];
  const edits = layOut(statements, source.lineEnding)
    .flatMap((placed) => editsFor(placed, source))
    .filter(({ span }) => from <= span.start && span.end <= to);
  const changed = edits.length > 0 ? firstChangeOfMeaning(source, applyEdits(source.text, edits)) : undefined;
  if (changed === undefined) return { edits };
  return { refusal: 'Formatting could change what this means.', span: source.span(changed, changed) };
}

/** Widened to whole statements, whose later lines are placed by their first. */
function linesOf({ source, start, end }: Span, statements: readonly Statement[]): [number, number] {
  const last = end > start && source.lineStart(end) === end ? end - 1 : end;
  let [from, to] = [source.lineStart(start), source.lineEnd(last)];
  for (const { first, pieces } of statements) {
    const stop = endOf(pieces.at(-1) ?? first);
    if (first.start <= to && stop > from) [from, to] = [Math.min(from, first.start), Math.max(to, stop)];
  }
  return [source.lineStart(from), source.lineEnd(to)];
}

function editsFor(placed: Placed, source: Source): Edit[] {
  const { piece, gap } = placed;
  const isLongComment = piece.kind === 'comment' && piece.text.includes('\n');
  if (gap === piece.gap && !isLongComment) return [];
  // Line breaks and indentation are edited apart, since a range may hold only the second.
  const gapStart = piece.start - piece.gap.length;
  const [old, fresh] = [piece.gap.lastIndexOf('\n') + 1, gap.lastIndexOf('\n') + 1];
  const edits =
    old > 0 && fresh > 0
      ? [
          ...replacing(source, gapStart, piece.gap.slice(0, old), gap.slice(0, fresh)),
          ...replacing(source, gapStart + old, piece.gap.slice(old), gap.slice(fresh)),
        ]
      : replacing(source, gapStart, piece.gap, gap);
  if (!isLongComment) return edits;
  const lines = commentLines(placed);
  let offset = piece.start;
  for (const [index, line] of piece.text.split('\n').entries()) {
    edits.push(...replacing(source, offset, line, lines[index] ?? line));
    offset += line.length + 1;
  }
  return edits;
}

/** Without what both begin or end with. It never parts the two characters of a line ending. */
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
