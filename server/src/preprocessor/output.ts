import type { Span } from '../text/source';
import { placeOf, type Token } from './lexer';
import { withLineFeeds } from './line-ends';
import { MappedText } from './mapped-text';
import { combined, END, type Item, type Padding } from './padding';

const OPERATOR_PAIR = /^(?:[-+*/%&|^<>=!]=|\+\+|--|->|&&|\|\||<<|>>|\/\/|\/\*|##|::|<:|:>|<%|%>|%:|\.\.)$/;

/** Writes tokens as GCC's preprocessor does. Spacing matters, since a node's name is several tokens to C. */
export class Output {
  private readonly result = new MappedText();
  private previous: Token | undefined = undefined;
  private padding: Padding | undefined = undefined;
  private isAfterEnd = false;
  /** The first of a run of tokens that can be copied from their file as one piece. */
  private runStart: Token | undefined = undefined;
  private runEnd = 0;
  /** Or else the call that wrote the last tokens, and their text. */
  private call: Span | undefined = undefined;
  private written: string[] = [];
  private writtenLength = 0;

  write(item: Item): void {
    if (item.kind === 'padding') {
      this.padding = combined(this.padding, item);
      this.isAfterEnd = item === END;
      return;
    }
    const { call } = item;
    if (call !== undefined && call === this.call) {
      const gap = this.padding ? this.gapBefore(item) : item.gap;
      if (gap) this.written.push(gap);
      this.written.push(item.text);
      this.writtenLength += gap.length + item.text.length;
    } else {
      const isCopy = !call && item.text.length === item.end - item.start;
      if (!isCopy || this.padding || this.runStart?.source !== item.source || this.runEnd !== item.blankFrom)
        this.start(item, isCopy);
      this.runEnd = item.end;
    }
    this.previous = item;
    this.padding = undefined;
  }

  get length(): number {
    return this.result.text.length + (this.runStart ? this.runEnd - this.runStart.start : this.writtenLength);
  }

  /** Whether the last token was copied from its file, so that the text after it can be too. */
  get isCopying(): boolean {
    return this.runStart !== undefined;
  }

  /** White space must follow `end`. */
  copyUpTo(end: number): void {
    this.runEnd = end;
  }

  finish(): MappedText {
    this.endPiece();
    return this.result;
  }

  private start(token: Token, isCopy: boolean): void {
    this.endPiece();
    this.result.appendGap(this.gapBefore(token));
    if (isCopy) {
      this.runStart = token;
    } else {
      this.call = placeOf(token);
      this.written = [token.text];
      this.writtenLength = token.text.length;
    }
  }

  private gapBefore(token: Token): string {
    const { previous, padding } = this;
    if (!previous) return '';
    if (!padding) return token.gap;
    const gap = this.isAfterEnd && token.gap === '\n' ? '\n' : (padding.gap ?? token.gap);
    return gap || (wouldJoin(previous.parts?.at(-1) ?? previous, token.parts?.[0] ?? token) ? ' ' : '');
  }

  private endPiece(): void {
    if (this.runStart) {
      const { source, start } = this.runStart;
      this.result.append(withLineFeeds(source).slice(start, this.runEnd), source.span(start, this.runEnd));
    } else if (this.call) {
      this.result.append(this.written.join(''), this.call);
    }
    this.runStart = this.call = undefined;
    this.writtenLength = 0;
  }
}

/** Whether two tokens that a macro brought together would read as one. */
function wouldJoin(left: Token, right: Token): boolean {
  if (left.text === '(' || right.text === ')') return false;
  if (left.kind === 'name') return right.kind === 'name' || /^(\w+$|["'])/.test(right.text);
  if (left.kind === 'number') return /^[\w.+'-]/.test(right.text);
  if (left.text === '.' && right.kind === 'number') return true;
  if (left.text === '<=') return right.text.startsWith('>');
  if (left.text === '<<' || left.text === '>>') return right.text.startsWith('=');
  return OPERATOR_PAIR.test(left.text + right.text.charAt(0));
}
