/** Picks the nodes that a topology shows. */
import type { BoundTree } from '../../bindings/bound-tree';
import type { Node } from '../../devicetree/node';
import type { Bus } from '../../hardware/buses';
import { hardwareOf } from '../../hardware/hardware';
import type { Region } from '../../hardware/memory';
import { isPartitioning, isPartitionTable } from '../../hardware/partitions';
import { linksOf } from './links';
import type { TopologyLink } from './topology';

/** A node that is worth showing, and what it is in the hardware. */
export interface ShownNode {
  readonly node: Node;
  /** The bus that it is a device on. */
  readonly on?: Bus;
  readonly controls?: Bus;
  readonly region?: Region;
  readonly links: readonly TopologyLink[];
}

/** They only group other nodes. */
const CONTAINERS = ['simple-bus', 'simple-mfd'];

/** Returns every device, `alsoShown`, and whatever those refer to, in the tree's order. */
export function shownNodesOf(bound: BoundTree, alsoShown: Iterable<Node>): Map<Node, ShownNode> {
  const hardware = hardwareOf(bound);
  const controllers = new Map(hardware.buses().map((bus) => [bus.controller, bus]));
  const devices = new Map(hardware.buses().flatMap((bus) => bus.devices.map((device) => [device, bus] as const)));
  const regions = new Map(hardware.regions().map((region) => [region.node, region]));
  const shown = new Set([
    ...bound.tree.nodes.filter((node) => isDevice(bound, node)),
    ...[controllers, devices, regions].flatMap((each) => [...each.keys()]),
    ...alsoShown,
  ]);
  const links = new Map<Node, TopologyLink[]>();
  for (const node of shown) {
    const own = linksOf(bound, node).flatMap((link) => {
      const target = bound.tree.atPath(link.target);
      if (target) shown.add(target);
      return target ? link : [];
    });
    links.set(node, own);
  }
  const shownAs = (node: Node): ShownNode => ({
    node,
    on: devices.get(node),
    controls: controllers.get(node),
    region: regions.get(node),
    links: links.get(node) ?? [],
  });
  return new Map(bound.tree.nodes.filter((node) => shown.has(node)).map((node) => [node, shownAs(node)]));
}

/** LEDs, buttons and regulators have no compatible of their own. */
function isDevice(bound: BoundTree, node: Node): boolean {
  const { compatibles, parent, properties } = node;
  if (!parent || isPartitioning(node) || isPartitionTable(parent)) return false;
  if (compatibles.length > 0) return !compatibles.every((each) => CONTAINERS.includes(each)) && node.name !== 'soc';
  if (properties.has('regulator-name') || parent.compatibles.some((each) => each.endsWith('-regulator'))) return true;
  return ['gpios', 'pwms', 'io-channels'].some((name) => properties.has(name)) && !!bound.bindingOf(node);
}
