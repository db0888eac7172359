/** Works out how a CAN controller divides its message RAM. */
import { registersOf } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import type { Cell } from '../devicetree/statements';

export const MRAM_PROPERTY = 'bosch,mram-cfg';

/** What the cells after the offset count, with the most elements that an M_CAN takes, and the bytes in each. */
export const MRAM_SECTIONS = [
  { name: '11-bit filters', most: 128n, bytes: 4n },
  { name: '29-bit filters', most: 64n, bytes: 8n },
  { name: 'Rx FIFO 0', most: 64n, bytes: 72n },
  { name: 'Rx FIFO 1', most: 64n, bytes: 72n },
  { name: 'Rx buffers', most: 64n, bytes: 72n },
  { name: 'Tx event FIFO', most: 32n, bytes: 8n },
  { name: 'Tx buffers', most: 32n, bytes: 72n },
] as const;

const TCAN4X5X_BYTES = 2048n;

/** The layout of a Bosch M_CAN controller's message RAM. */
export interface MessageRam {
  readonly node: Node;
  readonly property: Property;
  readonly offset: bigint;
  readonly sections: readonly { readonly name: string; readonly most: bigint; readonly cell: Cell }[];
  /** What the sections take together. */
  readonly bytes: bigint;
  /** Where the RAM is, which several controllers may share. Absent when it is not in the address map. */
  readonly address: bigint | undefined;
  /** Counted from the start of the RAM. Absent where the driver takes what it needs from the system's. */
  readonly capacity: bigint | undefined;
}

/** Nothing unless the property has its eight cells. */
export function messageRamOf(node: Node): MessageRam | undefined {
  const property = node.properties.get(MRAM_PROPERTY);
  const [offset, ...counts] = property?.numbers && !property.isBroken ? (property.cells ?? []) : [];
  if (!property || !offset || counts.length !== MRAM_SECTIONS.length) return undefined;
  const sections = MRAM_SECTIONS.map((section, index) => ({ ...section, cell: counts[index] ?? offset }));
  const ram = registersOf(node)[node.properties.get('reg-names')?.strings?.indexOf('message_ram') ?? -1];
  return {
    node,
    property,
    offset: offset.value,
    sections,
    bytes: sections.reduce((sum, { cell, bytes }) => sum + cell.value * bytes, 0n),
    address: ram?.address,
    capacity: node.compatibles.includes('ti,tcan4x5x') ? TCAN4X5X_BYTES : ram?.size,
  };
}
