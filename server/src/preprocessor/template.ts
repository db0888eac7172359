import { spell, type Token } from './lexer';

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
  /** The same, with each run of tokens that are not names made one, where no `##` needs them apart. */
  fused: readonly Token[];
  weight: number;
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
      steps.push({
        kind,
        written,
        tokens,
        fused: tokens,
        weight: 0,
        parameter,
        steps: inside,
        isStringized,
        followsPaste,
        precedesPaste: false,
      });
      followsPaste = false;
    }
    for (const step of steps) {
      for (const { text } of step.tokens) step.weight += weightOf(text);
      if (isOutermost && step.tokens.length > 1 && !step.followsPaste && !step.precedesPaste)
        step.fused = fuse(step.tokens);
    }
    return steps;
  };
  return read(0, body.length, true);
}

/** Whether an argument is put in as it is written, without replacing its macros first. */
export function isRaw({ isStringized, followsPaste, precedesPaste }: Step): boolean {
  return isStringized || followsPaste || precedesPaste;
}

/** A long token counts as several against the limit, which so bounds the characters too. */
export function weightOf(text: string): number {
  return 1 + (text.length >> 4);
}

function fuse(tokens: readonly Token[]): Token[] {
  const fused: Token[] = [];
  for (let at = 0, first; (first = tokens[at]);) {
    const from = at++;
    while (first.kind !== 'name' && at < tokens.length && tokens[at]?.kind !== 'name') at++;
    const parts = at > from + 1 ? tokens.slice(from, at) : undefined;
    fused.push(parts ? { ...first, text: spell(parts), parts } : first);
  }
  return fused;
}

function closingParenthesis(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index]?.text === '(') depth++;
    else if (tokens[index]?.text === ')' && --depth === 0) return index;
  }
  return tokens.length;
}
