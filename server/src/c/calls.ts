/** Splits a call in C into its name and its arguments. */
import type { Token } from '../preprocessor/lexer';
import { LIMITS } from '../text/limits';
import type { Span } from '../text/source';

export interface Argument {
  readonly tokens: readonly Token[];
  /** This is the `(` or `,` before it. */
  readonly opener: Token;
}

/** A name and its arguments, which may be a macro's or a function's. */
export interface Call {
  readonly name: Token;
  readonly args: readonly Argument[];
  /** This is the `)`, which is absent while the call is still being typed. */
  readonly closer?: Token;
  /** This is the index of the token after it. */
  readonly next: number;
}

/** Returns the call whose name is at `index`. A `;` ends one that was left open, unless it stands in braces. */
export function callAt(tokens: readonly Token[], index: number): Call | undefined {
  const name = tokens[index];
  let opener = tokens[index + 1];
  if (name?.kind !== 'name' || opener?.text !== '(') return undefined;
  const args: Argument[] = [];
  let [from, at, depth, braces] = [index + 2, index + 2, 0, 0];
  for (let token; (token = tokens[at]) && depth < LIMITS.nesting; at++) {
    const { text } = token;
    if (text === ';' && depth === 0 && braces === 0) break;
    if (depth === 0 && (text === ',' || text === ')')) {
      args.push({ tokens: tokens.slice(from, at), opener });
      if (text === ')') return { name, args, closer: token, next: at + 1 };
      [from, opener] = [at + 1, token];
    } else if (text === '(' || text === ')') depth += text === '(' ? 1 : -1;
    else if (text === '{' || text === '}') braces += text === '{' ? 1 : -1;
  }
  return { name, args: [...args, { tokens: tokens.slice(from, at), opener }], next: at };
}

/** Returns where the tokens are written out one after another, or undefined if a macro has put them together. */
export function spellingOf(tokens: readonly Token[]): Span | undefined {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || first.source !== last?.source) return undefined;
  const written = first.source.text.slice(first.start, last.end).replace(/\s+/g, '');
  return written === joined(tokens).replace(/\s+/g, '') ? first.source.span(first.start, last.end) : undefined;
}

export function joined(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join('');
}
