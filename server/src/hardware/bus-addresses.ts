/** Finds the devices that answer to one address on a bus. */
import type { BoundTree } from '../bindings/bound-tree';
import { widthsBelow } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { memo } from '../text/memo';
import { isActive } from './activity';
import { routeOf, speaksI2c, type Bus } from './buses';
import { BROADCAST_ADDRESS, i3cIdentityOf, isNearBroadcast } from './i3c';

/** A number that picks one node on a bus: an I2C address, a chip select, a PHY's address. */
export interface BusAddress {
  readonly bus: Bus;
  readonly node: Node;
  readonly value: bigint;
  /** `reg`, or one that gives an I3C dynamic address. Its first cell is the number. */
  readonly property: Property;
}

type Reservation = 'i2c' | 'broadcast' | 'near-broadcast';

const IDLE_DISCONNECT = 'i2c-mux-idle-disconnect';
/** Devices at one address behind muxes are compared in pairs. Eight muxes of eight channels make 64. */
const MOST_NAMESAKES = 128;

/** Of disabled devices too. */
export function addressesOn(bus: Bus): BusAddress[] {
  const { controller, devices, type } = bus;
  const from = (node: Node, name: string): BusAddress[] => {
    const property = node.properties.get(name);
    const [value] = property?.isBroken ? [] : (property?.numbers ?? []);
    // On I3C, 0 stands for no address.
    return property && value !== undefined && (value !== 0n || type !== 'i3c') ? [{ bus, node, value, property }] : [];
  };
  if (type === 'i3c') {
    const ofDevice = (device: Node): BusAddress[] =>
      i3cIdentityOf(device) ? [...from(device, 'reg'), ...from(device, 'assigned-address')] : [];
    return [...from(controller, 'primary-controller-da'), ...devices.flatMap(ofDevice)];
  }
  const widths = widthsBelow(controller);
  return type !== 'can' && widths.address === 1 && widths.size === 0
    ? devices.flatMap((each) => from(each, 'reg'))
    : [];
}

/** Why no device may have this address. */
export function reservationOf({ type }: Bus, address: bigint): Reservation | undefined {
  if (type === 'i3c' && address === BROADCAST_ADDRESS) return 'broadcast';
  if (type === 'i3c' && isNearBroadcast(address)) return 'near-broadcast';
  return address < 0x08n || (type === 'i2c' && address >= 0x78n && address < 0x80n) ? 'i2c' : undefined;
}

/** Pairs of active nodes that would both answer. The one that comes later in the tree is second. */
export function addressClashes(bound: BoundTree, buses: readonly Bus[]): [BusAddress, BusAddress][] {
  const clashes: [BusAddress, BusAddress][] = [];
  const byRoot = new Map<Bus | undefined, Map<bigint, BusAddress[]>>();
  for (const bus of buses) {
    const byValue = memo(byRoot, routeOf(bus).at(-1), () => new Map<bigint, BusAddress[]>());
    for (const address of addressesOn(bus).filter(({ node }) => isActive(node))) {
      const earlier = memo(byValue, address.value, () => []);
      const rival = earlier.find((each) => each.node !== address.node && bothAnswer(bound, each, address));
      if (rival) clashes.push([rival, address]);
      if (earlier.length < MOST_NAMESAKES) earlier.push(address);
    }
  }
  return clashes;
}

/** Pairs of active I3C targets that dynamic address assignment could not tell apart. */
export function provisionedIdClashes({ type, devices }: Bus): [Node, Node][] {
  const holders = new Map<bigint, Node>();
  return (type === 'i3c' ? devices.filter(isActive) : []).flatMap((device): [Node, Node][] => {
    const identity = i3cIdentityOf(device);
    // A target with a static address is reached by that.
    if (identity?.kind !== 'i3c' || identity.staticAddress !== undefined) return [];
    const first = memo(holders, identity.provisionedId, () => device);
    return first === device ? [] : [[first, device]];
  });
}

/** Of two muxes on one bus, the one that leaves its last channel connected while the other is in use. */
export function muxLeftConnected(bound: BoundTree, a: Bus, b: Bus): Node | undefined {
  const branchOf = (own: Bus, other: Bus): Node | undefined =>
    routeOf(own).findLast((each) => !routeOf(other).includes(each))?.upstream?.mux;
  const [first, second] = [branchOf(a, b), branchOf(b, a)];
  if (!first || !second || first === second) return undefined;
  const staysConnected = ({ properties }: Node): boolean =>
    !properties.has(IDLE_DISCONNECT) && !properties.has('idle-state');
  return [first, second].find((mux) => bound.specsOf(mux).has(IDLE_DISCONNECT) && staysConnected(mux));
}

function bothAnswer(bound: BoundTree, a: BusAddress, b: BusAddress): boolean {
  // Two QSPI flashes may be driven side by side, as one of twice the width.
  if (a.bus.type === 'qspi') return false;
  if (speaksI2c(a.bus) && isOwnTarget(a.node) !== isOwnTarget(b.node)) return false;
  return routeOf(a.bus).includes(b.bus) || routeOf(b.bus).includes(a.bus) || !!muxLeftConnected(bound, a.bus, b.bus);
}

/** The controller itself answers as this device, and another node may be the client that talks to it. */
function isOwnTarget({ compatibles }: Node): boolean {
  return compatibles.some((each) => /^zephyr,i2c-(target|slave)-/.test(each));
}
