import { specifierSpaceOf } from '../../bindings/binding';
import { rangeWidths, registersOf, widthsBelow } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { readSpecifiers } from '../../devicetree/specifiers';
import type { Cell } from '../../devicetree/statements';
import { hex } from '../../text/phrases';
import { code, escaped, paragraphs } from '../markdown';
import { specFor } from '../property-docs';
import type { View } from '../view';

export function spellNumber(value: bigint): string {
  return value < 10n ? code(String(value)) : `${code(String(value))} (${code(hex(value))})`;
}

/** What a cell stands for, and its value. */
export function describeCell(view: View, node: Node, property: Property, cell: Cell): string {
  const { name, note } = roleInSpecifier(view, node, property, cell) ??
    roleInAddress(node, property, cell) ?? { name: property.name };
  return paragraphs(`**${escaped(name)}**${property.isBroken ? '' : ` = ${spellNumber(cell.value)}`}`, note);
}

interface Role {
  readonly name: string;
  readonly note?: string;
}

function roleInSpecifier(view: View, node: Node, property: Property, cell: Cell): Role | undefined {
  const { bound, tree } = view.snapshot;
  const spec = specFor(view, node, property.name);
  const list =
    bound.specifierListsOf(node).find((each) => each.property.assignment === property.assignment) ??
    (spec?.type === 'phandle-array' ? readSpecifiers(tree, property, specifierSpaceOf(spec)) : undefined);
  const entry = list?.entries.find((each) => each?.cells.includes(cell));
  if (!list || !entry) return undefined;
  const index = entry.cells.indexOf(cell);
  const { provider, target } = entry;
  const leadsTo =
    target && target.controller !== provider
      ? `, which leads to ${code(`<${target.controller.reference} ${target.values.join(' ')}>`)}`
      : '';
  const name = bound.cellNamesOf(provider, list.space)?.[index] ?? `cell ${index + 1}`;
  return { name, note: `Cell ${index + 1} of ${entry.cells.length} for ${code(provider.displayName)}${leadsTo}` };
}

function roleInAddress(node: Node, property: Property, cell: Cell): Role | undefined {
  const index = property.cells?.indexOf(cell) ?? -1;
  if (index < 0 || (node.isUnplaced && !node.parent?.properties.has('#address-cells'))) return undefined;
  if (property.name === 'ranges') {
    const { child, parent, size } = rangeWidths(node);
    const column = index % (child + parent + size);
    return { name: column < child ? 'child address' : column < child + parent ? 'parent address' : 'size' };
  }
  if (property.name !== 'reg') return undefined;
  const { address, size } = widthsBelow(node.parent);
  if (index % (address + size) >= address) return { name: 'size' };
  const register = registersOf(node).find(({ cells }) => cells.includes(cell));
  const isMapped = register?.address !== undefined && register.address !== register.localAddress;
  return { name: 'address', note: isMapped ? `Mapped by ranges to ${code(hex(register.address))}` : undefined };
}
