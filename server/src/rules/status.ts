import type { Node } from '../devicetree/node';
import type { Block } from '../devicetree/statements';
import { memo } from '../text/memo';
import type { Span } from '../text/source';
import type { Context } from './context';

const judged = new WeakMap<Context, Map<Node, boolean>>();

/** Whether the status rules may judge a node. A block that missed its node may have been the one to enable it. */
export function canCheckStatus(context: Context, node: Node): boolean {
  const verdicts = memo(judged, context, () => new Map<Node, boolean>());
  return memo(
    verdicts,
    node,
    () => context.tree.unplacedNodes.length === 0 && context.canCheck(node) && !hasUnreadStatus(context, node),
  );
}

function hasUnreadStatus(context: Context, node: Node): boolean {
  const isUsers = node.blocks.some((block) => context.isInOverlay(block.name.span));
  return isUsers && (node.properties.get('status')?.isBroken === true || context.mayBeMistyped(node, 'status'));
}

export function isDisabled(node: Node): boolean {
  return node.status === 'disabled';
}

/** The node's `status`, when the user's overlay is what set it. */
export function ownStatus(context: Context, node: Node): Span | undefined {
  const span = node.properties.get('status')?.assignment.span;
  return span && context.isInOverlay(span) ? span : undefined;
}

/** The block in which the user's overlay sets up a node that it leaves disabled. */
export function idleBlock(context: Context, node: Node): Block | undefined {
  // The driver of a child that is on no bus, such as a timer's counter, reads its parent's settings whatever their status.
  const servesChild = (child: Node): boolean =>
    child.isEnabled &&
    child.properties.has('status') &&
    context.bound.busOf(child) !== node &&
    child.compatibles.length > 0;
  if (!isDisabled(node) || ownStatus(context, node) || node.children.some(servesChild)) return undefined;
  const enabledChildren = new Set(node.children.flatMap((child) => (child.isEnabled ? child.name : [])));
  return node.blocks.findLast(
    ({ name, statements }) =>
      context.isInOverlay(name.span) &&
      statements.some(
        (each) =>
          // Code that takes over a peripheral with no driver, as a system timer does, still reads its interrupt here.
          (each.kind === 'assignment' && each.name.text !== 'interrupts') ||
          (each.kind === 'block' && enabledChildren.has(each.name.text)),
      ),
  );
}

/** The enabled devices that cannot work without this node. */
export function devicesOn({ bound }: Context, node: Node): Node[] {
  return node.children.filter(
    (child) => child.isEnabled && child.compatibles.length > 0 && bound.busOf(child) === node,
  );
}
