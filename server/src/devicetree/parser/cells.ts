import { applyBinary, applyUnary, ExpressionReader, type ExpressionSyntax } from '../../preprocessor/expression';
import { parseInteger, unescape } from '../../preprocessor/literals';
import { insertAfter, insertBefore, sureFix, type Fix } from '../../text/edit';
import { LIMITS } from '../../text/limits';
import { hex } from '../../text/phrases';
import type { Span } from '../../text/source';
import type { Cell, Word } from '../statements';
import { Abandoned, trimmed, type Scanner } from './scanner';

export const LABEL = /[A-Za-z_]\w*(?=:)/y;
/** Nearly every cell is one of these, which always fit in 32 bits. */
const SMALL_NUMBER = /(?:0x[\da-fA-F]{1,8}|[1-9]\d{0,8}|0)(?![\w.:-])/y;
const NUMBER = /\d[\w.]*/y;
const CHARACTER = /'(?:[^'\\\n]|\\.)*'/y;
const IDENTIFIER = /[A-Za-z_]\w*/y;
/** A `>` before `;` or `,` closes the cells, even where a parenthesis is still open. */
const OPERATOR = /\|\||&&|[=!<>]=|<<|>>|>(?![ \t]*[;,])|&(?![A-Za-z_{])|[-+*/%|^<~!?:()]/y;
const BARE_OPERATOR = /\|\|?|&&|<<|>>(?![ \t]*[;,])|&(?=\s)|[-+*/%^~!]/y;

const TOO_LARGE = `This number has more than ${LIMITS.numberBits} bits.`;
/** Parentheses nested up to six deep. */
const GROUP = new RegExp(
  [1, 2, 3, 4, 5].reduce((inner) => `\\([^();]*(?:${inner}[^();]*){0,16}\\)`, '\\([^();]*\\)'),
  'y',
);

/** Reads `<...>`. Zephyr's parser has unbounded integers and division that rounds down; dtc has 64 bits and no sign. */
export class CellReader implements ExpressionSyntax<bigint> {
  isBroken = false;
  readonly labels: Word[] = [];
  private readonly expressions = new ExpressionReader(this);
  private operatorOffset = -1;
  private operator: string | undefined = undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly property?: Word,
  ) {}

  /** After the `<`. */
  cells(bits: number): readonly Cell[] {
    const { scanner } = this;
    const cells: Cell[] = [];
    const commas: Span[] = [];
    let start = scanner.offset;
    while (!scanner.accept('>')) {
      scanner.countCell();
      const next = scanner.offset;
      const plain = bits === 32 ? this.plainCell() : undefined;
      if (plain) {
        start = next;
        cells.push(plain);
        continue;
      }
      const semicolon = scanner.at(';') ? scanner.span(scanner.offset, scanner.offset + 1) : undefined;
      if (semicolon?.macro !== undefined && scanner.peek(/;[^;\n]*>/y)) {
        this.wrong('A #define must not end with ";".', semicolon);
        scanner.accept(';');
        continue;
      }
      if (semicolon || scanner.isPastStatement) {
        const close = insertAfter(scanner.lastSpan, '>');
        this.isBroken = true;
        scanner.report('Missing ">".', scanner.lastSpan, sureFix('Add ">"', close));
        if (!scanner.at(';')) throw new Abandoned();
        break;
      }
      if (scanner.accept(',')) commas.push(scanner.lastSpan);
      else if (scanner.sees(LABEL)) this.readLabels(LABEL);
      else if (scanner.peek(BARE_OPERATOR)) cells.push(this.unparenthesized(cells, start, bits));
      else {
        start = scanner.offset;
        cells.push(this.cell(bits));
      }
    }
    if (commas.length > 0) this.reportCommas(commas);
    return trimmed(cells);
  }

  readLabels(pattern: RegExp): void {
    for (const label of this.scanner.labels(pattern)) this.labels.push(label);
  }

  number(): bigint {
    return this.expressions.primary();
  }

  peek(): string | undefined {
    const { next, offset } = this.scanner;
    if (next === '(' || next === ')') return next;
    if (offset !== this.operatorOffset) this.operator = this.scanner.peek(OPERATOR);
    this.operatorOffset = offset;
    return this.operator;
  }

  /** The macros of a pin table write the same few groups thousands of times. */
  group(isEvaluated: boolean): bigint {
    const { scanner } = this;
    const text = scanner.peek(GROUP) ?? '';
    const end = scanner.offset + text.length;
    const known = scanner.groupValues.get(text);
    if (known !== undefined) {
      scanner.moveTo(end);
      return known;
    }
    const value = this.expressions.parenthesized(isEvaluated);
    if (!this.isBroken && scanner.previousEnd === end) scanner.groupValues.set(text, value);
    return value;
  }

  advance(operator: string): void {
    this.scanner.accept(operator);
  }

  operand(): bigint {
    const { scanner } = this;
    const number = scanner.peek(NUMBER);
    if (number !== undefined) {
      const start = scanner.offset;
      scanner.accept(number);
      if (number.length > LIMITS.numberBits) return this.wrong(TOO_LARGE);
      const value = parseInteger(number.replace(/(?:ULL|UL|LL|U|L)$/, ''));
      if (value === undefined) return this.badNumber(number, scanner.spanFrom(start));
      return this.wrapped(value) === value
        ? value
        : this.wrong(`${number} does not fit in 64 bits.`, scanner.spanFrom(start));
    }
    const character = scanner.word(CHARACTER);
    if (character) {
      const text = unescape(character.text.slice(1, -1));
      if (text.length === 1) return BigInt(text.charCodeAt(0));
      return this.wrong('Single quotes hold exactly one character.', character.span);
    }
    const word = scanner.word(IDENTIFIER) ?? scanner.abandon('a number, a &reference or an (expression)');
    if (scanner.offset === scanner.previousEnd) scanner.skipArguments();
    scanner.strayWords.push({ ...word, place: 'cell', property: this.property });
    this.isBroken = true;
    return 0n;
  }

  unary(operator: string, value: bigint): bigint {
    return operator === '+' ? this.wrong('Devicetree has no unary "+".') : this.wrapped(applyUnary(operator, value));
  }

  binary(operator: string, left: bigint, right: bigint): bigint {
    if ((operator === '<<' || operator === '>>') && right < 0n) return this.wrong('This shifts by a negative amount.');
    if (operator !== '/' && operator !== '%') return this.bounded(this.wrapped(applyBinary(operator, left, right)));
    if (right === 0n) return this.wrong('This divides by zero.');
    const remainder = ((left % right) + right) % right;
    return operator === '%' ? remainder : (left - remainder) / right;
  }

  isTrue(value: bigint): boolean {
    return value !== 0n;
  }

  fail(message: string): never {
    this.wrong(message);
    throw new Abandoned();
  }

  /** A small number or an expression, which need none of the checks for mistakes. */
  private plainCell(): Cell | undefined {
    const { scanner } = this;
    const start = scanner.offset;
    if (scanner.next === '(') return this.fitted(this.group(true), scanner.spanFrom(start), 32);
    const number = scanner.peek(SMALL_NUMBER);
    if (number === undefined) return undefined;
    scanner.moveTo(start + number.length);
    return { value: BigInt(number), span: scanner.span(start, scanner.previousEnd) };
  }

  private cell(bits: number): Cell {
    const reference = this.scanner.reference();
    if (reference && bits !== 32) this.wrong('A reference needs 32-bit cells.', reference.span);
    if (reference) return { value: 0n, reference, span: reference.span };
    const start = this.scanner.offset;
    return this.fitted(this.number(), this.scanner.spanFrom(start), bits);
  }

  private fitted(value: bigint, span: Span, bits: number): Cell {
    const stored = BigInt.asUintN(bits, value);
    if (stored === value) return { value, span };
    if (this.scanner.dialect === 'zephyr') {
      if (BigInt.asIntN(bits, value) !== value) this.wrong(`${value} does not fit in ${bits} bits.`, span);
    } else if (BigInt.asIntN(64, value) >> BigInt(bits) !== -1n && !this.isBroken) {
      const message = `${hex(value)} does not fit in ${bits} bits. dtc cuts it to ${hex(stored)}, or stops if it is older than 1.7.`;
      this.scanner.warnings.push({ message, span });
    }
    return { value: stored, isNegative: value < 0n, span };
  }

  private bounded(value: bigint): bigint {
    return BigInt.asIntN(LIMITS.numberBits, value) === value ? value : this.wrong(TOO_LARGE);
  }

  private wrapped(value: bigint): bigint {
    return this.scanner.dialect === 'dtc' ? BigInt.asUintN(64, value) : value;
  }

  /** `<-1>` or `<A | B>`. The second form takes back the cell before the operator. */
  private unparenthesized(cells: Cell[], previousStart: number, bits: number): Cell {
    const { scanner } = this;
    const operator = scanner.span(scanner.offset, scanner.offset + 1);
    const isPrefix =
      scanner.peek(/[~!]|-(?!\s)/y) !== undefined && (cells.length === 0 || scanner.offset > scanner.previousEnd);
    if (!isPrefix) {
      const previous = cells.pop();
      if (!previous || previous.reference || this.isBroken) return this.giveUpAt(operator);
      scanner.moveTo(previousStart);
    }
    const start = scanner.offset;
    const value = isPrefix ? this.prefixed() : this.expressions.expression();
    const span = scanner.spanFrom(start);
    const whole = span.source.span(span.start, span.end);
    const fix = sureFix('Add parentheses', insertBefore(whole, '('), insertAfter(whole, ')'));
    const message = `${isPrefix ? 'A negative or inverted number' : 'An expression'} in a cell needs parentheses around it.`;
    scanner.report(message, span, operator.macro === undefined ? fix : undefined);
    return this.fitted(value, span, bits);
  }

  private prefixed(): bigint {
    const operator = this.peek() ?? '';
    this.advance(operator);
    return applyUnary(operator, this.number());
  }

  private giveUpAt(operator: Span): never {
    this.wrong(
      'An operator cannot stand here. Cells are separated by spaces, and expressions go in parentheses.',
      operator,
    );
    throw new Abandoned();
  }

  private reportCommas(commas: readonly Span[]): void {
    const [first] = commas;
    if (!first) return;
    const edits = commas.map((span) => ({ span, text: /[\s>]/.test(span.source.text.charAt(span.end)) ? '' : ' ' }));
    this.scanner.report('Cells are separated by spaces, not commas.', first, sureFix('Remove the commas', ...edits));
  }

  private badNumber(text: string, span: Span): bigint {
    const reason = /^0\d+$/.test(text) ? 'a leading 0 makes it octal' : 'cells hold decimal, 0x or octal integers';
    const decimal = text.replace(/^0+/, '');
    const fix = /^0\d+$/.test(text) ? sureFix(`Change to ${decimal}`, { span, text: decimal }) : undefined;
    const message = `${text} is not a valid number: ${reason}.`;
    if (span.macro === undefined || !/^0x[A-Z]\w*_/.test(text) || this.isBroken) return this.wrong(message, span, fix);
    // A macro has pasted 0x to the name of another, which the board may define.
    this.scanner.problems.push({ message, span, unless: 'another-board' });
    this.isBroken = true;
    return 0n;
  }

  private wrong(message: string, span = this.scanner.lastSpan, fix?: Fix): bigint {
    if (!this.isBroken) this.scanner.report(message, span, fix);
    this.isBroken = true;
    return 0n;
  }
}
