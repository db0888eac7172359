/** Tells what must start before a device. */
import type { BoundTree } from '../../bindings/bound-tree';
import { dependenciesOf, ordinalsOf } from '../../bindings/dependencies';
import type { Node } from '../../devicetree/node';
import { programOfTree } from '../../program/programs';

/**
 * The result gives all that a node depends on, directly or not, in the order in which they start.
 * Until the drivers are read, that is the order of Zephyr's ordinals.
 */
export function startOrderOf(bound: BoundTree): (node: Node) => Node[] {
  const graph = dependenciesOf(bound);
  const ordinals = ordinalsOf(bound);
  const program = programOfTree(bound);
  return (node) => {
    const reached = new Set([node]);
    for (const each of reached) for (const { to } of graph.get(each) ?? []) reached.add(to);
    reached.delete(node);
    const byOrdinal = [...reached].sort((a, b) => (ordinals.get(a) ?? 0) - (ordinals.get(b) ?? 0));
    // A node with no device is never started, so it keeps its place.
    const started = byOrdinal.flatMap((each) => program?.devices.get(each) ?? []);
    started.sort((a, b) => Number(program?.startsBefore(b, a)) - Number(program?.startsBefore(a, b)));
    return byOrdinal.map((each) => (program?.devices.has(each) ? (started.shift()?.node ?? each) : each));
  };
}
