import { unitAddressValue, widthsBelow } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import { MRAM_PROPERTY, MRAM_SECTIONS } from '../../../hardware/message-ram';
import { hex } from '../../../text/phrases';
import type { PropertySpec } from '../../../bindings/binding';
import { onlyValue, templateOf, type Blank } from '../../../bindings/value-text';

/** More blanks than this are no help. */
const MOST_BLANKS = 12;

/** An assignment with as many entries and cells as its schema needs. */
export function schemaTemplateOf(spec: PropertySpec, node: Node, blank: Blank): string {
  const { name, type, typeName, length } = spec;
  const count = name === MRAM_PROPERTY ? MRAM_SECTIONS.length + 1 : Math.max(Number(length?.min ?? 1), 1);
  const times = (write: (index: number) => string): string[] => Array.from({ length: count }, (_, at) => write(at));
  if (count > MOST_BLANKS || onlyValue(spec, node)) return templateOf(spec, node, blank);
  const { address, size } = widthsBelow(node.parent);
  if (name === 'reg' && node.parent?.properties.has('#address-cells') && address + size <= MOST_BLANKS) {
    const named = addressInName(node, address).map((cell) => (cell < 10n ? String(cell) : hex(cell)));
    const row = (at: number): string[] =>
      Array.from({ length: address + size }, (_, cell) => (at === 0 ? named[cell] : undefined) ?? blank('0', []));
    return `reg = ${times((at) => `<${row(at).join(' ')}>`).join(', ')};`;
  }
  if (count > 1 && (type === 'phandle-array' || type === 'phandles'))
    return `${name} = ${times(() => `<&${blank('label', [])}>`).join(', ')};`;
  if (count > 1 && /^u?int32-array$/.test(typeName ?? ''))
    return `${name} = <${times(() => blank('0', [])).join(' ')}>;`;
  return templateOf(spec, node, blank);
}

/** The first cells of `reg`, as far as the unit address gives them. */
function addressInName(node: Node, width: number): bigint[] {
  const halves = (value: bigint): bigint[] => [value >> 32n, value & 0xffffffffn];
  if (width === 3 && node.parent?.name.startsWith('i3c')) {
    const [, address, id] = /^([\da-f]+)(?:,([\da-f]+))?$/i.exec(node.unitAddress ?? '') ?? [];
    return address ? [BigInt(`0x${address}`), ...(id ? halves(BigInt(`0x${id}`)) : [0n])] : [];
  }
  const value = unitAddressValue(node);
  return value === undefined ? [] : width === 1 ? [value] : width === 2 ? halves(value) : [];
}
