/** Tells where the cursor stands in C code. */
import { callAt, type Argument, type Call } from '../../c/calls';
import { signatureOf } from '../../c/signatures';
import { codeAt } from '../../c/stretches';
import type { Token } from '../../preprocessor/lexer';
import { textOf, type Source, type Span } from '../../text/source';

/** This is where the cursor stands in C code. It is found from the text alone, so that most requests need no build. */
export interface Cursor {
  readonly offset: number;
  /** The span is empty where the cursor is on no word. */
  readonly word: Span;
  /** This is the word, with the arguments that follow it. */
  readonly expression: readonly Token[];
  /** The innermost of Zephyr's macros that has the word for a whole argument, or for part of a name there. */
  readonly within?: { readonly call: Call; readonly position: number };
  /** It is in the line that defines `DT_DRV_COMPAT`, after that name. */
  readonly isDriverCompatible: boolean;
}

export function cursorAt(source: Source, offset: number): Cursor | undefined {
  const stretch = codeAt(source, offset);
  if (!stretch) return undefined;
  const { tokens, directive } = stretch;
  const index = tokens.findIndex(({ kind, start, end }) => /^n/.test(kind) && start <= offset && offset <= end);
  const token = tokens[index];
  const [first] = tokens;
  const isDefine = directive?.text === 'define';
  // The name in a `#define` has no arguments, though a parenthesis may follow it.
  const next = (isDefine && index === 0 ? undefined : callAt(tokens, index)?.next) ?? index + 1;
  return {
    offset,
    word: source.span(token?.start ?? offset, token?.end ?? offset),
    expression: token ? tokens.slice(index, next) : [],
    within: argumentAt(tokens, offset),
    isDriverCompatible: isDefine && first?.text === 'DT_DRV_COMPAT' && offset > first.end,
  };
}

export function optionAt({ word }: Cursor): string | undefined {
  return /^CONFIG_(\w+)$/.exec(textOf(word))?.[1];
}

function argumentAt(tokens: readonly Token[], offset: number): Cursor['within'] {
  let depth = 0;
  for (let index = tokens.findLastIndex(({ end }) => end <= offset), token; (token = tokens[index]); index--) {
    if (token.text === ';') return undefined;
    if (token.text === ')') depth++;
    if (token.text !== '(' || depth-- > 0) continue;
    const call = signatureOf(tokens[index - 1]?.text ?? '') && callAt(tokens, index - 1);
    const holds = ({ opener }: Argument): boolean => opener.end <= offset;
    return call && { call, position: call.args.findLastIndex(holds) };
  }
  return undefined;
}
