// Keeps the many short lists of a Kconfig model small.
/** Most of a model's lists are empty, so they share this one. */
export const NONE: readonly never[] = [];

/** The list must have one holder. `push` makes room for sixteen more, and a model has 80,000 lists of one or two. */
export function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0] as Item, item];
  if (list.length < 16) return list.concat([item]);
  (list as Item[]).push(item);
  return list;
}
