/** Which nodes Zephyr takes to depend on which, and the order that it makes of that. */
import { translate, unitAddressValue } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { components } from '../text/graph';
import { memo } from '../text/memo';
import type { Binding } from './binding';
import { hasType, type BoundTree } from './bound-tree';
import type { TreeChange } from './tree-change';

/** `from` must start after `to`. There is no property where `to` is its parent. */
interface Dependency {
  readonly from: Node;
  readonly to: Node;
  readonly property?: Property;
}

/** What Zephyr takes each node to depend on. */
export function dependenciesOf(bound: BoundTree): Map<Node, Dependency[]> {
  const graph = new Map<Node, Dependency[]>(bound.tree.nodes.map((node) => [node, []]));
  for (const node of bound.tree.nodes)
    for (const dependency of dependenciesStatedBy(bound, node)) graph.get(dependency.from)?.push(dependency);
  return graph;
}

const withoutLoops = new WeakSet<BoundTree>();

/** A loop that is new must take a step that is new, so after an edit the search starts only from those. */
export function mayHaveLoop(bound: BoundTree, change: TreeChange | undefined): boolean {
  if ([...bound.loaded.values()].some((bindings) => bindings.some(reversesAny))) return true;
  const nextIn = (tree: BoundTree, node: Node): Node[] => dependenciesStatedBy(tree, node).map(({ to }) => to);
  let starts: readonly Node[] | undefined;
  if (change && withoutLoops.has(change.before)) {
    const { before, affected } = change;
    starts = [...new Set([...affected].flatMap((node) => [node, ...node.ancestors]))].filter((node) => {
      const old = before.tree.atPath(node.path);
      const known = new Set(old?.isInTree ? nextIn(before, old).map(({ path }) => path) : []);
      return node.isInTree && nextIn(bound, node).some(({ path }) => !known.has(path));
    });
  }
  if (components(starts ?? bound.tree.nodes, (node) => nextIn(bound, node)).some((members) => members.length > 1))
    return true;
  withoutLoops.add(bound);
  return false;
}

const reversing = new WeakMap<Binding, boolean>();

function reversesAny(binding: Binding): boolean {
  return memo(
    reversing,
    binding,
    () =>
      [...binding.properties.values()].some((spec) => spec.dependencyMode === 'reverse') ||
      (binding.child !== undefined && reversesAny(binding.child)),
  );
}

/** They lead from the node, unless its binding reverses them. */
function dependenciesStatedBy(bound: BoundTree, node: Node): Dependency[] {
  const found: Dependency[] = node.parent ? [{ from: node, to: node.parent }] : [];
  // A node also depends on what the children of its child-binding refer to.
  const addFor = (holder: Node): void => {
    for (const [property, to] of referencesOf(bound, holder)) {
      if (to === node || !bound.tree.has(to)) continue;
      const mode = dependencyModeOf(bound, holder, property);
      if (mode === 'reverse') found.push({ from: to, to: node, property });
      else if (mode === 'normal' || (mode === 'child-ignore' && !to.ancestors.includes(node)))
        found.push({ from: node, to, property });
    }
    if (!bound.bindingOf(holder)?.child || !bound.follows('inheritsChildDependencies')) return;
    for (const child of holder.children) {
      if (!child.properties.has('compatible') || !bound.specsOf(child).has('compatible')) addFor(child);
    }
  };
  addFor(node);
  return found;
}

function dependencyModeOf(bound: BoundTree, holder: Node, { name }: Property): string {
  const stated = bound.specsOf(holder).get(name)?.dependencyMode;
  return stated ?? (name === 'phy-handle' && bound.follows('childPhys') ? 'child-ignore' : 'normal');
}

function referencesOf(bound: BoundTree, node: Node): [Property, Node][] {
  const found: [Property, Node | undefined][] = [];
  for (const property of bound.propertiesOf(node).values()) {
    const spec = property.references.length > 0 ? bound.specsOf(node).get(property.name) : undefined;
    if ((spec?.type !== 'phandle' && spec?.type !== 'phandles') || !hasType(property, spec)) continue;
    for (const reference of property.references) found.push([property, bound.tree.resolve(reference)]);
  }
  for (const { property, entries } of bound.specifierListsOf(node)) {
    for (const entry of entries) found.push([property, entry?.target?.controller]);
  }
  return found.filter((each): each is [Property, Node] => each[1] !== undefined && !each[0].name.endsWith('-map'));
}

/** The nodes that nothing depends on, which is where Zephyr starts numbering from. */
export function leavesOf(graph: ReadonlyMap<Node, readonly Dependency[]>): Node[] {
  const needed = new Set([...graph.values()].flat().map((dependency) => dependency.to));
  return [...graph.keys()].filter((node) => !needed.has(node));
}

/** The N of `__device_dts_ord_N`. Nodes in a loop have none. */
export function ordinalsOf(bound: BoundTree): Map<Node, number> {
  const graph = dependenciesOf(bound);
  const keys = new Map(bound.tree.nodes.map((node) => [node, sortKey(bound, node)]));
  const sorted = (nodes: Node[]): Node[] => nodes.sort((a, b) => compareKeys(keys.get(a) ?? [], keys.get(b) ?? []));
  const ordered = components(sorted(leavesOf(graph)), (node) => sorted(graph.get(node)?.map(({ to }) => to) ?? []));
  return new Map(
    ordered.flatMap((members) => (members.length === 1 ? members : [])).map((node, index) => [node, index]),
  );
}

function sortKey(bound: BoundTree, node: Node): (string | bigint)[] {
  const address = bound.busTypesOf(node).includes('pcie') ? undefined : unitAddressValue(node);
  const parentPath = node.parent?.path ?? '/';
  if (address === undefined) return [parentPath, node.name, -1n];
  return [parentPath, node.name.slice(0, node.name.lastIndexOf('@')), translate(address, node)];
}

function compareKeys(a: readonly (string | bigint)[], b: readonly (string | bigint)[]): number {
  const index = a.findIndex((part, at) => part !== b[at]);
  return index < 0 ? 0 : (a[index] ?? '') < (b[index] ?? '') ? -1 : 1;
}
