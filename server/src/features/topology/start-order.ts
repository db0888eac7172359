/** Tells what must start before a device. */
import type { BoundTree } from '../../bindings/bound-tree';
import { dependenciesOf, ordinalsOf } from '../../bindings/dependencies';
import type { Node } from '../../devicetree/node';

/** The result gives all that a node depends on, directly or not, in the order of Zephyr's ordinals. */
export function startOrderOf(bound: BoundTree): (node: Node) => Node[] {
  const graph = dependenciesOf(bound);
  const ordinals = ordinalsOf(bound);
  return (node) => {
    const reached = new Set([node]);
    for (const each of reached) for (const { to } of graph.get(each) ?? []) reached.add(to);
    reached.delete(node);
    return [...reached].sort((a, b) => (ordinals.get(a) ?? 0) - (ordinals.get(b) ?? 0));
  };
}
