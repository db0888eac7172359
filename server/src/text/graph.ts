/**
 * The strongly connected components that can be reached from `starts`, each after all that it depends on.
 * One with several items is a loop.
 */
export function components<Item>(starts: readonly Item[], next: (item: Item) => readonly Item[]): Item[][] {
  const result: Item[][] = [];
  const stack: Item[] = [];
  /** An item's place on the stack, and infinity once its component is complete. */
  const depths = new Map<Item, number>();
  // No recursion, since a chain may be as long as a file allows.
  const path = [{ depth: -1, lowest: -1, ahead: starts, passed: 0 }];
  for (let step; (step = path.at(-1));) {
    if (step.passed < step.ahead.length) {
      const item = step.ahead[step.passed++] as Item;
      const depth = depths.get(item) ?? stack.length;
      step.lowest = Math.min(step.lowest, depth);
      if (depths.has(item)) continue;
      stack.push(item);
      depths.set(item, depth);
      path.push({ depth, lowest: depth, ahead: next(item), passed: 0 });
      continue;
    }
    path.pop();
    const before = path.at(-1);
    if (before && step.lowest < step.depth) before.lowest = Math.min(before.lowest, step.lowest);
    else if (before) {
      const component = stack.splice(step.depth);
      for (const member of component) depths.set(member, Infinity);
      result.push(component);
    }
  }
  return result;
}
