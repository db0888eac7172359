/** Decides on the space between two pieces of one line. */
import type { Piece } from './pieces';

const OPERATOR = /^([|&^*/%+<>?:-]|<<|>>|[<>=!]=|&&|\|\|)$/;

const asWritten = ({ gap }: Piece): string => (gap === '' ? '' : ' ');

/** Returns the space between two pieces of a name and its labels. Here a comma or a dash belongs to the name. */
export function spaceInHead(previous: Piece, piece: Piece): string {
  if (piece.text === ';') return '';
  const isApart = /^[={]$/.test(piece.text) || previous.text === ':' || previous.kind === 'keyword';
  return isApart ? ' ' : asWritten(piece);
}

/** Returns the space before the piece at `index` of a value. `around` holds the brackets that are open there. */
export function spaceInValue(value: readonly Piece[], index: number, around: readonly Piece[]): string {
  const [earlier, previous, piece] = [value[index - 2], value[index - 1], value[index]];
  if (!previous || !piece) return ' ';
  const [outermost, innermost] = [around[0]?.text, around.at(-1)];
  // A call that is not among cells may turn its arguments into a string, spaces and all.
  if (outermost === '(') return piece.gap;
  if (previous.kind === 'comment' || piece.kind === 'comment') return piece.gap || (previous.text === ',' ? ' ' : '');
  if (previous === innermost || /^[,;)]$/.test(piece.text)) return '';
  if (previous.text === ',' || previous.text === '/bits/') return ' ';
  if (innermost?.text !== '(') return /^[>\]]$/.test(piece.text) ? '' : piece.text === '<' ? ' ' : asWritten(piece);

  const isArgument = around.some((bracket) => bracket.text === '(' && bracket.followsWord);
  const isBinary = (operator: Piece, before: Piece | undefined): boolean =>
    (isArgument ? operator.text === '|' : OPERATOR.test(operator.text)) && /^[\w')]/.test(before?.text ?? '');
  return isBinary(piece, previous) || isBinary(previous, earlier) ? ' ' : asWritten(piece);
}
