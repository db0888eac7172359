import { applyBinary, applyUnary, ExpressionReader, type ExpressionSyntax } from '../preprocessor/expression';
import type { Token } from '../preprocessor/lexer';
import { parseInteger } from '../preprocessor/literals';
import { callAt, joined } from './calls';
import type { Evaluation, Evaluator } from './evaluator';

/** `undefined` is a value that rests on a header that we have not read. */
type Maybe = bigint | undefined;

export interface Surroundings {
  readonly evaluator: Evaluator;
  isDefined(name: string): boolean | undefined;
  /** Of a `CONFIG_` macro. */
  numberOf(name: string): Maybe;
}

class Unreadable extends Error {}

/** The expression of an `#if` in a C file, which may be true, false or beyond us. */
export class Condition implements ExpressionSyntax<Maybe> {
  /** What it asked of the devicetree. */
  readonly questions: Evaluation[] = [];
  private readonly tokens: readonly Token[];
  private index = 0;

  constructor(
    written: readonly Token[],
    private readonly surroundings: Surroundings,
  ) {
    const isOperandOfDefined = (at: number): boolean =>
      written[at - (written[at - 1]?.text === '(' ? 2 : 1)]?.text === 'defined';
    this.tokens = surroundings.evaluator.macros.expand(
      written.map((token, at) => (isOperandOfDefined(at) ? { ...token, isFrozen: true } : token)),
    );
  }

  holds(): boolean | undefined {
    try {
      const value = new ExpressionReader(this).expression();
      return value === undefined || this.index < this.tokens.length ? undefined : value !== 0n;
    } catch (error) {
      if (error instanceof Unreadable) return undefined;
      throw error;
    }
  }

  peek(): string | undefined {
    // The reader would take one side of `?:` for a condition that is not known.
    return this.tokens[this.index]?.text === '?' ? this.fail() : this.tokens[this.index]?.text;
  }

  advance(): void {
    this.index++;
  }

  operand(): Maybe {
    const { tokens, surroundings } = this;
    const { kind, text } = tokens[this.index] ?? this.fail();
    const call = callAt(tokens, this.index);
    this.index = call?.next ?? this.index + 1;
    if (kind === 'number') return parseInteger(text.replace(/[uUlL]+$/, ''));
    if (text === 'defined') {
      const name = call ? joined(call.args[0]?.tokens ?? []) : (tokens[this.index++] ?? this.fail()).text;
      const isDefined = surroundings.isDefined(name);
      return isDefined === undefined ? undefined : BigInt(isDefined);
    }
    if (!call) return surroundings.numberOf(text);
    if (text === 'IS_ENABLED') {
      const value = surroundings.numberOf(joined(call.args[0]?.tokens ?? []));
      return value === undefined ? undefined : BigInt(value === 1n);
    }
    const evaluation = surroundings.evaluator.evaluate(call);
    if (evaluation) this.questions.push(evaluation);
    return typeof evaluation?.value === 'bigint' ? evaluation.value : undefined;
  }

  unary(operator: string, value: Maybe): Maybe {
    return value === undefined ? undefined : applyUnary(operator, value);
  }

  binary(operator: string, left: Maybe, right: Maybe): Maybe {
    if (operator === '&&' && (left === 0n || right === 0n)) return 0n;
    if (operator === '||' && (left || right)) return 1n;
    if (left === undefined || right === undefined || (right === 0n && '/%'.includes(operator))) return undefined;
    return applyBinary(operator, left, right);
  }

  isTrue(value: Maybe): boolean {
    return Boolean(value);
  }

  fail(): never {
    throw new Unreadable();
  }
}
