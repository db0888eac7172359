/** Pairs the brackets of preprocessed C, and splits the arguments of a call. */
import type { Token } from '../preprocessor/lexer';

/** The tokens from the first index up to, and without, the second. */
export type Range = readonly [from: number, to: number];

export class Brackets {
  /** It is false where a bracket has no partner, which means that we have misread the file. */
  readonly areBalanced: boolean;
  private readonly closers = new Map<number, number>();

  constructor(readonly tokens: readonly Token[]) {
    const open: number[] = [];
    let isStray = false;
    tokens.forEach(({ kind, text }, index) => {
      if (kind !== 'symbol') return;
      if (text === '(' || text === '{' || text === '[') open.push(index);
      if (text !== ')' && text !== '}' && text !== ']') return;
      const opener = open.pop();
      if (opener === undefined) isStray = true;
      else this.closers.set(opener, index);
    });
    this.areBalanced = !isStray && open.length === 0;
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** Returns the index of the bracket that closes the one at `index`, or `index` where that opens none. */
  closerOf(index: number): number {
    return this.closers.get(index) ?? index;
  }

  /** Returns what the commas separate inside the bracket that opens at `index`. A comma at the end adds nothing. */
  itemsIn(index: number): Range[] {
    const items: Range[] = [];
    const end = this.closerOf(index);
    let from = index + 1;
    for (let at = from; at < end; at = this.closerOf(at) + 1) {
      if (this.textAt(at) !== ',') continue;
      items.push([from, at]);
      from = at + 1;
    }
    return from < end ? [...items, [from, end]] : items;
  }
}
