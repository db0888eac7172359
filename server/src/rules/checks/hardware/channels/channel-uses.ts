/** Finds the entries of `pwms` or `io-channels` that the user wrote, and the nodes of a controller's channels. */
import type { Node } from '../../../../devicetree/node';
import type { Sieve } from '../../../../devicetree/sieve';
import type { Specifier } from '../../../../devicetree/specifiers';
import { isActive } from '../../../../hardware/activity';
import type { Context } from '../../../context';
import { canCheckStatus } from '../../../status';

export interface ChannelUse {
  readonly node: Node;
  readonly entry: Specifier;
  readonly controller: Node;
  readonly channel: number;
  readonly flags: number;
}

export function* channelUses(context: Context, users: Sieve, space: string): Generator<ChannelUse, void, void> {
  const { bound, tree } = context;
  for (const node of users.nodesIn(tree)) {
    const written = node.properties.get(`${space}s`);
    if (!written || !context.isUsers(written.valueSpan) || !isActive(node) || !canCheckStatus(context, node)) continue;
    const list = context.checkableListsOf(node).find(({ property }) => property === written);
    for (const entry of list && !list.problem && !list.slip ? list.entries : []) {
      if (!entry?.target) continue;
      const { controller, values } = entry.target;
      const names = bound.cellNamesOf(controller, space) ?? [];
      const channel = values[names.findIndex((name) => name === 'channel' || name === 'input')];
      if (channel === undefined || !controller.isEnabled || !canCheckStatus(context, controller)) continue;
      yield { node, entry, controller, channel: Number(channel), flags: Number(values[names.indexOf('flags')] ?? 0) };
    }
  }
}

/** Returns the children by their `reg`. Returns undefined when one of them has none that can be read. */
export function channelNodesOf(controller: Node): Map<number, Node> | undefined {
  const nodes = new Map<number, Node>();
  for (const child of controller.children) {
    const reg = child.properties.get('reg');
    if (reg?.number === undefined || reg.isBroken) return undefined;
    nodes.set(Number(reg.number), child);
  }
  return controller.blocks.some(({ hasGap }) => hasGap) ? undefined : nodes;
}
