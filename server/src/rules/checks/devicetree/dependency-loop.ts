import { dependenciesOf, leavesOf, mayHaveLoop } from '../../../bindings/dependencies';
import type { Node } from '../../../devicetree/node';
import { components } from '../../../text/graph';
import { listOf } from '../../../text/phrases';
import type { DevicetreeRule } from '../../rule';

export const dependencyLoop: DevicetreeRule = {
  code: 'dependency-loop',
  explanation:
    'Nodes depend on each other in a circle, so Zephyr cannot put them in an order. A node depends on its parent and on what it refers to.',
  dialects: ['zephyr'],
  *check(context) {
    if (!context.hasFullZephyrTree || !mayHaveLoop(context.bound, context.change)) return;
    const graph = dependenciesOf(context.bound);
    const next = (node: Node): Node[] => graph.get(node)?.map(({ to }) => to) ?? [];
    // Zephyr notices a loop only when some node outside it depends on it.
    const noticed = new Set(components(leavesOf(graph), next).flat());
    for (const loop of components(context.tree.nodes, next).filter(({ length }) => length > 1)) {
      const members = new Set(loop);
      const links = loop.flatMap((node) => graph.get(node) ?? []).filter(({ to }) => members.has(to));
      const isNoticed = loop.some((node) => noticed.has(node));
      const steps = links.map(
        ({ from, to, property }) =>
          `${from.displayName} ${property ? `has ${to.displayName} in ${property.name}` : `is inside ${to.displayName}`}`,
      );
      yield {
        severity: isNoticed ? 'error' : 'warning',
        message: `These nodes depend on each other in a circle: ${listOf([...new Set(steps)], 'and', 6)}.`,
        places: links.map(({ property }) => property?.valueSpan),
        node: loop[0],
      };
    }
  },
};
