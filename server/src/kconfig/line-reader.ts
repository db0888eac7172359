// Reads the words, strings and expressions of one line of Kconfig, expanding macros as it goes.
import type { Source, Span } from '../text/source';
import { fail } from './bad-line';
import { and, constant, MODULE, YES, type Expression, type Operand, type Relation } from './expression';
import { KCONFIG_LIMITS } from './limits';
import { JOINT, type Line } from './lines';
import { appended } from './lists';
import { concatenated, type DtFunctions, type MacroText } from './macro-text';
import type { Macros } from './macros';
import type { KconfigSymbol, Model } from './model';

const KEYWORD = /[\w-]+(?![\w$-])/y;
const PLAIN_NAME = /[\w/.-]+(?![\w/.$-])/y;
const NAME_PART = /(?:[\w/.-]|\$(?!\())*/y;
const RELATION = /!=|<=|>=|[=<>]/y;
const SIMPLE_STRING = /"[^"\\$\v]*"/y;
const STRING_SPECIAL = /["'\\]|\$\(/g;
const NAME_CHARACTER = /[\w$/.-]/y;
const VARIABLE = /^"?\$[({](\w+)[)}]"?\s*[!<=>]/;
const NUMBER = /^-?(\d+|0x[\da-f]+)$/i;

const isLevel = (name: string): boolean => name === 'y' || name === 'n' || name === 'm';

export interface Reading {
  readonly model: Model;
  readonly macros: Macros;
  readonly hardware: DtFunctions;
}

/** A mistake in the line throws `BadLine`. */
export class LineReader {
  private readonly text: string;
  private offset = 0;
  private tokenEnd = 0;
  /** This counts the operands that have been read, with each `!` and `(`. */
  operands = 0;

  constructor(
    private readonly reading: Reading,
    private readonly source: Source,
    private readonly line: Line,
  ) {
    this.text = line.text;
  }

  get isAtEnd(): boolean {
    return this.offset >= this.text.length || this.text[this.offset] === '#';
  }

  get position(): number {
    return this.offset;
  }

  spanFrom(start: number): Span {
    return this.source.span(this.line.start + start, this.line.start + Math.max(start, this.tokenEnd));
  }

  keyword(): string | undefined {
    return this.match(KEYWORD);
  }

  accept(word: string): boolean {
    NAME_CHARACTER.lastIndex = this.offset + word.length;
    return this.text.startsWith(word, this.offset) && !NAME_CHARACTER.test(this.text) && this.acceptSign(word);
  }

  acceptSign(sign: string): boolean {
    if (this.offset >= this.text.length || !this.text.startsWith(sign, this.offset)) return false;
    this.moveTo(this.offset + sign.length);
    return true;
  }

  expectEnd(): void {
    if (!this.isAtEnd) fail(`Expected the end of the line, not "${this.text.slice(this.offset, this.offset + 30)}".`);
  }

  get isAtQuote(): boolean {
    return this.text[this.offset] === '"' || this.text[this.offset] === "'";
  }

  /** Reads a prompt, a path or a choice's name. */
  plainText(what: string): string {
    return this.settled(this.isAtQuote ? this.quoted() : this.name(what));
  }

  symbolName(): KconfigSymbol {
    const name = this.settled(this.name('the name of a symbol'));
    return isLevel(name) ? fail(`${name} is a value, not a symbol.`) : this.reading.model.mention(name);
  }

  /** Reads `if EXPRESSION` or nothing, then the end of the line. */
  condition(): Expression {
    if (this.isAtEnd) return YES;
    const condition = this.accept('if') ? this.expression(true) : YES;
    this.expectEnd();
    return condition;
  }

  /** In a condition, `m` holds only where modules are enabled. */
  expression(isCondition: boolean): Expression {
    let left = this.conjunction(isCondition);
    while (this.acceptSign('||')) left = { kind: 'or', left, right: this.conjunction(isCondition) };
    return left;
  }

  operand(): Operand {
    const start = this.offset;
    const isQuoted = this.isAtQuote;
    const text = isQuoted ? this.quoted() : this.name('a symbol or a value');
    const { model } = this.reading;
    if (typeof text !== 'string') return { kind: 'computed', text, isQuoted, index: model.deferred.push(text) - 1 };
    if (isQuoted || isLevel(text)) return constant(text);
    if (text === 'if') fail('Expected a symbol or a value before "if".');
    const symbol = model.mention(text);
    if (!NUMBER.test(text)) symbol.uses = appended(symbol.uses, this.spanFrom(start));
    return symbol;
  }

  private conjunction(isCondition: boolean): Expression {
    let left = this.factor(isCondition);
    while (this.acceptSign('&&')) left = { kind: 'and', left, right: this.factor(isCondition) };
    return left;
  }

  private factor(isCondition: boolean): Expression {
    if (++this.operands > KCONFIG_LIMITS.operandsPerLine) fail('This expression is too long.');
    if (this.acceptSign('!')) return { kind: 'not', operand: this.factor(isCondition) };
    if (this.acceptSign('(')) {
      const inner = this.expression(isCondition);
      return this.acceptSign(')') ? inner : fail('Expected an operator or ")".');
    }
    const start = this.offset;
    const left = this.operand();
    const relation = (this.isAtEnd ? undefined : this.match(RELATION)) as Relation | undefined;
    if (relation) {
      const variable = VARIABLE.exec(this.text.slice(start, this.offset))?.[1];
      return { kind: 'compare', relation, left, right: this.operand(), variable };
    }
    return isCondition && left === MODULE ? and(left, this.reading.model.mention('MODULES')) : left;
  }

  private name(what: string): MacroText {
    const plain = this.match(PLAIN_NAME);
    if (plain !== undefined) return plain;
    const parts: MacroText[] = [];
    let at = this.offset;
    for (;;) {
      NAME_PART.lastIndex = at;
      NAME_PART.test(this.text);
      parts.push(this.text.slice(at, (at = NAME_PART.lastIndex)));
      if (!this.text.startsWith('$(', at)) break;
      const { value, end } = this.reading.macros.call(this.text, at);
      parts.push(value);
      at = end;
    }
    if (at === this.offset) fail(`Expected ${what}${this.isAtEnd ? '' : `, not "${this.text.charAt(at)}"`}.`);
    const written = this.text.slice(this.offset, at);
    this.moveTo(at);
    const name = parts.length === 1 ? written : concatenated(parts);
    return typeof name === 'string' && name.trim() === ''
      ? fail(`${written} expands to nothing. Is it spelt right?`)
      : name;
  }

  private quoted(): MacroText {
    const { text, reading } = this;
    const quote = text.charAt(this.offset);
    const simple = this.match(SIMPLE_STRING);
    if (simple !== undefined) return simple.slice(1, -1);
    const parts: MacroText[] = [];
    for (let at = this.offset + 1; ;) {
      STRING_SPECIAL.lastIndex = at;
      const { 0: found, index } = STRING_SPECIAL.exec(text) ?? fail('This string has no closing quote.');
      const plain = text.slice(at, index).replaceAll(JOINT, '');
      parts.push(plain.includes('$') ? reading.macros.withEnvironment(plain) : plain);
      if (found === quote) {
        this.moveTo(index + 1);
        return concatenated(parts);
      }
      const escaped =
        found === '\\' ? { value: text.charAt(index + 1), end: index + 2 } : { value: found, end: index + 1 };
      const { value, end } = found === '$(' ? reading.macros.call(text, index) : escaped;
      parts.push(value);
      at = end;
    }
  }

  private settled(text: MacroText): string {
    if (typeof text === 'string') return text;
    const value = text.compute(this.reading.hardware);
    this.reading.model.assumptions.set(text, value);
    return value ?? fail(`${text.label} cannot be worked out.`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return undefined;
    const found = this.text.slice(this.offset, pattern.lastIndex);
    this.moveTo(pattern.lastIndex);
    return found;
  }

  private moveTo(end: number): void {
    this.tokenEnd = this.offset = end;
    while (this.offset < this.text.length && this.text.charCodeAt(this.offset) <= 32) this.offset++;
  }
}
