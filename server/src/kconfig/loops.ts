import { components } from '../text/graph';
import { memo } from '../text/memo';
import { mentionsIn, type Expression } from './expression';
import type { Choice, KconfigSymbol } from './model';

type Item = KconfigSymbol | Choice;

/** The groups of symbols that depend on each other, among those that can be reached from `starts`. */
export function loopsFrom(starts: readonly KconfigSymbol[]): KconfigSymbol[][] {
  const edges = new Map<Item, Item[]>();
  const next = (item: Item): Item[] => memo(edges, item, () => inputsOf(item));
  return components<Item>(starts, next)
    .filter(([first, ...others]) => first && (others.length > 0 || next(first).includes(first)))
    .map((members) => members.filter((each) => each.kind === 'symbol'));
}

function inputsOf(item: Item): Item[] {
  const found = new Set<Item>();
  for (const expression of expressionsOf(item)) mentionsIn(expression, found);
  if (item.kind === 'symbol') return [...found];
  // Which member is chosen depends on whether each of them is shown.
  for (const member of item.members) for (const each of inputsOf(member)) if (each !== item) found.add(each);
  return [...found];
}

function expressionsOf(item: Item): Expression[] {
  const shared = [
    ...item.entries.flatMap((entry) => (entry.prompt === undefined ? [] : entry.visibility)),
    ...item.defaults.map(({ condition }) => condition),
  ];
  if (item.kind === 'choice') return shared;
  return [
    ...shared,
    ...(item.dependencies ? [item.dependencies] : []),
    ...item.defaults.map(({ value }) => value),
    ...item.ranges.flatMap(({ low, high, condition }) => [low, high, condition]),
    ...[...item.selectedBy, ...item.impliedBy].flatMap(({ by, condition }) => [by, condition]),
  ];
}
