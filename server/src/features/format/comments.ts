/** Keeps comments lined up when the code around them moves. */
import { columnAfter, indentation, padding } from './columns';
import { breaksBefore, endColumnOf, type Placed } from './page';

/** Comments that end neighbouring lines at one column still do after the code before them has moved. */
export function alignTrailingComments(placed: readonly Placed[]): void {
  let group: { comment: Placed; codeEnd: number | undefined }[] = [];
  let linesSince = 0;
  const endGroup = (): void => {
    const isPadded = group.some(({ comment }) => comment.piece.distance > 1);
    const least = group.reduce((most, { codeEnd = 0 }) => Math.max(most, codeEnd + 1), 0);
    const [leader] = group;
    let column = Math.max(least, leader ? leader.comment.piece.column + leader.comment.shift : 0);
    for (const { comment, codeEnd } of group) {
      if (!isPadded && codeEnd !== undefined) column = codeEnd + 1;
      comment.column = column;
      comment.gap =
        codeEnd === undefined
          ? comment.gap.replace(/[ \t]*$/, () => indentation(column))
          : padding(comment.piece.gap, codeEnd, column);
    }
    group = [];
  };

  for (const [index, each] of placed.entries()) {
    const { piece } = each;
    linesSince += breaksBefore(piece);
    if (piece.kind !== 'comment' || piece.isFrozen || piece.gap.includes('\\')) continue;
    const [before, after] = [placed[index - 1], placed[index + 1]];
    if (!before || !after?.gap.includes('\n') || (each.gap === '' && before.piece.text === '<')) continue;
    const last = group.at(-1)?.comment;
    const isUnderLast = linesSince === 1 && last?.piece.column === piece.column;
    if (piece.startsLine && !(isUnderLast && last === before && piece.column > after.piece.column)) continue;
    if (!isUnderLast) endGroup();
    group.push({ comment: each, codeEnd: piece.startsLine ? undefined : endColumnOf(before) });
    linesSince = 0;
  }
  endGroup();
}

/** A comment's later lines go along with its first. Nothing but their indentation changes. */
export function textOfPlaced({ piece, column }: Placed): string {
  const shift = column - piece.column;
  if (piece.isFrozen || shift === 0 || !piece.text.startsWith('/*')) return piece.text;
  const [first = '', ...later] = piece.text.split('\n');
  const hasStars = later.every((line) => /^\s*\*(\s|\/|$)/.test(line));
  const moved = later.map((line) =>
    line.replace(/^[ \t]*(?=\S)/, (old) => indentation(hasStars ? column + 1 : columnAfter(0, old) + shift)),
  );
  return [first, ...moved].join('\n');
}
