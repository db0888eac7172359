import { Source, type Span } from '../text/source';
import { Lexer, type Token } from './lexer';
import type { Definition } from './macro';

export interface Invocation {
  readonly definition: Definition;
  readonly call: Span;
  readonly arguments: readonly (readonly Token[])[];
  /** The argument with its own macros expanded. */
  expanded(index: number): readonly Token[];
}

/** A macro's body with its arguments put in, and `#`, `##` and `__VA_OPT__` carried out. */
export function substitute(invocation: Invocation, body = invocation.definition.body): Token[] {
  const result: Token[] = [];
  /** Whether the operand before a `##` had any tokens. Pasting onto nothing gives the right-hand side. */
  let hasLeft = false;
  let owedGap: Token['gap'] = '';
  for (let index = 0; index < body.length;) {
    const isPasted = index > 0 && body[index]?.text === '##';
    if (isPasted) index++;
    const written = body[index];
    if (!written) break;
    const { tokens, next, isArgument } = readOperand(invocation, body, index, isPasted);
    index = next;

    const [first] = tokens;
    const left: Token | undefined = isPasted && hasLeft ? result.at(-1) : undefined;
    if (left?.text === ',' && isVariadicParameter(invocation.definition, written)) {
      // GNU C: `, ## __VA_ARGS__` drops the comma when no variable arguments were given.
      if (invocation.arguments.length < (invocation.definition.parameters?.length ?? 0)) result.pop();
      for (const token of tokens) result.push(token);
      continue;
    }
    hasLeft = first !== undefined || left !== undefined;
    if (!isPasted) owedGap ||= written.gap && ' ';
    if (!first) continue;
    const joined = left && paste(left, first, invocation.call);
    // After a paste that failed, only the token's own blank is left, not that of a parameter that it came through.
    const gap = left && isArgument && first.blankFrom === first.start ? '' : first.gap;
    if (joined) result[result.length - 1] = joined;
    else result.push({ ...first, gap: isPasted && (left || !isArgument) ? owedGap || gap : owedGap });
    owedGap = '';
    for (const token of tokens.slice(1)) result.push(token);
  }
  return result;
}

interface Operand {
  readonly tokens: readonly Token[];
  readonly next: number;
  readonly isArgument?: boolean;
}

function readOperand(invocation: Invocation, body: readonly Token[], index: number, isPasted: boolean): Operand {
  const { definition, call } = invocation;
  const token = body[index];
  if (!token) return { tokens: [], next: index + 1 };
  const parameterAt = (at: number): number => definition.parameters?.indexOf(body[at]?.text ?? '') ?? -1;

  // In assembler mode a `#` before anything else is plain text, which is how a macro can write #address-cells.
  if (token.text === '#' && parameterAt(index + 1) >= 0) {
    const text = stringize(invocation.arguments[parameterAt(index + 1)] ?? []);
    return { tokens: [{ ...token, kind: 'string', text, call }], next: index + 2 };
  }
  if (token.text === '__VA_OPT__' && definition.isVariadic && body[index + 1]?.text === '(') {
    const close = closingParenthesis(body, index + 1);
    const isUsed = invocation.expanded((definition.parameters?.length ?? 0) - 1).length > 0;
    return { tokens: isUsed ? substitute(invocation, body.slice(index + 2, close)) : [], next: close + 1 };
  }
  const parameter = parameterAt(index);
  if (parameter < 0) return { tokens: [{ ...token, call }], next: index + 1 };
  const isRaw = isPasted || body[index + 1]?.text === '##';
  const tokens = isRaw ? (invocation.arguments[parameter] ?? []) : invocation.expanded(parameter);
  return { tokens, next: index + 1, isArgument: true };
}

function isVariadicParameter(definition: Definition, token: Token): boolean {
  return definition.isVariadic && token.text === definition.parameters?.at(-1);
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]?.text === '(') depth++;
    else if (tokens[index]?.text === ')' && --depth === 0) return index;
  }
  return tokens.length;
}

function stringize(tokens: readonly Token[]): string {
  const pieces = tokens.map(({ kind, text, gap }, index) => {
    const isQuoted = kind === 'string' || kind === 'character';
    return (index > 0 && gap ? ' ' : '') + (isQuoted ? text.replace(/["\\]/g, '\\$&') : text);
  });
  return `"${pieces.join('')}"`;
}

/** Nothing when the two do not make one token. Assembler mode then leaves them side by side. */
function paste(left: Token, right: Token, call: Span): Token | undefined {
  const text = left.text + right.text;
  const token = new Lexer(new Source('', text)).next();
  return token?.text === text ? { ...left, kind: token.kind, text, call, isFrozen: false } : undefined;
}
