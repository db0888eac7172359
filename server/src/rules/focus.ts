/** Works out which nodes an edit can have affected, for the rules whose scope is a node's surroundings. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Address } from '../devicetree/draft';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import type { Tree } from '../devicetree/tree';

/** What one check of a whole tree leaves for the next. */
export interface Checked {
  readonly bound: BoundTree;
  /** The nodes that had a finding, or whose verdict rests on more than their surroundings. */
  readonly unsettled: ReadonlySet<Node>;
}

/**
 * The nodes that could have a finding, given that no other had one last time. A node's surroundings are its ancestors,
 * its children and what it refers to. Returns undefined when every node must be checked again.
 */
export function focusAfter({ bound: earlier, unsettled }: Checked, bound: BoundTree): Node[] | undefined {
  const [before, tree] = [earlier.tree, bound.tree];
  const hasUnplaced = before.unplacedNodes.length + tree.unplacedNodes.length > 0;
  if (hasUnplaced || before.hasUsedPhandleNumbers || !haveSameBindings(earlier, bound)) return undefined;

  // A layer's copy of a node keeps its address object.
  const former = new Map<Address, Node>();
  for (const node of before.nodes) former.set(node.draft.address, node);
  const changed = new Set<Node>();
  for (const node of tree.nodes) {
    const old = former.get(node.draft.address);
    if (!old || !areSame(old.properties, node.properties)) addWithDescendants(changed, node);
    else if (!unsettled.has(old) && !differsOtherwise(old, node)) continue;
    changed.add(node);
    if (node.parent) changed.add(node.parent);
  }
  withReferrers(changed, before, tree);
  return tree.nodes.filter((node) => changed.has(node));
}

function withReferrers(changed: Set<Node>, before: Tree, tree: Tree): Set<Node> {
  const referrers = new Set<Node>();
  for (let count = -1; count !== changed.size;) {
    count = changed.size;
    for (const { holder, property, reference } of tree.links) {
      const target = tree.resolve(reference);
      if (target && !changed.has(target) && target.draft.address === before.resolve(reference)?.draft.address) continue;
      const node = tree.nodeOf(holder);
      if (leadsOn(property)) addWithDescendants(changed, node);
      else referrers.add(node);
    }
  }
  for (const node of referrers) changed.add(node);
  return changed;
}

/** Other nodes reach their controllers through it. */
export function leadsOn({ name }: Property): boolean {
  return name === 'interrupt-parent' || name.endsWith('-map');
}

function addWithDescendants(nodes: Set<Node>, node: Node): void {
  nodes.add(node);
  for (const child of node.children) addWithDescendants(nodes, child);
}

function differsOtherwise(old: Node, node: Node): boolean {
  if (old.children.length !== node.children.length) return true;
  return old.blocks.length !== node.blocks.length || old.blocks.some((block, index) => block !== node.blocks[index]);
}

function areSame<Value>(a: ReadonlyMap<string, Value>, b: ReadonlyMap<string, Value>): boolean {
  return a === b || (a.size === b.size && [...a].every(([name, value]) => b.get(name) === value));
}

function haveSameBindings(a: BoundTree, b: BoundTree): boolean {
  if (a.loaded.size !== b.loaded.size) return false;
  return [...a.loaded].every(([compatible, bindings]) => {
    const others = b.loaded.get(compatible);
    return others?.length === bindings.length && bindings.every((binding, index) => binding === others[index]);
  });
}
