import type { Node } from '../../devicetree/node';
import type { Context } from '../context';

/** Those by which the node, its children or its users are read. */
const STRUCTURAL = /^(compatible|reg|ranges|#.*-cells|interrupt-(controller|parent)|pinctrl-\d+)$/;

/** False where the build would stop without it. */
export function canLoseProperty({ bound }: Context, node: Node, name: string): boolean {
  const spec = bound.specsOf(node).get(name);
  const names = `${spec?.specifierSpace ?? name.slice(0, -1)}-names`;
  return !(spec?.isRequired && node.isEnabled) && !STRUCTURAL.test(name) && !node.properties.has(names);
}

/** False where something outside the node refers to it, or to one below it. */
export function canLoseNode({ tree }: Context, node: Node): boolean {
  const isInside = (each: Node | undefined): boolean => !!each && (each === node || isInside(each.parent));
  return !tree.links.some(
    ({ holder, reference }) => isInside(tree.resolve(reference)) && !isInside(tree.nodeOf(holder)),
  );
}
