import { LIMITS } from '../text/limits';
import type { Span } from '../text/source';
import { Expander, type Expansion } from './expander';
import { applyBinary, applyUnary, ExpressionReader, type ExpressionSyntax } from './expression';
import { placeOf, type Token } from './lexer';
import { parseInteger, unescape } from './literals';

interface Integer {
  readonly value: bigint;
  readonly isUnsigned: boolean;
}

class BadCondition extends Error {}

function integer(value: bigint | boolean, isUnsigned = false): Integer {
  return { value: isUnsigned ? BigInt.asUintN(64, BigInt(value)) : BigInt.asIntN(64, BigInt(value)), isUnsigned };
}

/** Several characters are the bytes of one `int`. */
function characterValue(characters: string): bigint {
  return BigInt([...characters].reduce((value, each) => (value << 8) | (each.charCodeAt(0) & 0xff), 0));
}

/** The expression of an `#if` or `#elif`, in 64-bit arithmetic. */
export class Condition implements ExpressionSyntax<Integer> {
  private readonly expander: Expander;
  private token: Token | undefined;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly expansion: Expansion,
    private readonly hasInclude: (header: Token[]) => boolean,
  ) {
    this.expander = new Expander(expansion, tokens);
    this.advance();
  }

  /** One that cannot be read is reported, and counts as false. */
  holds(directive: Span): boolean {
    try {
      if (this.tokens.length > LIMITS.expandedTokens)
        this.fail(`This condition has more than ${LIMITS.expandedTokens} tokens.`);
      const value = new ExpressionReader(this).expression();
      if (this.token) this.fail(`Expected an operator before "${this.token.text}".`);
      return this.isTrue(value);
    } catch (error) {
      if (!(error instanceof BadCondition)) throw error;
      const span = this.token ? placeOf(this.token) : directive;
      // A function-like macro that a board's header defines reads as a name followed by "(".
      const unless = this.token?.text === '(' ? 'another-board' : undefined;
      this.expansion.problems.push({ message: error.message, span, losesStructure: true, unless });
      this.expander.isSuspended = true;
      while (this.token) this.advance();
      return false;
    }
  }

  peek(): string | undefined {
    return this.token?.text;
  }

  advance(): void {
    let item = this.expander.next();
    while (item?.kind === 'padding') item = this.expander.next();
    this.token = item;
  }

  operand(): Integer {
    const token = this.token ?? this.fail('This condition stops where a value is expected.');
    if (token.text === 'defined') return this.defined();
    if (token.text === '__has_include') return this.includeTest();
    const value = this.valueOf(token) ?? this.fail(`"${token.text}" cannot stand in a condition.`);
    this.advance();
    return value;
  }

  unary(operator: string, { value, isUnsigned }: Integer): Integer {
    return integer(applyUnary(operator, value), isUnsigned && operator !== '!');
  }

  binary(operator: string, left: Integer, right: Integer, isEvaluated: boolean): Integer {
    if (operator === '<<' || operator === '>>') {
      return integer(applyBinary(operator, left.value, right.value), left.isUnsigned);
    }
    if ((operator === '/' || operator === '%') && right.value === 0n) {
      return isEvaluated ? this.fail('This condition divides by zero.') : right;
    }
    const isUnsigned = left.isUnsigned || right.isUnsigned;
    const result = applyBinary(operator, integer(left.value, isUnsigned).value, integer(right.value, isUnsigned).value);
    return integer(result, isUnsigned && /^[-+*/%&|^]$/.test(operator));
  }

  choose(taken: Integer, other: Integer): Integer {
    return integer(taken.value, taken.isUnsigned || other.isUnsigned);
  }

  isTrue({ value }: Integer): boolean {
    return value !== 0n;
  }

  fail(message: string): never {
    throw new BadCondition(message);
  }

  private valueOf({ kind, text }: Token): Integer | undefined {
    if (kind === 'name') return integer(0n);
    if (kind === 'character') return integer(characterValue(unescape(text.slice(1, -1))));
    const digits = text.replace(/[uUlL]+$/, '');
    const value = /^0[bB][01]+$/.test(digits) ? BigInt(digits) : parseInteger(digits);
    return value === undefined ? undefined : integer(value, /u/i.test(text) || value >= 1n << 63n);
  }

  private defined(): Integer {
    this.expander.isSuspended = true;
    this.advance();
    const isParenthesized = this.peek() === '(';
    if (isParenthesized) this.advance();
    const name = this.token?.kind === 'name' ? this.token.text : this.fail('"defined" needs the name of a macro.');
    if (isParenthesized) this.advance();
    if (isParenthesized && this.peek() !== ')') this.fail('Expected ")" after the name.');
    this.expander.isSuspended = false;
    this.advance();
    return integer(name === '__has_include' || this.expansion.macros.get(name) !== undefined);
  }

  private includeTest(): Integer {
    const header: Token[] = [];
    for (this.advance(); this.token && this.peek() !== ')'; this.advance()) header.push(this.token);
    this.advance();
    return integer(this.hasInclude(header.slice(1)));
  }
}
