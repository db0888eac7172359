/** The warnings on unit addresses that the kernel's build leaves on. */
import type { Node } from '../../../devicetree/node';
import { hex } from '../../../text/phrases';
import { renameNode } from '../../fixes/rename-node';
import { related, type DevicetreeRule } from '../../rule';

export const dtcUnitAddress: DevicetreeRule = {
  code: 'unit-address',
  explanation:
    "Only the warnings that the kernel's build leaves on: leading zeros, and an address that differs from `reg` on I2C or SPI.",
  dialects: ['linux'],
  *check(context) {
    if (!context.hasFullTree) return;
    for (const bus of context.tree.nodes) {
      const isSerial = bus.children.length > 0 && isSerialBus(bus) && bus.cellCount('address') === 1;
      for (const node of hasOwnAddressFormat(bus) ? [] : bus.children) {
        const { unitAddress: written, name } = node;
        const reg = node.properties.get('reg');
        const first = isSerial && reg?.isBroken === false ? reg.numbers?.[0] : undefined;
        // Bit 30 says that the address is the controller's own.
        const right =
          first === undefined ? written?.replace(/^(0x)?(0+(?=[\da-f]))?/i, '') : (first & ~(1n << 30n)).toString(16);
        if (right === written || !right) continue;
        const rightName = `${name.split('@')[0]}@${right}`;
        yield {
          severity: 'warning',
          message:
            first === undefined
              ? `The address in a name has no 0x and no leading zeros: ${rightName}.`
              : node.blocks[0] && context.isUsers(node.blocks[0].name.span)
                ? `reg says ${hex(first)}, so this node should be named ${rightName}.`
                : `reg says ${hex(first)}, but the node is named ${name}. Delete it in your file, and define ${rightName}.`,
          node,
          places: [node.blocks[0]?.name.span, first === undefined ? undefined : reg?.valueSpan],
          related: first === undefined ? [] : related(reg?.valueSpan, 'reg is set here'),
          fixes: () => {
            const fix = renameNode(context, node, rightName);
            return [fix && { ...fix, isPreferred: fix.isPreferred && first === undefined }];
          },
        };
      }
    }
  },
};

/** dtc leaves the addresses on these to checks of their own, and the kernel's build turns off that of simple-bus. */
function hasOwnAddressFormat(bus: Node): boolean {
  return bus.compatibles.includes('simple-bus') || bus.properties.get('device_type')?.string === 'pci';
}

/** dtc knows these buses by their names. */
function isSerialBus(node: Node): boolean {
  const [name = ''] = node.name.split('@');
  if (name === 'spi') return !node.properties.has('spi-slave');
  return (
    name === 'i2c-bus' ||
    name === 'i2c-arb' ||
    (name === 'i2c' && !node.children.some((each) => each.name.startsWith('i2c-bus')))
  );
}
