/** Reports two devices that have one address. */
import type { Node } from '../../../devicetree/node';
import { muxLeftConnected, provisionedIdClashes, type BusAddress } from '../../../hardware/bus-addresses';
import { routeOf, speaksI2c } from '../../../hardware/buses';
import { hardwareOf } from '../../../hardware/hardware';
import { isPlaceholder } from '../../../hardware/placeholders';
import { sharedBlocksOf } from '../../../hardware/register-blocks';
import { byteHex } from '../../../hardware/units';
import type { Fix } from '../../../text/edit';
import { hex } from '../../../text/phrases';
import type { Context } from '../../context';
import { addLines, setStatus } from '../../fixes/node-edits';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { isFromSchemas } from '../schema/schema-violation';
import { canBeDisabled } from './giving-way';
import { blame, knowsBuses, type Blame, type Party } from './blame';

export const addressConflict: DevicetreeRule = {
  code: 'address-conflict',
  explanation:
    'Two enabled devices have one address or chip select on a bus, muxes included; or two enabled peripherals are one block of registers. ' +
    'It is reported only when your files have a part in it.',
  givesWayTo: isFromSchemas,
  *check(context) {
    if (!knowsBuses(context)) return;
    const hardware = hardwareOf(context.bound);
    for (const pair of hardware.addressClashes()) {
      const involved = pair.flatMap(({ node, bus }) => [node, ...routeOf(bus).map(({ controller }) => controller)]);
      const blamed = involved.some(isPlaceholder) ? undefined : blame(context, pair);
      if (blamed) yield onBus(context, blamed);
    }
    for (const [a, b] of hardware.addressedBuses().flatMap(provisionedIdClashes)) {
      const blamed = blame(context, [byReg(a), byReg(b)]);
      if (!blamed) continue;
      const { own, other } = blamed;
      const message = `${own.node.displayName} has the provisioned ID of ${other.node.displayName}, so the controller cannot tell them apart. Give each its own instance ID, or its static address.`;
      yield finding(context, blamed, message);
    }
    // Linux's drivers share blocks of registers on purpose.
    for (const { faces, address } of context.dialect === 'zephyr' ? sharedBlocksOf(context.bound) : []) {
      const blamed = blame(context, [byReg(faces[0]), byReg(faces[1])]);
      if (!blamed) continue;
      const [own, other] = [blamed.own.node.displayName, blamed.other.node.displayName];
      const cure = canBeDisabled(context, blamed.other.node, blamed.own.node)
        ? `Disable ${other}, or use another instance.`
        : `${other} is in use, so take another instance.`;
      const message = `${own} and ${other} are one peripheral, at ${hex(address)}, and only one of them can work. ${cure}`;
      yield finding(context, blamed, message);
    }
  },
};

const byReg = (node: Node): Party => ({ node, property: node.properties.get('reg') });

function onBus(context: Context, blamed: Blame<BusAddress>): Finding {
  const { own, other } = blamed;
  const nameOf = ({ node, bus }: BusAddress): string =>
    own.node.displayName === other.node.displayName
      ? `${node.displayName} on ${bus.controller.displayName}`
      : node.displayName;
  const [name, rival] = [nameOf(own), nameOf(other)];
  const { controller, type } = own.bus;
  const isChipSelect = type.endsWith('spi');
  const what = isChipSelect
    ? `chip select ${own.value}`
    : `address ${speaksI2c(own.bus) ? byteHex(own.value) : own.value}`;
  const start = `${name} and ${rival} both have ${what}`;
  const mux = muxLeftConnected(context.bound, own.bus, other.bus);
  if (mux) {
    const message = `${start}, and ${mux.displayName} leaves its last channel connected. Add i2c-mux-idle-disconnect to it.`;
    const disconnect = (): Fix | undefined => {
      const edit = addLines(context, mux, ['i2c-mux-idle-disconnect;'], 'last');
      return edit && { title: `Add i2c-mux-idle-disconnect to ${mux.displayName}`, edits: [edit], isPreferred: true };
    };
    return { ...finding(context, blamed, message), fixes: () => [disconnect()] };
  }
  const between = [...routeOf(own.bus), ...routeOf(other.bus)].find(({ upstream }) => upstream)?.upstream?.mux;
  const where =
    own.bus === other.bus || !between
      ? ` on ${controller.displayName}`
      : `, and ${between.displayName} joins their buses`;
  const cure = isChipSelect ? 'Give each its own reg and cs-gpios entry' : 'Give one another address';
  return finding(context, blamed, `${start}${where}. ${cure}, or disable one.`);
}

function finding(context: Context, { own, other, span }: Blame<Party>, message: string): Finding {
  return {
    severity: 'warning',
    message,
    places: [span],
    node: own.node,
    related: related(other.property?.valueSpan, `${other.node.displayName} has it here`, other.node),
    fixes: () =>
      canBeDisabled(context, other.node, own.node) ? [setStatus(context, [other.node], 'disabled', false)] : [],
  };
}
