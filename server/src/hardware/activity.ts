import type { Node } from '../devicetree/node';

/** Whether the node can work: it and everything above it are enabled. */
export function isActive(node: Node): boolean {
  return node.isEnabled && (!node.parent || isActive(node.parent));
}
