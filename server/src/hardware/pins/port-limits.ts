/** Reads how many pins a GPIO port has, and which of them are reserved. */
import type { BoundTree } from '../../bindings/bound-tree';
import { inGroups } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import { Sieve } from '../../devicetree/sieve';

/** Zephyr keeps a pin's number in one byte. */
const MOST_PINS = 256;

const ports = new Sieve(({ properties }) => properties.has('gpio-controller') && !properties.has('gpio-map'));

export function portsOf(tree: Tree): Node[] {
  return ports.nodesIn(tree);
}

/** `ngpios`, or its binding's default. */
export function pinCountOf(bound: BoundTree, port: Node): number | undefined {
  const written = port.properties.get('ngpios');
  const spec = bound.specsOf(port).get('ngpios');
  const count = written ? written.number : (spec?.const ?? spec?.default)?.[0];
  if (written?.isBroken || (typeof count !== 'bigint' && typeof count !== 'number')) return undefined;
  return Math.min(Number(count), MOST_PINS);
}

/** `gpio-reserved-ranges` has pairs of a first pin and a count. */
export function reservedPinsOf(port: Node): Set<number> {
  const reserved = new Set<number>();
  const ranges = port.properties.get('gpio-reserved-ranges');
  if (!ranges || ranges.isBroken) return reserved;
  for (const [first = 0, count = 0] of inGroups(ranges.numbers?.map(Number) ?? [], 2) ?? []) {
    for (let number = first; number < Math.min(first + count, MOST_PINS); number++) reserved.add(number);
  }
  return reserved;
}

export function lineNameOf(port: Node, number: number): string | undefined {
  const name = port.properties.get('gpio-line-names')?.strings?.[number];
  return name === '' ? undefined : name;
}
