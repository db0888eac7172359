import { LIMITS } from '../text/limits';
import { memo } from '../text/memo';
import type { Source, Span } from '../text/source';
import { withLineFeeds } from './line-ends';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'symbol' | 'unclosed-quote';
  readonly text: string;
  /** What separates it from the token before. */
  readonly gap: '' | ' ' | '\n';
  /** Where it is spelled. */
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  /** From here to `start` there is only white space. */
  readonly blankFrom: number;
  /** The outermost macro call that produced it. Absent for a file's own text, also where that is an argument. */
  readonly call: Span | undefined;
  /** It named a macro during that macro's own expansion, so it is never expanded. */
  readonly isFrozen: boolean;
  /** Set when it stands for several tokens of a macro's body, none of them a name, on their way to the output. */
  readonly parts?: readonly Token[];
}

/** A backslash at the end of a line joins it to the next, even in the middle of a token. */
const SPLICE = String.raw`\\[ \t]*\r?\n`;
const SPLICES = `(?:${SPLICE})*`;
/** Each round of a group takes room on the stack of the regular expression. */
const MANY = '{0,500000}';
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'y');
const quoted = (quote: string): RegExp =>
  sticky(
    String.raw`${quote}[^${quote}\\\n]*(?:(?:${SPLICE}|\\${SPLICES}(?![ \t]*\r?\n)[^])[^${quote}\\\n]*)${MANY}${quote}`,
  );

const NAME = sticky(String.raw`\w+(?:(?:${SPLICE})+\w+)*`);
const NUMBER = sticky(
  String.raw`\.?${SPLICES}\d[\w.]*(?:(?:(?<=[eEpP])${SPLICES}[+-]|(?:${SPLICE})+[\w.])[\w.]*)${MANY}`,
);
const STRING = quoted('"');
const CHARACTER = quoted("'");
const REST_OF_LINE = sticky(String.raw`[^\r\n\\]*(?:(?:${SPLICE}|\\)[^\r\n\\]*)${MANY}`);
const LONG_SYMBOL = sticky(String.raw`\.${SPLICES}\.${SPLICES}\.|([#<>&|+-])${SPLICES}\1|[<>=!]${SPLICES}=`);
const CONTINUATION = sticky(SPLICE);
const EACH_SPLICE = new RegExp(SPLICE, 'g');
const COMMENT_START = sticky(`/${SPLICES}[/*]`);
const COMMENT_END = new RegExp(String.raw`\*${SPLICES}/`, 'g');
const PLAIN_TEXT = /[^\n\\/"']*/y;

const plainStretches = new Map<string, RegExp>();

/** Tokens up to some white space, with no comment, no `#` and no name that starts with a capital, `_` or one of these. */
function plainStretch(smallInitials: string): RegExp {
  const plain = String.raw`[^"'\\/#A-Z_${smallInitials}]*`;
  const harmless = String.raw`\B[A-Z_${smallInitials}]\w*\b|"[^"\\\n]*"|/(?![/*\\])`;
  return new RegExp(String.raw`(?=[\t-\r ])${plain}(?:(?:${harmless})${plain}){0,2000}(?<![\t-\r ])(?=[\t-\r ])`, 'y');
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Splits text into the C preprocessor's tokens. As in assembler mode, an unclosed quote is not an error. */
export class Lexer {
  /** Set once a comment has run to the end of the file. */
  unclosedComment?: Span;
  private readonly text: string;
  private gap: Token['gap'];
  private blankFrom: number;

  constructor(
    readonly source: Source,
    public offset = 0,
  ) {
    this.text = withLineFeeds(source);
    this.gap = offset === 0 ? '\n' : '';
    this.blankFrom = offset;
  }

  next(): Token | undefined {
    this.skipGap(true);
    return this.offset < this.text.length ? this.read() : undefined;
  }

  /** The next token of this logical line. */
  nextOnLine(): Token | undefined {
    this.skipGap(false);
    return this.offset < this.text.length && this.text[this.offset] !== '\n' ? this.read() : undefined;
  }

  /** It stops at the number of tokens that no expansion may pass. */
  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token; tokens.length <= LIMITS.expandedTokens && (token = this.nextOnLine());) tokens.push(token);
    return tokens;
  }

  /** Takes the next token only if it is this one. */
  accept(symbol: string): boolean {
    this.skipGap(true);
    return this.text.startsWith(symbol, this.offset) && this.next() !== undefined;
  }

  /** Makes `token` the next one again. */
  rewindTo(token: Token): void {
    this.offset = token.start;
    this.gap = token.gap;
    this.blankFrom = token.blankFrom;
  }

  /** Right after a token, passes over what follows it and can hold no macro. Says whether there was any such text. */
  skipPlainText(smallInitials: string): boolean {
    if (this.offset !== this.blankFrom || this.gap !== '' || this.text.charCodeAt(this.offset) > 32) return false;
    const start = this.offset;
    const pattern = memo(plainStretches, smallInitials, () => plainStretch(smallInitials));
    this.offset = this.blankFrom = this.endOf(pattern) ?? start;
    return this.offset > start;
  }

  /** Like `restOfLine`, without making tokens. Headers hold thousands of macros that are never used. */
  skipLine(): void {
    do this.offset = this.endOf(PLAIN_TEXT) ?? this.offset;
    while (this.nextOnLine());
  }

  private skipGap(crossesLines: boolean): void {
    for (const { text } = this; ;) {
      const code = text.charCodeAt(this.offset);
      if (code === 10 && crossesLines) {
        this.gap = '\n';
        this.offset++;
      } else if (code === 32 || code === 9 || (code >= 11 && code <= 13)) {
        this.gap ||= ' ';
        this.offset++;
      } else if ((code === 47 || code === 92) && this.skipCommentOrContinuation()) {
        this.blankFrom = this.offset;
      } else {
        return;
      }
    }
  }

  private skipCommentOrContinuation(): boolean {
    const { text, offset } = this;
    const inside = this.endOf(COMMENT_START);
    if (inside === undefined) {
      this.offset = this.endOf(CONTINUATION) ?? offset;
    } else if (text[inside - 1] === '/') {
      this.offset = this.endOf(REST_OF_LINE) ?? offset;
    } else {
      COMMENT_END.lastIndex = inside;
      const isClosed = COMMENT_END.test(text);
      if (!isClosed) this.unclosedComment = this.source.span(offset, inside);
      this.offset = isClosed ? COMMENT_END.lastIndex : text.length;
      this.gap ||= ' ';
    }
    return this.offset > offset;
  }

  private read(): Token {
    const code = this.text.charCodeAt(this.offset);
    if (isLetter(code)) return this.take('name', this.endOf(NAME));
    const numberEnd = isDigit(code) || code === 46 ? this.endOf(NUMBER) : undefined;
    if (numberEnd !== undefined) return this.take('number', numberEnd);
    if (code === 40 || code === 41 || code === 44 || code === 59) return this.take('symbol');
    if (code !== 34 && code !== 39) return this.take('symbol', this.endOf(LONG_SYMBOL));
    const end = this.endOf(code === 34 ? STRING : CHARACTER);
    if (end === undefined) return this.take('unclosed-quote', this.endOf(REST_OF_LINE));
    return this.take(code === 34 ? 'string' : 'character', end);
  }

  private take(kind: Token['kind'], end = this.offset + 1): Token {
    const { source, gap, blankFrom, offset: start } = this;
    const spelled = this.text.slice(start, end);
    const text = end > start + 2 && spelled.includes('\n') ? spelled.replace(EACH_SPLICE, '') : spelled;
    this.offset = this.blankFrom = end;
    this.gap = '';
    return { kind, text, gap, source, start, end, blankFrom, call: undefined, isFrozen: false, parts: undefined };
  }

  private endOf(pattern: RegExp): number | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? pattern.lastIndex : undefined;
  }
}

/** Where a reader of the file sees the token. */
export function placeOf(token: Token): Span {
  return token.call ?? token.source.span(token.start, token.end);
}

/** A token of a macro's body, as one call writes it. A spread would be several times slower in a new process. */
export function writtenBy(call: Span | undefined, token: Token, kind = token.kind, text = token.text): Token {
  const { gap, source, start, end, blankFrom, parts } = token;
  return { kind, text, gap, source, start, end, blankFrom, call, isFrozen: false, parts };
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.gap ? ' ' : '') + token.text).join('');
}
