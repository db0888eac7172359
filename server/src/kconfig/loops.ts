import { components } from '../text/graph';
import { memo } from '../text/memo';
import { and, mentionsIn, termsOf, type Expression } from './expression';
import type { Choice, KconfigSymbol } from './model';

type Item = KconfigSymbol | Choice;
/** Says which conditions make no link. */
type IsVoid = (condition: Expression) => boolean;

/** The groups of symbols that depend on each other, among those that can be reached from `starts`. */
export function loopsFrom(starts: readonly KconfigSymbol[], isVoid: IsVoid = () => false): KconfigSymbol[][] {
  const edges = new Map<Item, Item[]>();
  const next = (item: Item): Item[] => memo(edges, item, () => inputsOf(item, isVoid));
  return components<Item>(starts, next)
    .filter(([first, ...others]) => first && (others.length > 0 || next(first).includes(first)))
    .map((members) => members.filter((each) => each.kind === 'symbol'));
}

function inputsOf(item: Item, isVoid: IsVoid): Item[] {
  if (item.kind === 'symbol' && item.isForeign) return [];
  const found = new Set<Item>();
  for (const expression of expressionsOf(item)) if (!isVoid(expression)) mentionsIn(expression, found);
  if (item.kind === 'symbol') return [...found];
  // Which member is chosen depends on whether each of them is shown.
  for (const [index, member] of item.members.entries()) {
    // Kconfiglib lets a member depend on a later one.
    const allowed: Item[] = [item, ...item.members.slice(index + 1)];
    for (const each of inputsOf(member, isVoid)) if (!allowed.includes(each)) found.add(each);
  }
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
    ...(item.dependencies ? termsOf(item.dependencies, 'or') : []),
    ...item.defaults.map(({ value }) => value),
    ...item.ranges.flatMap(({ low, high, condition }) => [low, high, condition]),
    ...[...item.selectedBy, ...item.impliedBy]
      .filter(({ by }) => !by.isForeign)
      .map(({ by, condition }) => and(by, condition)),
  ];
}
