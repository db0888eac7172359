/** Decides whether a fix may settle a conflict by disabling a node. */
import type { Node } from '../../../devicetree/node';
import type { Context } from '../../context';
import { devicesOn } from '../../status';
import { worksWith } from './pins/sharing';

/** A driver of LEDs or keys reads its children whatever their status, and the console is not to be lost by a click. */
export function canBeDisabled(context: Context, node: Node, wanted: Node): boolean {
  const { tree, bound } = context;
  const console = tree.atPath('/chosen')?.properties.get('zephyr,console');
  return (
    node !== wanted &&
    node.isEnabled &&
    node.compatibles.length > 0 &&
    devicesOn(context, node).length === 0 &&
    !worksWith(bound, wanted, node) &&
    (!console || tree.pathTarget(console) !== node)
  );
}
