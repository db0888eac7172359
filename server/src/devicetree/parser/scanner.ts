import type { MappedText } from '../../preprocessor/mapped-text';
import type { SyntaxProblem } from '../../syntax/problem';
import type { Fix } from '../../text/edit';
import { LIMITS } from '../../text/limits';
import type { Span } from '../../text/source';
import type { Dialect } from '../dialect';
import type { Reference, StrayWord, Word } from '../statements';
import { checkLabel, type BadName } from './names';

/** What stands between the quotes of a string on one line. The bound keeps it within the stack of a pattern. */
export const IN_QUOTES = String.raw`[^"\\\n]*(?:\\.[^"\\\n]*){0,500000}`;
const BLANK = /[\t-\r ]+|\/\*[^]*?(?:\*\/|$)|\/\/.*/y;
const REFERENCE = /&(?:[A-Za-z_]\w*|\{[\w,.+*#?@/-]*\})/y;
const NEXT_WORD = /[\w,.+#@&-]{1,40}|\/[\w-]+\/|[^]/uy;
const STATEMENT_START =
  /(?:[\w-]+:\s*){0,16}(?:[A-Za-z#][\w,.+?#@-]*[ \t]*(?:=(?!=)|[{;])|&\w+\s*\{|\/(?:\s*\{|delete-|omit-))/y;

const NO_WORDS: readonly Word[] = [];

/** Thrown to give up on a statement whose mistake has been reported. */
export class Abandoned extends Error {}

/** A place in preprocessed text. Devicetree's tokens depend on context, so the parser asks for what it expects. */
export class Scanner {
  readonly problems: SyntaxProblem[] = [];
  /** What the real parser only warns of. */
  readonly warnings: SyntaxProblem[] = [];
  readonly strayWords: StrayWord[] = [];
  readonly badNames: BadName[] = [];
  /** The values of the `(...)` read so far, by their text. */
  readonly groupValues = new Map<string, bigint>();
  /** Always at the start of a token, or at the end. */
  offset = 0;
  previousEnd = 0;
  /** The character at `offset`, or '' at the end. Looking at it first spares most patterns. */
  next = '';
  /** The limit that ended the reading. What is reported after it only follows from that. */
  stoppedBy: SyntaxProblem | undefined = undefined;
  readonly text: string;
  private statementCount = 0;
  private cellCount = 0;
  private unclosedParentheses: ReadonlySet<number> | undefined = undefined;

  constructor(
    private readonly input: MappedText,
    readonly dialect: Dialect = 'zephyr',
  ) {
    this.text = input.text;
    this.moveTo(0);
  }

  get isAtEnd(): boolean {
    return this.offset >= this.text.length;
  }

  get isOnNewLine(): boolean {
    return this.offset > this.previousEnd && this.text.slice(this.previousEnd, this.offset).includes('\n');
  }

  /** Whether the statement being read has plainly stopped, although no `;` said so. */
  get isPastStatement(): boolean {
    return this.next === '' || this.next === '}' || (this.isOnNewLine && this.isAtStatement);
  }

  get isAtStatement(): boolean {
    return this.sees(STATEMENT_START);
  }

  moveTo(end: number): void {
    const { text } = this;
    let offset = end;
    let next = text.charAt(offset);
    if (next <= ' ' || next === '/') {
      BLANK.lastIndex = offset;
      while (BLANK.test(text)) {
        offset = BLANK.lastIndex;
        next = text.charAt(offset);
        if (next > ' ' && next !== '/') break;
      }
    }
    this.previousEnd = end;
    this.offset = offset;
    this.next = next;
  }

  at(text: string): boolean {
    return this.next === text || (text.length > 1 && this.text.startsWith(text, this.offset));
  }

  accept(text: string): boolean {
    if (this.next !== text && (text.length === 1 || !this.text.startsWith(text, this.offset))) return false;
    this.moveTo(this.offset + text.length);
    return true;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, pattern.lastIndex) : undefined;
  }

  word(pattern: RegExp): Word | undefined {
    const start = (pattern.lastIndex = this.offset);
    if (!pattern.test(this.text)) return undefined;
    const end = pattern.lastIndex;
    this.moveTo(end);
    return { text: this.text.slice(start, end), span: this.input.spanOf(start, end) };
  }

  /** Each `label:` that follows. The pattern matches a name that has a colon right after it. */
  labels(pattern: RegExp): readonly Word[] {
    if (!this.sees(pattern)) return NO_WORDS;
    const labels: Word[] = [];
    for (let label; (label = this.word(pattern)); this.accept(':')) labels.push(this.checked(label, checkLabel));
    return trimmed(labels);
  }

  checked(word: Word, check: (word: Word) => BadName | undefined): Word {
    const bad = check(word);
    if (bad) this.badNames.push(bad);
    return word;
  }

  reference(): Reference | undefined {
    const word = this.next === '&' ? this.word(REFERENCE) : undefined;
    if (!word) return undefined;
    const { text, span } = word;
    if (text[1] !== '{') return { kind: 'label', target: text.slice(1), span };
    const reference = { kind: 'path', target: text.slice(2, -1), span } as const;
    return this.dialect === 'dtc' && text[2] !== '/' ? { ...reference, startsAtLabel: true } : reference;
  }

  /** Skips `(...)`, when that is next. */
  skipArguments(): void {
    if (!this.at('(') || this.unclosedParentheses?.has(this.offset)) return;
    const open: number[] = [];
    let end = this.offset;
    do {
      if (this.text[end] === '(') open.push(end);
      else if (this.text[end] === ')') open.pop();
    } while (++end < this.text.length && open.length > 0);
    if (open.length === 0) this.moveTo(end);
    else this.unclosedParentheses = new Set(open);
  }

  countStatement(): void {
    if (++this.statementCount > LIMITS.statements) this.stopAtMoreThan(`${LIMITS.statements} statements`);
    if (this.problems.length > LIMITS.syntaxErrors) this.stopAtMoreThan(`${LIMITS.syntaxErrors} mistakes`);
  }

  countCell(): void {
    if (++this.cellCount > LIMITS.cells) this.stopAtMoreThan(`${LIMITS.cells} cells and other values`);
  }

  /** Gives up on all the rest of the text. */
  stop(message: string): never {
    this.stoppedBy ??= { message, span: this.lastSpan, losesStructure: true };
    this.moveTo(this.text.length);
    throw new Abandoned();
  }

  span(start: number, end: number): Span {
    return this.input.spanOf(start, end);
  }

  spanFrom(start: number): Span {
    return this.input.spanOf(start, Math.max(start, this.previousEnd));
  }

  /** The last character that was read. */
  get lastSpan(): Span {
    return this.span(Math.max(0, this.previousEnd - 1), this.previousEnd);
  }

  report(message: string, span: Span, fix?: Fix): void {
    this.problems.push({ message, span, fix });
  }

  /** Blames what stands there instead, or the end of the line when nothing does. */
  reportExpected(expected: string, losesStructure = false): void {
    const found = this.isAtEnd ? undefined : this.peek(NEXT_WORD);
    const isMissing = found === undefined || (!losesStructure && this.isOnNewLine && this.isPastStatement);
    const span = isMissing ? this.lastSpan : this.span(this.offset, this.offset + found.length);
    this.problems.push({
      message: `Expected ${expected}${isMissing ? '' : `, not ${describe(found)}`}.`,
      span,
      losesStructure,
    });
  }

  private stopAtMoreThan(limit: string): never {
    this.stop(`The input has more than ${limit}, so the rest is not read.`);
  }

  abandon(expected: string): never {
    this.reportExpected(expected);
    throw new Abandoned();
  }
}

/** A list that grew by `push` has room for 16 more, which a tree would keep for each node and value. */
export function trimmed<Item>(list: readonly Item[]): readonly Item[] {
  return list.slice();
}

function describe(found: string): string {
  if (/^[ -~]+$/.test(found)) return `"${found}"`;
  return `the character U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
