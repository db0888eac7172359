/** math(EXPR), in 64 bits. */
import { checkNesting, misuse, refuse } from '../halt';
import type { Command } from '../interpreter';

/** From the loosest to the tightest. */
const LEVELS = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '%']];

function apply(operator: string, a: bigint, b: bigint): bigint {
  if (operator === '|') return a | b;
  if (operator === '^') return a ^ b;
  if (operator === '&') return a & b;
  if (operator === '<<') return a << (b & 63n);
  if (operator === '>>') return a >> (b & 63n);
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (b === 0n) refuse('divides by zero');
  return operator === '/' ? a / b : a % b;
}

function calculate(expression: string): bigint {
  // CMake passes over any other character, with a warning.
  const tokens = expression.match(/0[xX][\da-fA-F]+|\d+|<<|>>|[-+*/%|^&~()]/g) ?? [];
  const fail = (): never => refuse(`has a sum that CMake cannot work out: ${expression}`);
  let at = 0;
  function operand(depth: number): bigint {
    checkNesting(depth);
    const token = tokens[at++] ?? fail();
    if (token === '+') return operand(depth + 1);
    if (token === '-') return BigInt.asIntN(64, -operand(depth + 1));
    if (token === '~') return ~operand(depth + 1);
    if (token !== '(')
      return /^\d/.test(token) && token.length < 100 && BigInt(token) < 2n ** 63n ? BigInt(token) : fail();
    const value = sum(0, depth + 1);
    return tokens[at++] === ')' ? value : fail();
  }
  function sum(level: number, depth: number): bigint {
    const operators = LEVELS[level];
    if (!operators) return operand(depth);
    let value = sum(level + 1, depth);
    while (operators.includes(tokens[at] ?? ''))
      value = BigInt.asIntN(64, apply(tokens[at++] ?? '', value, sum(level + 1, depth)));
    return value;
  }
  const result = sum(0, 0);
  return at < tokens.length ? fail() : result;
}

export const math: Command = (args, cmake) => {
  const [mode, name = '', expression = '', , format] = args;
  cmake.budget.step(expression.length / 16);
  cmake.derive(name, args, () => {
    if (mode !== 'EXPR' || (args.length !== 3 && args.length !== 5)) misuse('math()');
    const value = calculate(expression);
    return format === 'HEXADECIMAL' ? `0x${BigInt.asUintN(64, value).toString(16)}` : String(value);
  });
};
