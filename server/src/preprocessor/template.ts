import type { Token } from './lexer';

export interface Definition {
  /** Absent for an object-like macro. `...` is listed as `__VA_ARGS__`. */
  readonly parameters?: readonly string[];
  readonly isVariadic: boolean;
  readonly body: readonly Token[];
}

/** A part of a macro's body: its own tokens, a parameter, or `__VA_OPT__(...)`. */
export interface Step {
  readonly kind: 'text' | 'parameter' | 'optional';
  /** The first token as it is written, which for `#name` is the `#`. */
  readonly written: Token;
  readonly tokens: Token[];
  readonly parameter: number;
  readonly steps: readonly Step[];
  readonly isStringized: boolean;
  readonly followsPaste: boolean;
  precedesPaste: boolean;
}

/** Sorts out a body once, since a pin table calls one macro thousands of times. */
export function templateOf({ parameters, isVariadic, body }: Definition): readonly Step[] {
  const positions = new Map(parameters?.map((name, index) => [name, index]));
  const isOptional = (at: number): boolean =>
    isVariadic && body[at]?.text === '__VA_OPT__' && body[at + 1]?.text === '(';

  const read = (from: number, to: number, isOutermost: boolean): Step[] => {
    const steps: Step[] = [];
    let followsPaste = false;
    for (let at = from, written; at < to && (written = body[at]); at++) {
      const last = steps.at(-1);
      if (last && written.text === '##') {
        followsPaste = last.precedesPaste = true;
        continue;
      }
      // In assembler mode a `#` before anything else is plain text, which is how a macro can write #address-cells.
      const isStringized =
        written.text === '#' && (positions.has(body[at + 1]?.text ?? '') || (isOutermost && isOptional(at + 1)));
      if (isStringized) at++;
      const parameter = positions.get(body[at]?.text ?? '') ?? -1;
      const kind = parameter >= 0 ? 'parameter' : isOutermost && isOptional(at) ? 'optional' : 'text';
      if (kind === 'text' && last?.kind === 'text' && !followsPaste) {
        last.tokens.push(written);
        continue;
      }
      const inside = kind === 'optional' ? read(at + 2, (at = closingParenthesis(body, at + 1)), false) : [];
      const tokens = [at === 0 ? { ...written, gap: '' as const } : written];
      steps.push({ kind, written, tokens, parameter, steps: inside, isStringized, followsPaste, precedesPaste: false });
      followsPaste = false;
    }
    return steps;
  };
  return read(0, body.length, true);
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]?.text === '(') depth++;
    else if (tokens[index]?.text === ')' && --depth === 0) return index;
  }
  return tokens.length;
}
