import { LIMITS } from '../text/limits';

/** The operators of C, which `#if` and devicetree cells share. They differ in their operands and arithmetic. */
export interface ExpressionSyntax<Value> {
  /** The operator or parenthesis that comes next, if one does. */
  peek(): string | undefined;
  advance(operator: string): void;
  operand(): Value;
  /** Reads `(...)` in place of the reader's `parenthesized`. */
  group?(isEvaluated: boolean): Value;
  unary(operator: string, value: Value): Value;
  /** `isEvaluated` is false on the side of `&&`, `||` or `?:` that C skips. */
  binary(operator: string, left: Value, right: Value, isEvaluated: boolean): Value;
  /** The value of `?:`, where the branch that is not taken has a say in its type. */
  choose?(taken: Value, other: Value): Value;
  isTrue(value: Value): boolean;
  fail(message: string): never;
}

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));

export class ExpressionReader<Value> {
  private depth = 0;

  constructor(private readonly syntax: ExpressionSyntax<Value>) {}

  expression(isEvaluated = true): Value {
    const condition = this.binary(0, isEvaluated);
    if (!this.accept('?')) return condition;
    const holds = this.syntax.isTrue(condition);
    const whenTrue = this.nested('expression', isEvaluated && holds);
    if (!this.accept(':')) this.syntax.fail('Expected the ":" that goes with "?".');
    const whenFalse = this.nested('expression', isEvaluated && !holds);
    const taken = holds ? whenTrue : whenFalse;
    return this.syntax.choose?.(taken, holds ? whenFalse : whenTrue) ?? taken;
  }

  /** An operand, or an expression in parentheses. */
  primary(isEvaluated = true): Value {
    if (this.syntax.peek() !== '(') return this.syntax.operand();
    return this.syntax.group ? this.syntax.group(isEvaluated) : this.parenthesized(isEvaluated);
  }

  parenthesized(isEvaluated: boolean): Value {
    this.syntax.advance('(');
    const value = this.nested('expression', isEvaluated);
    if (!this.accept(')')) this.syntax.fail('Expected an operator or ")".');
    return value;
  }

  private binary(lowest: number, isEvaluated: boolean): Value {
    let left = this.unary(isEvaluated);
    for (;;) {
      const operator = this.syntax.peek() ?? '';
      const precedence = PRECEDENCE.get(operator) ?? -1;
      if (precedence < lowest) return left;
      this.syntax.advance(operator);
      const isSkipped = precedence < 2 && this.syntax.isTrue(left) === (operator === '||');
      left = this.syntax.binary(operator, left, this.binary(precedence + 1, isEvaluated && !isSkipped), isEvaluated);
    }
  }

  private unary(isEvaluated: boolean): Value {
    const operator = this.syntax.peek();
    if (operator !== '-' && operator !== '+' && operator !== '~' && operator !== '!') return this.primary(isEvaluated);
    this.syntax.advance(operator);
    const value = this.nested('unary', isEvaluated);
    return this.syntax.unary(operator, value);
  }

  private nested(part: 'expression' | 'unary', isEvaluated: boolean): Value {
    if (++this.depth > LIMITS.expressionNesting)
      this.syntax.fail(`This expression nests more than ${LIMITS.expressionNesting} levels deep.`);
    try {
      return part === 'unary' ? this.unary(isEvaluated) : this.expression(isEvaluated);
    } finally {
      this.depth--;
    }
  }

  private accept(operator: string): boolean {
    const isNext = this.syntax.peek() === operator;
    if (isNext) this.syntax.advance(operator);
    return isNext;
  }
}

type Operation = (a: bigint, b: bigint) => bigint | boolean;
const OPERATIONS: Record<string, Operation> = {
  '||': (a, b) => a !== 0n || b !== 0n,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '<<': (a, b) => a << boundedShift(b),
  '>>': (a, b) => a >> boundedShift(b),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

const WIDEST_SHIFT = BigInt(2 * LIMITS.numberBits);

/** Any wider shift passes the limit on numbers too, and could take all memory. */
function boundedShift(bits: bigint): bigint {
  return bits > WIDEST_SHIFT ? WIDEST_SHIFT : bits < -WIDEST_SHIFT ? -WIDEST_SHIFT : bits;
}

/** On unbounded integers. Division rounds toward zero, and the caller rules out a zero divisor. */
export function applyBinary(operator: string, left: bigint, right: bigint): bigint {
  return BigInt(OPERATIONS[operator]?.(left, right) ?? 0n);
}

export function applyUnary(operator: string, value: bigint): bigint {
  if (operator === '!') return BigInt(value === 0n);
  return operator === '-' ? -value : operator === '~' ? ~value : value;
}
