import { components } from '../text/graph';
import { memo } from '../text/memo';
import { and, mentionsIn, termsOf, type Expression } from './expression';
import type { Choice, KconfigSymbol } from './model';

type Item = KconfigSymbol | Choice;
/** Says which conditions make no link. */
type IsVoid = (condition: Expression) => boolean;

/** What can be reached from some symbols, by what each one's value rests on. */
export class DependencyGraph {
  private readonly links = new Map<Item, Item[]>();
  private readonly groups: Item[][];

  constructor(
    private readonly starts: readonly KconfigSymbol[],
    private readonly isVoid: IsVoid = () => false,
  ) {
    this.groups = components<Item>(starts, (item) => this.next(item));
  }

  /** The groups of symbols that depend on each other. */
  loops(): KconfigSymbol[][] {
    return this.groups
      .filter(([first, second]) => first && (second !== undefined || this.next(first).includes(first)))
      .map((members) => members.filter((each) => each.kind === 'symbol'));
  }

  /** The first of the starts that rests on a chain of more than `most` symbols. */
  endOfLongChain(most: number): KconfigSymbol | undefined {
    const lengths = new Map<Item, number>();
    for (const members of this.groups) {
      const below = members.flatMap((member) => this.next(member));
      const length = 1 + below.reduce((longest, each) => Math.max(longest, lengths.get(each) ?? 0), 0);
      for (const member of members) lengths.set(member, length);
    }
    return this.starts.find((symbol) => (lengths.get(symbol) ?? 0) > most);
  }

  private next(item: Item): Item[] {
    return memo(this.links, item, () => inputsOf(item, this.isVoid));
  }
}

function inputsOf(item: Item, isVoid: IsVoid): Item[] {
  if (item.kind === 'symbol' && item.isForeign) return [];
  const found = new Set<Item>();
  for (const expression of expressionsOf(item)) if (!isVoid(expression)) mentionsIn(expression, found);
  if (item.kind === 'symbol') return [...found];
  // Which member is chosen depends on whether each of them is shown.
  const allowed = new Set<Item>([item, ...item.members]);
  for (const member of item.members) {
    // Kconfiglib lets a member depend on a later one.
    allowed.delete(member);
    for (const each of inputsOf(member, isVoid)) if (!allowed.has(each)) found.add(each);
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
