import { placeOf, type Token } from './lexer';
import { MappedText } from './mapped-text';

const OPERATOR_PAIR = /^(?:[-+*/%&|^<>=!]=|\+\+|--|->|&&|\|\||<<|>>|\/\/|\/\*|##|::|<:|:>|<%|%>|%:|\.\.)$/;

/** Writes tokens as GCC's preprocessor does. Spacing matters, since a node's name is several tokens to C. */
export class Output {
  private readonly result = new MappedText();
  private previous?: Token;
  /** The first of a run of tokens that can be copied from their file as one piece. */
  private runStart?: Token;

  write(token: Token): void {
    const { previous } = this;
    const isCopy = !token.call && token.text.length === token.end - token.start;
    const continuesRun =
      this.runStart && isCopy && previous?.source === token.source && previous.end === token.blankFrom;
    if (!continuesRun) {
      this.endRun();
      if (previous) this.result.appendGap(token.gap || (wouldJoin(previous, token) ? ' ' : ''));
      if (isCopy) this.runStart = token;
      else this.result.append(token.text, placeOf(token));
    }
    this.previous = token;
  }

  finish(): MappedText {
    this.endRun();
    return this.result;
  }

  private endRun(): void {
    if (!this.runStart || !this.previous) return;
    const { source, start } = this.runStart;
    this.result.append(source.text.slice(start, this.previous.end), source.span(start, this.previous.end));
    this.runStart = undefined;
  }
}

/** Whether two tokens that a macro brought together would read as one. */
function wouldJoin(left: Token, right: Token): boolean {
  if (left.kind === 'name') return right.kind === 'name' || /^(\w+$|["'])/.test(right.text);
  if (left.kind === 'number') return /^[\w.+'-]/.test(right.text);
  if (left.source === right.source && left.end === right.start) return false;
  if (left.text === '.' && right.kind === 'number') return true;
  if (left.text === '<<' || left.text === '>>') return right.text === '=';
  return OPERATOR_PAIR.test(left.text + right.text.charAt(0));
}
