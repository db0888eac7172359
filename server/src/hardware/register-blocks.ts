/** Finds the peripherals that share one block of registers. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import { memo } from '../text/memo';
import { isActive } from './activity';
import { regionAt } from './memory';
import { Sieve } from '../devicetree/sieve';

/** Two active peripherals that are one piece of hardware, such as the SPI and I2C faces of a serial block. */
interface SharedBlock {
  readonly faces: readonly [Node, Node];
  readonly address: bigint;
}

/** What is always there, such as a clock and a reset controller in one block, is made to live together. */
const switchedOn = new Sieve(({ properties }) => {
  const status = properties.get('status');
  return (
    !!status?.overrides && status.string !== 'disabled' && status.history.some(({ string }) => string === 'disabled')
  );
});

export function sharedBlocksOf(bound: BoundTree): SharedBlock[] {
  // Functions that merely lie in one block have interrupts of their own.
  const byInterrupt = new Map<bigint | undefined, Node[]>();
  for (const node of switchedOn.nodesIn(bound.tree).filter(isActive))
    memo(byInterrupt, node.properties.get('interrupts')?.numbers?.[0], () => []).push(node);
  return [...byInterrupt.values()].flatMap((nodes) => (nodes.length > 1 ? sharedAmong(bound, nodes) : []));
}

function sharedAmong(bound: BoundTree, nodes: readonly Node[]): SharedBlock[] {
  const byAddress = new Map<bigint, Node[]>();
  const shared: SharedBlock[] = [];
  for (const node of nodes) {
    const { kind, address } = regionAt(bound, node) ?? {};
    if (kind !== 'registers' || address === undefined) continue;
    const earlier = memo(byAddress, address, () => []);
    // Ports of one kind often share a block.
    const rival = earlier.find((each) => each.compatibles[0] !== node.compatibles[0] && !node.ancestors.includes(each));
    if (rival) shared.push({ faces: [rival, node], address });
    earlier.push(node);
  }
  return shared;
}
