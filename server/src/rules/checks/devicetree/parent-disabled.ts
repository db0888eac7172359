/** Reports a device that is enabled on a bus that is disabled. */
import type { Node } from '../../../devicetree/node';
import { listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { enabling } from '../../fixes/authored';
import { setStatus } from '../../fixes/node-edits';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { devicesOn, idleBlock, isDisabled, canCheckStatus, ownStatus } from '../../status';

export const parentDisabled: DevicetreeRule = {
  code: 'parent-disabled',
  explanation:
    'A device is enabled and its bus is not. Zephyr still builds its driver, which then fails with `__device_dts_ord_N` undeclared. ' +
    'Or another node is still enabled below a disabled one, and gets its driver.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const bus of nodes.all.filter((each) => canCheckStatus(context, each))) {
      if (!isDisabled(bus) || idleBlock(context, bus)) continue;
      const devices = devicesOn(context, bus);
      const [first] = devices;
      const disabledAt = ownStatus(context, bus);
      if (!first) continue;
      if (!disabledAt) {
        yield* devices.flatMap((device) => enabledOnDisabledBus(context, device, bus));
        continue;
      }
      const names = listOf(
        devices.map((device) => device.displayName),
        'and',
        4,
      );
      const isWanted = devices.some((device) => device.blocks.some((block) => context.isInOverlay(block.name.span)));
      yield {
        severity: 'warning',
        message: `${bus.displayName} is disabled, but ${names} on it ${devices.length > 1 ? 'are' : 'is'} still enabled.`,
        places: [disabledAt],
        node: bus,
        related: devices.flatMap((device) => related(device.nameSpans[0], `${device.displayName} is here`)),
        fixes: () => [setStatus(context, devices, 'disabled', !isWanted), enabling(context, [bus], false)],
      };
    }
  },
};

function enabledOnDisabledBus(context: Context, device: Node, bus: Node): Finding[] {
  const place = ownStatus(context, device) ?? device.nameSpans.find((span) => context.isInOverlay(span));
  if (!place) return [];
  return [
    {
      severity: 'warning',
      message: `${device.displayName} is enabled, but its bus ${bus.displayName} is disabled.`,
      places: [place],
      node: device,
      related: related(bus.properties.get('status')?.assignment.span, `${bus.displayName} is disabled here`),
      fixes: () => [enabling(context, [bus])],
    },
  ];
}
