/** Reports an address that its bus does not allow. */
import type { Node } from '../../../devicetree/node';
import { isActive } from '../../../hardware/activity';
import { addressesOn, reservationOf, type BusAddress } from '../../../hardware/bus-addresses';
import { routeOf, speaksI2c } from '../../../hardware/buses';
import { hardwareOf } from '../../../hardware/hardware';
import { i3cIdentityOf } from '../../../hardware/i3c';
import { isEmulated, isPlaceholder } from '../../../hardware/placeholders';
import { byteHex } from '../../../hardware/units';
import { possibleFix, type Fix } from '../../../text/edit';
import type { Context } from '../../context';
import { renameNode } from '../../fixes/rename-node';
import type { Finding, DevicetreeRule } from '../../rule';
import { isFromSchemas } from '../schema/schema-violation';
import { canCompare, knowsBuses, placeOfValue } from './blame';

const LARGEST_TEN_BIT = 0x3ffn;

export const busAddress: DevicetreeRule = {
  code: 'bus-address',
  explanation:
    "An I2C or I3C address is reserved, or is the 8-bit form that some data sheets give; or an I3C device's `reg` has a provisioned ID or an LVR that cannot be.",
  givesWayTo: isFromSchemas,
  *check(context) {
    for (const bus of knowsBuses(context) ? hardwareOf(context.bound).addressedBuses().filter(speaksI2c) : []) {
      if (routeOf(bus).some(({ controller }) => isPlaceholder(controller) || isEmulated(controller))) continue;
      const findings = [
        ...addressesOn(bus).map((address) => ofAddress(context, address)),
        ...(bus.type === 'i3c' ? bus.devices.map((device) => ofIdentity(context, device)) : []),
      ];
      for (const finding of findings)
        if (finding?.node && isActive(finding.node) && canCompare(context, finding.node)) yield finding;
    }
  },
};

export function ofAddress(context: Context, address: BusAddress): Finding | undefined {
  const { node, property } = address;
  // Linux lets a device have a reserved I2C address, and marks 10-bit ones and its own by the top bits.
  if (
    context.dialect === 'linux' &&
    address.bus.type === 'i2c' &&
    (address.value < 0x80n || address.value >= 1n << 30n)
  )
    return undefined;
  const message = complaintAbout(address);
  if (message === undefined) return undefined;
  return {
    severity: 'warning',
    message,
    places: [placeOfValue(context, property, address.bus.type === 'i3c' ? property.cells?.[0]?.span : undefined)],
    node,
    fixes: () => [shiftFix(context, address)],
  };
}

function complaintAbout({ bus, value }: BusAddress): string | undefined {
  const [written, shifted] = [byteHex(value), byteHex(value >> 1n)];
  if (value > 0x7fn && value <= 0xffn)
    return `${written} does not fit in 7 bits. If it is a data sheet's address with the read/write bit, write ${shifted}.`;
  if (value > 0xffn && bus.type === 'i3c') return `${written} does not fit in 7 bits, and I3C has no 10-bit addresses.`;
  if (value > LARGEST_TEN_BIT) return `${written} is no I2C address: those have 7 bits, or 10.`;
  switch (reservationOf(bus, value)) {
    case 'broadcast':
      return `${written} is I3C's broadcast address, which no device may have.`;
    case 'near-broadcast':
      return `${written} is reserved on an I3C bus, being one bit away from the broadcast address 0x7e.`;
    case 'i2c':
      return value > 0x07n
        ? `${written} is reserved on I2C, where devices have 0x08 to 0x77. If it includes the read/write bit, write ${shifted}.`
        : `${written} is reserved on ${bus.type.toUpperCase()}, where devices' addresses start at 0x08.`;
    default:
      return undefined;
  }
}

/** Not preferred, since it may be a 10-bit address. */
function shiftFix(context: Context, { bus, node, property, value }: BusAddress): Fix | undefined {
  const [cell] = property.cells ?? [];
  if (!cell || bus.type !== 'i2c' || value < 0x78n || value > 0xffn) return undefined;
  const text = byteHex(value >> 1n);
  const renaming = renameNode(context, node, `${node.name.split('@')[0]}@${(value >> 1n).toString(16)}`)?.edits ?? [];
  const edits = renaming.every(({ span }) => context.isUsers(span) && span.macro === undefined) ? renaming : [];
  return possibleFix(`Change the address to ${text}`, ...edits, { span: cell.span, text });
}

function ofIdentity(context: Context, node: Node): Finding | undefined {
  const identity = i3cIdentityOf(node);
  const reg = node.properties.get('reg');
  if (!identity || !reg || reg.isBroken) return undefined;
  const at = (cell: number, message: string): Finding => ({
    severity: 'warning',
    message,
    places: [placeOfValue(context, reg, reg.cells?.[cell]?.span)],
    node,
  });
  if (identity.kind === 'i3c')
    return identity.provisionedId >> 48n === 0n
      ? undefined
      : at(1, 'A provisioned ID has 48 bits, so the second cell of reg holds only its top 16.');
  if (identity.staticAddress === 0n)
    return at(
      0,
      `A second cell of 0 makes ${node.displayName} an I2C device, which needs an address. An I3C device has its provisioned ID there.`,
    );
  return identity.busMode && identity.lvr <= 0xffn
    ? undefined
    : at(
        2,
        `${byteHex(identity.lvr)} is no LVR: it has 8 bits, of which the top three are 0, 1 or 2. An I3C device needs a second cell other than 0.`,
      );
}
