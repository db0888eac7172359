/** Which nodes an edit can have affected, so that what was worked out for the others still holds. */
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { withDescendants, type Tree } from '../devicetree/tree';
import type { BoundTree } from './bound-tree';

export interface TreeChange {
  readonly before: BoundTree;
  /** The nodes that changed or whose surroundings did: their ancestors, their children and what they refer to. */
  readonly affected: ReadonlySet<Node>;
  /** The nodes of `before` that have changed or gone. */
  readonly former: readonly Node[];
}

/** Rules and Kconfig ask about the same edit. */
const lastAsked = new WeakMap<BoundTree, { readonly after: BoundTree; readonly change: TreeChange }>();

/** Returns undefined when any node may have been affected. */
export function changeBetween(before: BoundTree, after: BoundTree): TreeChange | undefined {
  const hasUnplaced = before.tree.unplacedNodes.length + after.tree.unplacedNodes.length > 0;
  if (hasUnplaced || before.tree.hasUsedPhandleNumbers || after.schemas) return undefined;
  const last = lastAsked.get(before);
  if (last?.after === after) return last.change;
  if (!haveSameBindings(before, after)) return undefined;

  const affected = new Set<Node>();
  const former: Node[] = [];
  const dropsTheSame = after.tree.dropsTheSameAs(before.tree);
  const compare = (old: Node | undefined, node: Node): void => {
    if (!old || (old.draft !== node.draft && !areSame(old.properties, node.properties))) {
      if (old) withDescendants(old, former);
      for (const each of withDescendants(node)) affected.add(each);
      return void affected.add(node.parent ?? node);
    }
    let isChanged = !areSameItems(old.blocks, node.blocks);
    let shared = 0;
    node.draft.children.forEach((draft, name) => {
      const earlier = old.draft.children.get(name);
      if (earlier) shared++;
      if (earlier === draft && dropsTheSame) return;
      const was = earlier && before.tree.keeps(earlier) ? before.tree.nodeOf(earlier, old) : undefined;
      if (after.tree.keeps(draft)) compare(was, after.tree.nodeOf(draft, node));
      else if (was) withDescendants(was, former);
      isChanged ||= !was === after.tree.keeps(draft);
    });
    const gone =
      shared === old.draft.children.size ? [] : old.children.filter(({ name }) => !node.draft.children.has(name));
    for (const each of gone) withDescendants(each, former);
    if (!isChanged && gone.length === 0) return;
    former.push(old);
    affected.add(node).add(node.parent ?? node);
  };
  compare(before.tree.root, after.tree.root);
  addReferrers(affected, former, after.tree);
  const change = { before, affected, former };
  lastAsked.set(before, { after, change });
  return change;
}

function addReferrers(affected: Set<Node>, former: readonly Node[], tree: Tree): void {
  const referrers = new Set<Node>();
  for (let count = -1; count !== affected.size;) {
    count = affected.size;
    for (const { holder, property } of tree.linksThatMayLeadTo([...affected, ...former])) {
      const node = tree.nodeOf(holder);
      if (leadsOn(property)) for (const each of withDescendants(node)) affected.add(each);
      else referrers.add(node);
    }
  }
  for (const node of referrers) affected.add(node);
}

/** Whether other nodes reach their controllers through this property. */
export function leadsOn({ name }: Property): boolean {
  return name === 'interrupt-parent' || name.endsWith('-map');
}

function areSameItems<Item>(a: readonly Item[], b: readonly Item[] | undefined): boolean {
  return a.length === b?.length && a.every((item, index) => item === b[index]);
}

function areSame<Value>(a: ReadonlyMap<string, Value>, b: ReadonlyMap<string, Value>): boolean {
  return a.size === b.size && [...a].every(([name, value]) => b.get(name) === value);
}

function haveSameBindings(a: BoundTree, b: BoundTree): boolean {
  return (
    a.loaded.size === b.loaded.size && [...a.loaded].every(([name, each]) => areSameItems(each, b.loaded.get(name)))
  );
}
