import type { Token } from './lexer';

type Gap = Token['gap'];

/**
 * Marks an edge of a macro's replacement or of an argument in it. What starts there takes the gap of the name that it
 * stands for, even when it is empty, and two tokens that meet at an edge are kept from reading as one.
 */
export interface Padding {
  readonly kind: 'padding';
  /** Absent at an end. */
  readonly gap: Gap | undefined;
}

export type Item = Token | Padding;

export const END: Padding = { kind: 'padding', gap: undefined };
const TIGHT: Padding = { kind: 'padding', gap: '' };
const SPACED: Padding = { kind: 'padding', gap: ' ' };
const ON_NEW_LINE: Padding = { kind: 'padding', gap: '\n' };

export function startWith(gap: Gap): Padding {
  return gap === '' ? TIGHT : gap === ' ' ? SPACED : ON_NEW_LINE;
}

/** The one padding that does what these two do in a row. */
export function combined(first: Padding | undefined, second: Padding): Padding {
  return first === undefined || first === END || (first === TIGHT && second === END) ? second : first;
}

/** The tokens alone, each with the gap that the padding before it gives. */
export function withoutPadding(items: readonly Item[]): Token[] {
  const tokens: Token[] = [];
  let padding: Padding | undefined;
  for (const item of items) {
    if (item.kind === 'padding') {
      padding = combined(padding, item);
    } else {
      const gap = padding?.gap ?? item.gap;
      tokens.push(gap === item.gap ? item : { ...item, gap });
      padding = undefined;
    }
  }
  return tokens;
}
