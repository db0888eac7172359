/** Most of a model's lists are empty, so they share this one. */
export const NONE: readonly never[] = [];

/** For a list that has one holder. `push` makes room for sixteen more, and a model has 80,000 lists of one or two. */
export function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list.length === 0) return [item];
  if (list.length < 16) return list.concat([item]);
  (list as Item[]).push(item);
  return list;
}
