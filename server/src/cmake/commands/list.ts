/** list(). What does not depend on the places of items keeps the known ones of a list that is partly unknown. */
import { checkSize, misuse, refuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { allItemsOf, joined } from '../lists';
import { nameOf } from '../paths';
import { Regex, storeMatch } from '../regex';
import { isKnown, markerIn } from '../unknown';
import { after } from './script';
import { inCase, integer, replacer, stripped } from './string';

function placeIn(items: readonly string[], index: string, room = 0): number {
  const place = integer(index, 'list()');
  if (place < -items.length || place >= items.length + room)
    refuse(`asks for item ${index} of a list of ${items.length}`);
  return place < 0 ? place + items.length : place;
}

/** Those that give a value. `args` stand between the list and the variable. */
function query(mode: string, items: readonly string[], args: readonly string[]): string {
  const [first = '', second = ''] = args;
  if (mode === 'LENGTH' && args.length === 0) return String(items.length);
  if (mode === 'FIND' && args.length === 1) return String(items.indexOf(first));
  if (mode === 'JOIN' && args.length === 1) return joined(items, first);
  if (mode === 'GET' && args.length > 0)
    return joined(
      args.map((index) => items[placeIn(items, index)] ?? ''),
      ';',
    );
  if (mode !== 'SUBLIST' || args.length !== 2) misuse(`list(${mode})`);
  if (items.length === 0) return '';
  const [start, length] = [placeIn(items, first), integer(second, 'list(SUBLIST)')];
  if (first.startsWith('-') || length < -1) misuse('list(SUBLIST)');
  return items.slice(start, length < 0 ? undefined : start + length).join(';');
}

function sorted(items: readonly string[], options: readonly string[]): string[] {
  const compare = after('COMPARE', options);
  const keyOf = (item: string): string => {
    const text = compare === 'FILE_BASENAME' ? nameOf(item) : item;
    const key = after('CASE', options) === 'INSENSITIVE' ? inCase('TOLOWER', text) : text;
    return compare === 'NATURAL' ? key.replace(/\d+/g, (digits) => digits.padStart(20, '0')) : key;
  };
  const sign = after('ORDER', options) === 'DESCENDING' ? -1 : 1;
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => sign * (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ item }) => item);
}

function selector(
  [kind, ...args]: readonly string[],
  items: readonly string[],
  cmake: Interpreter,
): (item: string, place: number) => boolean {
  if (kind === undefined) return () => true;
  if (kind === 'REGEX' && args.length === 1) {
    const regex = new Regex(args[0] ?? '', cmake.budget);
    return (item) => regex.find(item) !== undefined;
  }
  if (kind === 'AT' && args.length > 0) {
    const places = new Set(args.map((index) => placeIn(items, index)));
    return (_, place) => places.has(place);
  }
  if (kind !== 'FOR' || args.length < 2 || args.length > 3) misuse('list(TRANSFORM)');
  const [start = 0, stop = 0] = args.slice(0, 2).map((index) => placeIn(items, index));
  const step = integer(args[2] ?? '1', 'list(TRANSFORM)');
  if (step <= 0 || start > stop) misuse('list(TRANSFORM)');
  return (_, place) => place >= start && place <= stop && (place - start) % step === 0;
}

function transformed(
  items: readonly string[],
  [action = '', ...args]: readonly string[],
  cmake: Interpreter,
): string[] {
  const count = action === 'REPLACE' ? 2 : action.endsWith('PEND') ? 1 : 0;
  const [first = '', second = ''] = args;
  if (args.length < count || !/^(?:(?:AP|PRE)PEND|TO(?:LOW|UPP)ER|(?:GENEX_)?STRIP|REPLACE)$/.test(action))
    misuse('list(TRANSFORM)');
  const marker = markerIn(items);
  if (marker && (args[count] === 'AT' || args[count] === 'FOR')) return [marker];
  const replace = action === 'REPLACE' ? replacer(first, second, cmake) : undefined;
  const change = (item: string): string => {
    if (count === 1) return action === 'APPEND' ? item + first : first + item;
    return replace?.(item) ?? (action.startsWith('TO') ? inCase(action, item) : stripped(action, item, cmake));
  };
  const isSelected = selector(args.slice(count), items, cmake);
  let size = 0;
  return items.map((item, place) => {
    const changed = markerIn(item) ?? (isSelected(item, place) ? change(item) : item);
    checkSize((size += changed.length));
    return changed;
  });
}

/** Those that change the list. All of `args` are known. */
function edited(mode: string, items: string[], args: readonly string[], cmake: Interpreter): string[] {
  const marker = markerIn(items);
  const vague = (): string[] => items.map((item) => markerIn(item) ?? item);
  if (mode === 'REMOVE_ITEM') {
    const unwanted = new Set(args);
    return vague().filter((item) => !unwanted.has(item));
  }
  if (mode === 'FILTER') {
    if (args.length !== 3 || !/^(?:IN|EX)CLUDE$/.test(args[0] ?? '')) misuse('list(FILTER)');
    const isSelected = selector(args.slice(1), items, cmake);
    return vague().filter((item) => !isKnown(item) || isSelected(item, 0) === (args[0] === 'INCLUDE'));
  }
  if (mode === 'REVERSE') return vague().reverse();
  if (mode === 'REMOVE_DUPLICATES') {
    const seen = new Set<string>();
    const kept = vague().filter((item) => !isKnown(item) || (!seen.has(item) && seen.add(item)));
    // An unknown item may take the place of the last known one.
    return marker && isKnown(kept.at(-1) ?? '') ? [...kept, marker] : kept;
  }
  if (mode === 'TRANSFORM') return transformed(items, args, cmake);
  if (marker) return [marker];
  cmake.budget.step(items.length / 16);
  if (mode === 'SORT') return sorted(items, args);
  if (mode !== 'REMOVE_AT' || args.length === 0) misuse(`list(${mode})`);
  const places = new Set(args.map((index) => placeIn(items, index)));
  return items.filter((_, place) => !places.has(place));
}

function pop(isFront: boolean, name: string, outputs: readonly string[], cmake: Interpreter): void {
  const items = allItemsOf(cmake.get(name));
  const count = Math.max(1, outputs.length);
  const taken = isFront ? items.splice(0, count) : items.splice(-count).reverse();
  const firstUnknown = taken.findIndex((item) => !isKnown(item));
  const marker = markerIn(taken);
  outputs.forEach((output, index) => cmake.set(output, marker && index >= firstUnknown ? marker : taken[index]));
  if (taken.length > 0) cmake.set(name, marker ?? items.join(';'));
}

export const list: Command = ([mode = '', name = misuse('list()'), ...args], cmake) => {
  if (!isKnown(mode)) return cmake.taint([name, ...args], cmake.unknownIn(mode)?.what ?? '');
  if (mode === 'APPEND' || mode === 'PREPEND') {
    const [old, added] = [cmake.peek(name), args.join(';')];
    if (args.length > 0) cmake.set(name, !old ? added : mode === 'APPEND' ? `${old};${added}` : `${added};${old}`);
    return;
  }
  if (mode === 'POP_FRONT' || mode === 'POP_BACK') return pop(mode === 'POP_FRONT', name, args, cmake);
  const value = cmake.get(name);
  const items = allItemsOf(value);
  if (/^(?:LENGTH|FIND|JOIN|GET|SUBLIST)$/.test(mode)) {
    const output = args.pop() ?? misuse(`list(${mode})`);
    if (mode === 'GET' && value === undefined) return cmake.set(output, 'NOTFOUND');
    return cmake.derive(output, [value ?? '', ...args], () => query(mode, items, args));
  }
  if (mode === 'INSERT') {
    const [index = '', ...added] = args;
    if (added.length === 0) misuse('list(INSERT)');
    const place = index === '0' ? 0 : (markerIn(index, items) ?? placeIn(items, index, 1));
    return cmake.set(
      name,
      typeof place === 'string' ? place : [...items.slice(0, place), ...added, ...items.slice(place)].join(';'),
    );
  }
  const output = mode === 'TRANSFORM' && args.at(-2) === 'OUTPUT_VARIABLE' ? args.splice(-2)[1] : undefined;
  if (value === undefined && mode === 'TRANSFORM') return cmake.set(output ?? name, '');
  if (value === undefined && mode !== 'REMOVE_AT') return;
  cmake.derive(output ?? name, args, () => edited(mode, items, args, cmake).join(';'));
  const marker = markerIn(value, args);
  if (marker && mode === 'TRANSFORM' && args[0] === 'REPLACE') storeMatch(marker, cmake);
};
