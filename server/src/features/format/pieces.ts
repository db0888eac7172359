/** Splits a file into pieces for the formatter, and keeps every character. */
import type { Source } from '../../text/source';
import { columnAfter } from './columns';

/** This is a token, a comment or a whole preprocessor line. Formatting decides only what stands between them. */
export interface Piece {
  readonly kind: 'word' | 'string' | 'keyword' | 'symbol' | 'comment' | 'directive' | 'end';
  readonly text: string;
  readonly start: number;
  /** This is the white space before it, with any backslashes that continue a line. */
  readonly gap: string;
  readonly startsLine: boolean;
  readonly column: number;
  /** The width of the gap, unless that starts a line. */
  readonly distance: number;
  /** It touches a word, as the `(` of a macro's call does. */
  readonly followsWord: boolean;
  /** Formatting is switched off here. */
  readonly isFrozen: boolean;
}

/** The text cannot be formatted. The message is for the user. */
export class Unreadable extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const SPLICE = String.raw`\\[ \t]*\r?\n`;
const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`;
const STRING = String.raw`"(?:${SPLICE}|[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const LINE_COMMENT = String.raw`//(?:${SPLICE}|[^\r\n])*`;
/** Any other word after `#`, as in `#address-cells`, is text to the preprocessor. */
const DIRECTIVE_NAME = String.raw`(?:if|(?:el)?ifn?def|elif|else|endif|define|undef|include(?:_next)?|pragma|error|warning|line|ident|\d+)\b`;

const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y');
const GAP = sticky(String.raw`(?:[ \t\r\n\f\v]+|${SPLICE})*`);
const DIRECTIVE = sticky(
  String.raw`#(?:[ \t]|${SPLICE}|/\*[^*]*\*/)*(?:${DIRECTIVE_NAME}|(?=\r?\n|$))` +
    String.raw`(?:${SPLICE}|${BLOCK_COMMENT}|${LINE_COMMENT}|${STRING}|[^\r\n])*`,
);
const PATTERNS: readonly [Piece['kind'], RegExp][] = [
  ['word', /\d(?:[eEpP][+-]|[\w.])*|\w+|&\{[^\s{}]*\}/y],
  ['comment', sticky(`${BLOCK_COMMENT}|${LINE_COMMENT}`)],
  ['string', sticky(STRING)],
  // dtc lets a string run over several lines. One that swallows a statement has more likely lost its quote.
  ['string', /"(?:[^"\\;={}]|\\.)*"(?=[;,])/y],
  ['keyword', /\/(?:dts-v1|plugin|include|memreserve|delete-node|delete-property|omit-if-no-ref|bits|incbin)\//y],
  ['symbol', /\/\*|<<|>>|[<>=!]=|&&|\|\||[^]/uy],
];
const SWITCH = /^\/[/*]\s*dt[ks]-format[ \t]+(off|on)\b/;

/** The last piece is empty, and holds the white space at the end of the file. */
export function piecesOf({ text }: Source): Piece[] {
  const strayReturn = text.search(/\r(?!\n)/);
  if (strayReturn >= 0) throw new Unreadable('This line ends in a carriage return alone.', strayReturn);

  const pieces: Piece[] = [];
  let offset = text.startsWith('\uFEFF') ? 1 : 0;
  let [endColumn, isFrozen, canBeDirective] = [0, false, true];
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
  };
  const read = (): [Piece['kind'], string] => {
    const directive = canBeDirective && text[offset] === '#' ? match(DIRECTIVE) : undefined;
    if (directive) return ['directive', directive.trimEnd()];
    for (const [kind, pattern] of PATTERNS) {
      const found = match(pattern);
      if (found) return [kind, kind === 'comment' ? found.trimEnd() : found];
    }
    return ['end', ''];
  };

  while (pieces.at(-1)?.kind !== 'end') {
    const gap = match(GAP) ?? '';
    const startsLine = pieces.length === 0 || gap.includes('\n');
    canBeDirective ||= startsLine && /(?<!\\[ \t]*\r?)\n/.test(gap);
    offset += gap.length;
    const [kind, spelled] = read();
    if (spelled === '/*') throw new Unreadable('This comment is never closed.', offset);
    const column = columnAfter(endColumn, gap);
    const distance = startsLine ? 0 : column - endColumn;
    const followsWord = gap === '' && pieces.at(-1)?.kind === 'word';
    pieces.push({ kind, text: spelled, start: offset, gap, startsLine, column, distance, followsWord, isFrozen });
    offset += spelled.length;
    endColumn = columnAfter(column, spelled);
    canBeDirective &&= kind === 'comment';
    const switchedTo = kind === 'comment' ? SWITCH.exec(spelled)?.[1] : undefined;
    if (switchedTo) isFrozen = switchedTo === 'off';
  }
  return withDeadTextJoined(pieces, text);
}

export function conditionalOf({ kind, text }: Piece): 'if' | 'else' | 'endif' | undefined {
  if (kind !== 'directive') return undefined;
  return /^#\s*if/.test(text) ? 'if' : /^#\s*el/.test(text) ? 'else' : /^#\s*endif/.test(text) ? 'endif' : undefined;
}

export function endOf({ start, text }: Piece): number {
  return start + text.length;
}

/** What stands under `#if 0` need not be devicetree, so it is joined to that line. */
function withDeadTextJoined(pieces: readonly Piece[], text: string): Piece[] {
  const result: Piece[] = [];
  let dead: { first: Piece; nesting: number } | undefined;
  for (const piece of pieces) {
    const conditional = conditionalOf(piece);
    if (dead && piece.kind !== 'end' && (dead.nesting > 0 || !conditional || conditional === 'if')) {
      dead.nesting += conditional === 'if' ? 1 : conditional === 'endif' ? -1 : 0;
      result[result.length - 1] = { ...dead.first, text: text.slice(dead.first.start, endOf(piece)) };
    } else {
      const isDead = conditional === 'if' && /^#\s*if\s+0\s*($|\/[/*])/.test(piece.text);
      dead = isDead ? { first: piece, nesting: 0 } : undefined;
      result.push(piece);
    }
  }
  return result;
}
