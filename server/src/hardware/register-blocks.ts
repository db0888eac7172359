import type { Node } from '../devicetree/node';
import { memo } from '../text/memo';
import { isActive } from './activity';
import type { Region } from './memory';

/** Pairs of active peripherals that are one piece of hardware, such as the SPI and I2C faces of a serial block. */
export function sharedBlocks(regions: readonly Region[]): [Region, Region][] {
  const byAddress = new Map<bigint, Region[]>();
  const pairs: [Region, Region][] = [];
  for (const region of regions) {
    const { node, kind, address } = region;
    if (kind !== 'registers' || address === undefined || !isActive(node) || !isOptional(node)) continue;
    const earlier = memo(byAddress, address, () => []);
    const rival = earlier.find((each) => !node.ancestors.includes(each.node) && areAlternatives(each.node, node));
    if (rival) pairs.push([rival, region]);
    earlier.push(region);
  }
  return pairs;
}

/** What is always there, such as a clock and a reset controller in one block, is made to live together. */
function isOptional(node: Node): boolean {
  return node.properties.get('status')?.history.some(({ string }) => string === 'disabled') === true;
}

/** Ports of one kind often share a block, and functions that merely lie in one have interrupts of their own. */
function areAlternatives(a: Node, b: Node): boolean {
  const [first, second] = [a, b].map((node) => node.properties.get('interrupts')?.numbers?.[0]);
  return first === second && a.compatibles[0] !== b.compatibles[0];
}
