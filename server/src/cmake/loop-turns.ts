/** The values that each form of foreach() gives its variables. */
import { misuse } from './halt';
import type { Interpreter } from './interpreter';
import { allItemsOf } from './lists';
import { markerIn } from './unknown';

interface Loop {
  readonly names: readonly string[];
  /** A value for each name. A turn with an unknown value stands for any number of turns. */
  readonly turns: Iterable<readonly (string | undefined)[]>;
}

function* range(bounds: readonly string[]): Generator<string[]> {
  const marker = markerIn(bounds);
  if (marker) {
    yield [marker];
    return;
  }
  const numbers = bounds.length > 3 ? [0] : bounds.map((bound) => parseInt(bound, 10));
  const [start = 0, stop = 0, given = 0] = numbers.length === 1 ? [0, ...numbers] : numbers;
  const step = given || (start > stop ? -1 : 1);
  if (numbers.some(Number.isNaN) || (stop - start) * step < 0) misuse('foreach(RANGE)');
  for (let value = start; step > 0 ? value <= stop : value >= stop; value += step) yield [String(value)];
}

function zip(variables: readonly string[], lists: readonly string[][]): Loop {
  if (variables.length !== 1 && variables.length !== lists.length) misuse('foreach(IN ZIP_LISTS)');
  const names = variables.length > 1 ? variables : lists.map((_, index) => `${variables[0]}_${index}`);
  function* turns(): Generator<(string | undefined)[]> {
    for (let index = 0; lists.some((list) => index < list.length); index++) {
      const values = lists.map((list) => list[index]);
      yield values;
      if (values.some((value) => markerIn(value))) return;
    }
  }
  return { names, turns: turns() };
}

export function turnsOf(args: readonly string[], cmake: Interpreter): Loop {
  const [name = misuse('foreach()'), form] = args;
  if (form === 'RANGE') return { names: [name], turns: range(args.slice(2)) };
  const start = args.indexOf('IN');
  if (start < 0) return { names: [name], turns: args.slice(1).map((item) => [item]) };
  const listOf = (variable: string): string[] => allItemsOf(cmake.get(variable));
  if (args[start + 1] === 'ZIP_LISTS') return zip(args.slice(0, start), args.slice(start + 2).map(listOf));
  if (start !== 1) misuse('foreach(IN)');
  let mode: string | undefined;
  const items = args.slice(2).flatMap((word) => {
    if (word !== 'LISTS' && word !== 'ITEMS')
      return mode === 'LISTS' ? listOf(word) : mode ? word : misuse('foreach(IN)');
    mode = word;
    return [];
  });
  return { names: [name], turns: items.map((item) => [item]) };
}
