/** Works out an integer constant expression of C, where that takes no knowledge of types. */
import { applyBinary, applyUnary, ExpressionReader, type ExpressionSyntax } from '../preprocessor/expression';
import { parseInteger } from '../preprocessor/literals';
import type { Brackets, Range } from './brackets';
import { ARRAY_LENGTH } from './unit-macros';

/** It is undefined where it is not known. */
type Value = bigint | undefined;

class Unreadable extends Error {}

const TYPE = /^(u?int(32|64|ptr|max)_t|size_t|int|unsigned|long)$/;
const LARGEST_INT = 0x7fffffffn;

/** `lengthOf` gives the number of elements of an array that the file defines. */
export function constantIn(code: Brackets, range: Range, lengthOf: (name: string) => Value = () => undefined): Value {
  const syntax = new ConstantSyntax(code, range, lengthOf);
  try {
    const value = syntax.reader.expression();
    return syntax.peek() === undefined && !syntax.isSpoilt ? value : undefined;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

class ConstantSyntax implements ExpressionSyntax<Value> {
  readonly reader = new ExpressionReader(this);
  /** A `?:` had to choose by a value that is not known. */
  isSpoilt = false;
  private index: number;

  constructor(
    private readonly code: Brackets,
    private readonly range: Range,
    private readonly lengthOf: (name: string) => Value,
  ) {
    [this.index] = range;
  }

  peek(): string | undefined {
    return this.index < this.range[1] ? this.code.textAt(this.index) : undefined;
  }

  advance(operator?: string): void {
    this.index++;
    if (operator === '?' && this.wasUnknown) this.isSpoilt = true;
  }

  /** Whether the value that was worked out last is unknown. */
  private wasUnknown = false;

  private result(value: Value): Value {
    this.wasUnknown = value === undefined;
    return value;
  }

  operand(): Value {
    const { code } = this;
    const token = this.peek() === undefined ? undefined : code.tokens[this.index++];
    if (token?.kind === 'number') return this.result(parseInteger(token.text.replace(/[uUlL]+$/, '')));
    if (token?.kind !== 'name') this.fail();
    if (this.peek() !== '(') return this.result(undefined);
    const [open, close] = [this.index, code.closerOf(this.index)];
    this.index = close + 1;
    return this.result(
      token.text === ARRAY_LENGTH && close === open + 2 ? this.lengthOf(code.textAt(open + 1)) : undefined,
    );
  }

  /** A cast to a type of 32 bits or more leaves a small number as it is. */
  group(isEvaluated: boolean): Value {
    const close = this.code.closerOf(this.index);
    const isCast = this.code.tokens
      .slice(this.index + 1, Math.min(close, this.index + 5))
      .every(({ text }) => TYPE.test(text));
    if (!isCast) return this.reader.parenthesized(isEvaluated);
    this.index = close + 1;
    return this.result(small(this.reader.primary(isEvaluated)));
  }

  unary(operator: string, value: Value): Value {
    return this.result(value === undefined ? undefined : small(applyUnary(operator, value)));
  }

  binary(operator: string, left: Value, right: Value): Value {
    const isZero = (value: Value): boolean => value === 0n;
    if (operator === '&&' && [left, right].some(isZero)) return this.result(0n);
    if (operator === '||' && [left, right].some(Boolean)) return this.result(1n);
    if (left === undefined || right === undefined || (/^[/%]$/.test(operator) && right === 0n))
      return this.result(undefined);
    return this.result(small(applyBinary(operator, left, right)));
  }

  isTrue(value: Value): boolean {
    return !!value;
  }

  fail(): never {
    throw new Unreadable();
  }
}

/** Any other result may wrap or change its sign, by types that we do not follow. */
function small(value: Value): Value {
  return value !== undefined && value >= 0n && value <= LARGEST_INT ? value : undefined;
}
