import type { Node } from './node';
import type { Cell } from './statements';

/** How many cells make an address and a size on the bus that `parent` is. */
interface Widths {
  readonly address: number;
  readonly size: number;
}

export interface Register {
  /** After `ranges`. Absent where `#address-cells` is 0. */
  readonly address: bigint | undefined;
  /** As written. */
  readonly localAddress: bigint | undefined;
  readonly size: bigint | undefined;
  readonly cells: readonly Cell[];
}

/** The defaults are the specification's. Nothing is inherited from further up. */
export function widthsBelow(parent: Node | undefined): Widths {
  return { address: parent?.cellCount('address') ?? 2, size: parent?.cellCount('size') ?? 1 };
}

/** Nothing when the cells do not divide evenly. */
export function inGroups<Item>(cells: readonly Item[], width: number): Item[][] | undefined {
  if (cells.length === 0) return [];
  if (width === 0 || cells.length % width !== 0) return undefined;
  return Array.from({ length: cells.length / width }, (_, index) => cells.slice(index * width, (index + 1) * width));
}

function joined(cells: readonly Cell[]): bigint | undefined {
  return cells.length === 0 ? undefined : cells.reduce((sum, cell) => (sum << 32n) | cell.value, 0n);
}

/** Empty when `reg` is absent or malformed. */
export function registersOf(node: Node): Register[] {
  const widths = widthsBelow(node.parent);
  const entries = inGroups(node.properties.get('reg')?.cells ?? [], widths.address + widths.size) ?? [];
  return entries.map((cells) => {
    const localAddress = joined(cells.slice(0, widths.address));
    const address = localAddress === undefined ? undefined : translate(localAddress, node);
    return { address, localAddress, size: joined(cells.slice(widths.address)), cells };
  });
}

/** The widths of one entry of `node`'s `ranges`. */
export function rangeWidths(node: Node): { child: number; parent: number; size: number } {
  const own = widthsBelow(node);
  return { child: own.address, parent: widthsBelow(node.parent).address, size: own.size };
}

/** An address of `node`, carried up through each `ranges` that covers it. */
export function translate(address: bigint, node: Node): bigint {
  const bus = node.parent;
  const ranges = bus?.properties.get('ranges');
  if (!bus || !ranges) return address;
  if (!ranges.cells?.length) return translate(address, bus);
  const { child, parent, size } = rangeWidths(bus);
  for (const entry of inGroups(ranges.cells, child + parent + size) ?? []) {
    const offset = address - (joined(entry.slice(0, child)) ?? 0n);
    if (offset >= 0n && offset < (joined(entry.slice(child + parent)) ?? 0n)) {
      return translate((joined(entry.slice(child, child + parent)) ?? 0n) + offset, bus);
    }
  }
  return address;
}

/** The number after the `@`, read as Python reads hexadecimal. */
export function unitAddressValue(node: Node): bigint | undefined {
  const digits = /^\+?(?:0x_?)?([\da-f]+(?:_[\da-f]+)*)$/i.exec(node.unitAddress ?? '')?.[1];
  return digits === undefined ? undefined : BigInt(`0x${digits.replaceAll('_', '')}`);
}
