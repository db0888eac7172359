import type { MappedText } from '../../preprocessor/mapped-text';
import type { SyntaxProblem } from '../../syntax/problem';
import type { Fix } from '../../text/edit';
import type { Span } from '../../text/source';
import type { Dialect } from '../dialect';
import type { Reference, StrayWord, Word } from '../statements';
import { checkLabel, type BadName } from './names';

const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/.*/y;
const REFERENCE = /&(?:[A-Za-z_]\w*|\{[\w,.+*#?@/-]*\})/y;
const NEXT_WORD = /[\w,.+#@&-]{1,40}|\/[\w-]+\/|[^]/uy;
const STATEMENT_START =
  /(?:[\w-]+:\s*)*(?:[A-Za-z#][\w,.+?#@-]*[ \t]*(?:=(?!=)|[{;])|&\w+\s*\{|\/(?:\s*\{|delete-|omit-))/y;

/** Thrown to give up on a statement whose mistake has been reported. */
export class Abandoned extends Error {}

/** A place in preprocessed text. Devicetree's tokens depend on context, so the parser asks for what it expects. */
export class Scanner {
  readonly problems: SyntaxProblem[] = [];
  /** What the real parser only warns of. */
  readonly warnings: SyntaxProblem[] = [];
  readonly strayWords: StrayWord[] = [];
  readonly badNames: BadName[] = [];
  /** Always at the start of a token, or at the end. */
  offset = 0;
  previousEnd = 0;
  readonly text: string;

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
    return this.text.slice(this.previousEnd, this.offset).includes('\n');
  }

  /** Whether the statement being read has plainly stopped, although no `;` said so. */
  get isPastStatement(): boolean {
    return this.isAtEnd || this.at('}') || (this.isOnNewLine && this.isAtStatement);
  }

  get isAtStatement(): boolean {
    return this.peek(STATEMENT_START) !== undefined;
  }

  moveTo(end: number): void {
    let offset = end;
    for (;;) {
      const code = this.text.charCodeAt(offset);
      COMMENT.lastIndex = offset;
      if (code === 32 || (code >= 9 && code <= 13)) offset++;
      else if (code === 47 && COMMENT.test(this.text)) offset = COMMENT.lastIndex;
      else break;
    }
    [this.previousEnd, this.offset] = [end, offset];
  }

  at(text: string): boolean {
    return this.text.startsWith(text, this.offset);
  }

  accept(text: string): boolean {
    const isNext = this.at(text);
    if (isNext) this.moveTo(this.offset + text.length);
    return isNext;
  }

  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, pattern.lastIndex) : undefined;
  }

  word(pattern: RegExp): Word | undefined {
    const text = this.peek(pattern);
    if (text === undefined) return undefined;
    const start = this.offset;
    this.moveTo(start + text.length);
    return { text, span: this.spanFrom(start) };
  }

  /** Each `label:` that follows. The pattern matches a name that has a colon right after it. */
  labels(pattern: RegExp): Word[] {
    const labels: Word[] = [];
    for (let label; (label = this.word(pattern)); this.accept(':')) labels.push(this.checked(label, checkLabel));
    return labels;
  }

  checked(word: Word, check: (word: Word) => BadName | undefined): Word {
    const bad = check(word);
    if (bad) this.badNames.push(bad);
    return word;
  }

  reference(): Reference | undefined {
    const word = this.word(REFERENCE);
    if (!word) return undefined;
    const isPath = word.text[1] === '{';
    return {
      kind: isPath ? 'path' : 'label',
      target: isPath ? word.text.slice(2, -1) : word.text.slice(1),
      span: word.span,
      ...(isPath && this.dialect === 'dtc' && word.text[2] !== '/' && { startsAtLabel: true }),
    };
  }

  /** Skips `(...)`, when that is next. */
  skipArguments(): void {
    if (!this.at('(')) return;
    let depth = 0;
    let end = this.offset;
    do {
      if (this.text[end] === '(') depth++;
      else if (this.text[end] === ')') depth--;
    } while (++end < this.text.length && depth > 0);
    if (depth === 0) this.moveTo(end);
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

  abandon(expected: string): never {
    this.reportExpected(expected);
    throw new Abandoned();
  }
}

function describe(found: string): string {
  if (/^[ -~]+$/.test(found)) return `"${found}"`;
  return `the character U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
