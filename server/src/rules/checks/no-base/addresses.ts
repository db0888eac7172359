// Checks addresses as far as the file itself settles them. The base may add to any node, so nothing is reported as missing.
import { inGroups, translate, unitAddressValue } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { BusAddress } from '../../../hardware/bus-addresses';
import { isPlaceholder } from '../../../hardware/placeholders';
import { byteHex } from '../../../hardware/units';
import { memo } from '../../../text/memo';
import { countOf } from '../../../text/phrases';
import { textOf } from '../../../text/source';
import type { Context } from '../../context';
import { related, type CodedFinding } from '../../rule';
import { otherThanReg } from '../devicetree/unit-address';
import { ofAddress } from '../hardware/bus-address';
import { calledName, isParameter } from './fragments';

/** Linux marks a 10-bit I2C address, and the controller's own, by the top two bits. */
const WITHOUT_FLAGS = (1n << 30n) - 1n;

/** A controller that the base defines is known only by what the file calls it. */
function busTypeOf(node: Node): 'i2c' | 'spi' | undefined {
  const name = calledName(node).split('/').at(-1) ?? '';
  const isChannel = /mux|switch|bridge/.test(name) || node.children.some((child) => /^i2c\b/.test(child.name));
  if (isChannel || (node.cellCount('size') ?? 0) > 0) return undefined;
  // A device that has the bus in its label, such as spi_flash, has an address of one cell itself.
  if (node.properties.get('reg')?.cells?.length === 1 && !/^(i2c|spi)\b/.test(node.name)) return undefined;
  return /(^|_)(lp)?(i2c|twi)/.test(name) ? 'i2c' : /(^|_)(lp|ec|mc)?spi(\d|@|$)/.test(name) ? 'spi' : undefined;
}

/** The `reg` that stands in the block that names the node. A later one may be there to move the device. */
function ownReg({ properties, blocks: [first] }: Node): Property | undefined {
  const reg = properties.get('reg');
  const isOwn = reg && first && !first.reference && first.statements.includes(reg.assignment);
  return isOwn && !reg.isBroken && reg.numbers?.length ? reg : undefined;
}

export function* registerFindings(context: Context, node: Node): Generator<CodedFinding, void> {
  const { parent, unitAddress: written } = node;
  const reg = ownReg(node);
  if (!parent || !reg?.numbers || !reg.cells) return;
  const { numbers, cells } = reg;
  const [address, size] = [parent.cellCount('address'), parent.cellCount('size')];
  if (address !== undefined && size !== undefined && !inGroups(numbers, address + size)) {
    yield {
      code: 'cell-count',
      severity: context.dialect === 'zephyr' ? 'error' : 'warning',
      message: `reg has ${countOf(numbers.length, 'cell')}, but below ${calledName(parent)} each entry takes ${address + size}: ${address} for the address and ${size} for the size.`,
      places: [reg.valueSpan],
      node,
      related: related(parent.properties.get('#size-cells')?.valueSpan, 'The width is set here'),
    };
    return;
  }
  const value = unitAddressValue(node);
  // With no width stated, two cells are most likely an address and a size, and more could be anything.
  const width = address ?? (numbers.length <= 2 ? 1 : undefined);
  const [first = 0n, second = 0n] = numbers;
  if (value === undefined || (width !== 1 && width !== 2)) return;
  const joined = (first << 32n) | second;
  const given = width === 1 ? first : joined;
  if (value === given || (address === undefined && value === joined)) return;
  if (numbers.length > 1 && mayBeTranslated(node, parent, value, given)) return;
  const bus = numbers.length === 1 ? busTypeOf(parent) : undefined;
  if (context.dialect !== 'zephyr' && (bus ? value === (first & WITHOUT_FLAGS) : mayDiffer(context, node, given)))
    return;
  const cell = width === 1 ? cells[0] : undefined;
  const lacksPrefix = bus === 'i2c' && cell !== undefined && textOf(cell.span) === written;
  yield {
    ...otherThanReg(context, node, { named: value, given, cell, lacksPrefix }),
    code: 'unit-address',
    places: [node.blocks[0]?.name.span],
    node,
  };
}

/** Through `ranges`, which the base may have too, two numbers can be one address. */
function mayBeTranslated(node: Node, parent: Node, named: bigint, given: bigint): boolean {
  if (!parent.properties.has('ranges'))
    return node.isUnplaced && (!parent.parent || !parent.properties.has('#size-cells'));
  return node.isUnplaced || translate(named, node) === translate(given, node);
}

/** Off I2C and SPI, the kernel's build compares neither, ports and channels are numbered in decimal, and a parameter's default may be a stand-in. */
function mayDiffer(context: Context, node: Node, given: bigint): boolean {
  return (
    context.snapshot.plan.kernel !== undefined ||
    node.unitAddress === String(given) ||
    isParameter(context, node, 'reg')
  );
}

/** The devices that one block puts on a bus. Those of other blocks may be alternatives. */
export function* busFindings(context: Context, controller: Node): Generator<CodedFinding, void> {
  const type = controller.children.length > 0 ? busTypeOf(controller) : undefined;
  if (!type || isPlaceholder(controller)) return;
  const devices = controller.children.filter((each) => each.isEnabled && each.compatibles.length > 0);
  const bus = { controller, type, devices };
  const addresses = devices.flatMap((node): BusAddress[] => {
    const property = ownReg(node);
    return property?.number === undefined || isPlaceholder(node)
      ? []
      : [{ bus, node, property, value: property.number }];
  });
  for (const address of type === 'i2c' ? addresses : []) {
    const finding = address.value > 0x7fn && address.value <= 0xffn ? ofAddress(context, address) : undefined;
    if (finding) yield { ...finding, code: 'bus-address' };
  }
  for (const { statements } of controller.blocks) {
    const [inBlock, holders] = [new Set(statements), new Map<bigint, BusAddress>()];
    for (const address of addresses.filter(({ node }) => node.blocks[0] && inBlock.has(node.blocks[0]))) {
      const { node, value, property } = address;
      const other = memo(holders, value, () => address);
      if (other === address || [node, other.node].some((each) => mayGiveWay(context, each))) continue;
      const what = type === 'i2c' ? `address ${byteHex(value)}` : `chip select ${value}`;
      yield {
        code: 'address-conflict',
        severity: 'warning',
        message: `${node.displayName} and ${other.node.displayName} both have ${what} on ${calledName(controller)}. Give one another, or disable one.`,
        places: [property.valueSpan],
        node,
        related: related(other.property.valueSpan, `${other.node.displayName} has it here`, other.node),
      };
    }
  }
}

/** A parameter can turn it off, or it is the controller's own face as a target. */
function mayGiveWay(context: Context, node: Node): boolean {
  return isParameter(context, node, 'status') || node.compatibles.some((each) => /i2c-(target|slave)-/.test(each));
}
