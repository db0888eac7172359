/**
 * The strongly connected components that can be reached from `starts`, each after all that it depends on.
 * One with several items is a loop.
 */
export function components<Item>(starts: readonly Item[], next: (item: Item) => readonly Item[]): Item[][] {
  const result: Item[][] = [];
  const stack: Item[] = [];
  /** A item's place on the stack, and infinity once its component is complete. */
  const depths = new Map<Item, number>();
  const visit = (item: Item): number => {
    const known = depths.get(item);
    if (known !== undefined) return known;
    const depth = stack.push(item) - 1;
    depths.set(item, depth);
    const lowest = next(item).reduce((least, each) => Math.min(least, visit(each)), depth);
    if (lowest < depth) return lowest;
    const component = stack.splice(depth);
    for (const member of component) depths.set(member, Infinity);
    result.push(component);
    return Infinity;
  };
  starts.forEach(visit);
  return result;
}
