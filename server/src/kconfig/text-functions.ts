import { parseNumber, spellNumber } from './numbers';

/** Nothing for arguments that Zephyr's function would fail on. */
export type TextFunction = (args: readonly string[]) => string | undefined;

type Fold = (a: bigint, b: bigint) => bigint | undefined;
const FOLDS: Record<string, Fold> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? undefined : a / b),
  mod: (a, b) => (b === 0n ? undefined : ((a % b) + b) % b),
  max: (a, b) => (a > b ? a : b),
  min: (a, b) => (a < b ? a : b),
};

/** An argument may itself be a list, since that is what `inc` and `dec` return. */
function arithmetic(base: 10 | 16, apply: (numbers: bigint[]) => (bigint | undefined)[]): TextFunction {
  return (args) => {
    const numbers = args.flatMap((each) => each.split(',')).map((each) => parseNumber(each, 0));
    const results = numbers.length > 0 && numbers.every((each) => each !== undefined) ? apply(numbers) : [undefined];
    return results.every((each) => each !== undefined)
      ? results.map((each) => spellNumber(each, base)).join(',')
      : undefined;
  };
}

export function asIdentifier(text: string): string {
  return text.replace(/\W/g, '_').toUpperCase();
}

/** Zephyr's functions that need no devicetree. */
export function textFunctions(shields: readonly string[]): Map<string, TextFunction> {
  const functions = new Map<string, TextFunction>([
    ['normalize_upper', ([text = '']) => asIdentifier(text)],
    [
      'substring',
      ([text = '', start, stop]) => text.slice(Number(start), stop === undefined ? undefined : Number(stop)),
    ],
    ['shields_list_contains', ([shield = '']) => (shields.includes(shield) ? 'y' : 'n')],
    ['info', () => ''],
  ]);
  for (const [suffix, base] of [
    ['', 10],
    ['_hex', 16],
  ] as const) {
    functions.set(
      `inc${suffix}`,
      arithmetic(base, (numbers) => numbers.map((each) => each + 1n)),
    );
    functions.set(
      `dec${suffix}`,
      arithmetic(base, (numbers) => numbers.map((each) => each - 1n)),
    );
    for (const [name, fold] of Object.entries(FOLDS)) {
      const step = (sum: bigint | undefined, next: bigint): bigint | undefined =>
        sum === undefined ? undefined : fold(sum, next);
      functions.set(
        name + suffix,
        arithmetic(base, ([first, ...rest]) => [rest.reduce(step, first)]),
      );
    }
  }
  return functions;
}
