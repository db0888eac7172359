/** Lists a topology's buses, with the addresses that are taken on each. */
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { addressesOn, reservationOf } from '../../hardware/bus-addresses';
import { routeOf, speaksI2c, type Bus } from '../../hardware/buses';
import type { Hardware } from '../../hardware/hardware';
import { busModeOf } from '../../hardware/i3c';
import type { BusAddress, TopologyBus } from './topology';

const ADDRESS_COUNT = 0x80;

export function busRows(hardware: Hardware): TopologyBus[] {
  return hardware.buses().map((bus) => ({
    controller: bus.controller.path,
    type: bus.type,
    upstream: bus.upstream?.bus.controller.path,
    mode: bus.type === 'i3c' ? busModeOf(bus.devices) : undefined,
    devices: bus.devices.map(({ path }) => path),
    addresses: speaksI2c(bus) ? gridOf(hardware, bus) : undefined,
  }));
}

/** The 7-bit addresses that are taken or reserved. */
function gridOf(hardware: Hardware, bus: Bus): BusAddress[] {
  const heard = routeOf(bus).flatMap(addressesOn);
  const clashing = hardware
    .addressClashes()
    .filter((pair) => pair.some((each) => each.bus.controller === bus.controller));
  const paths = (nodes: readonly Node[]): string[] => [...new Set(nodes.map(({ path }) => path))];
  return Array.from({ length: ADDRESS_COUNT }, (_, address) => address).flatMap((address): BusAddress[] => {
    const value = BigInt(address);
    const here = heard.filter((each) => each.value === value);
    const active = here.filter(({ node }) => isActive(node));
    const rivals = clashing.flat().filter((each) => each.value === value);
    const own = here.filter((each) => each.bus === bus);
    const row = (state: BusAddress['state'], holders: typeof here): BusAddress[] => [
      { address, state, devices: paths(holders.map(({ node }) => node)) },
    ];
    if (rivals.length > 0) return row('conflict', rivals);
    if (active.length > 0) return row(active.some((each) => each.bus === bus) ? 'used' : 'upstream', active);
    if (own.length > 0) return row('disabled', own);
    return reservationOf(bus, value) ? row('reserved', []) : [];
  });
}
