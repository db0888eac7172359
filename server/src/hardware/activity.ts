/** Tells whether a node is at work, given the status of the nodes above it. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';

/** Whether the node can work: it and everything above it are enabled. */
export function isActive(node: Node): boolean {
  return node.isEnabled && (!node.parent || isActive(node.parent));
}

/**
 * Zephyr builds a driver for each enabled node, whatever its parent's status. One that is on no bus, such as a timer's
 * PWM output, needs only its parent's settings, and so runs below a parent that is disabled.
 */
export function runsByItself(bound: BoundTree, node: Node): boolean {
  const { isEnabled, properties, compatibles } = node;
  return !bound.schemas && isEnabled && properties.has('status') && compatibles.length > 0 && !bound.busOf(node);
}
