/** Tells what each cell of a property stands for. */
import { summaryOfEntry } from '../../bindings/value-text';
import { rangeWidths, widthsBelow } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { readSpecifiers, type SpecifierList } from '../../devicetree/specifiers';
import type { Cell } from '../../devicetree/statements';
import { I3C_REG_CELLS, i3cIdentityOf } from '../../hardware/i3c';
import { MRAM_PROPERTY, MRAM_SECTIONS } from '../../hardware/message-ram';
import { specFor } from '../property-docs';
import type { View } from '../view';

/** No bus is this wide. A larger `#address-cells` is a mistake. */
const MOST_CELLS = 16;

/** Returns the `gpio` of `#gpio-cells`, for a property that lists specifiers. Where no binding says, its name does. */
export function spaceOf(view: View, node: Node | undefined, name: string): string | undefined {
  if (name === 'interrupts-extended') return 'interrupt';
  const spec = node && specFor(view, node, name);
  if (spec && spec.type !== 'phandle-array' && spec.type !== 'compound') return undefined;
  return spec?.specifierSpace !== undefined || name.endsWith('s')
    ? view.snapshot.bound.spaceOf(spec ?? { name })
    : undefined;
}

/** It also reads a value that is overridden, or that the build refuses. */
export function specifiersIn(view: View, node: Node, property: Property): SpecifierList | undefined {
  const { bound, tree } = view.snapshot;
  const isList = property.references.length > 0 || property.name === 'interrupts';
  const known = isList && bound.specifierListsOf(node).find((each) => each.property.assignment === property.assignment);
  if (known) return known;
  const space = property.references.length > 0 ? spaceOf(view, node, property.name) : undefined;
  return space === undefined ? undefined : readSpecifiers(tree, property, space);
}

/** A short name for a cell of a Linux tree, where the hardware or its schema gives one. */
export function schemaCellName(
  { snapshot: { bound } }: View,
  node: Node,
  property: Property,
  cell: Cell,
): string | undefined {
  const role = bound.schemas?.roleOf(node, property, cell);
  if (!role) return undefined;
  if (property.name === MRAM_PROPERTY) return ['offset', ...MRAM_SECTIONS.map(({ name }) => name)][role.index];
  const isOnI3c = property.name === 'reg' && node.parent && bound.bindingOf(node.parent)?.buses.includes('i3c');
  const identity = isOnI3c ? i3cIdentityOf(node) : undefined;
  return identity ? I3C_REG_CELLS[identity.kind][role.index] : summaryOfEntry(role.spec);
}

/** Returns, for each cell in one entry of `reg` or `ranges`, the number that it belongs to. */
export function addressColumns(node: Node, name: string): string[] | undefined {
  if (node.isUnplaced && !node.parent?.properties.has('#address-cells')) return undefined;
  const times = (count: number, role: string): string[] => Array<string>(Math.min(count, MOST_CELLS)).fill(role);
  if (name === 'ranges' || name === 'dma-ranges') {
    const { child, parent, size } = rangeWidths(node);
    return [...times(child, 'child address'), ...times(parent, 'parent address'), ...times(size, 'size')];
  }
  if (name !== 'reg') return undefined;
  const { address, size } = widthsBelow(node.parent);
  return [...times(address, 'address'), ...times(size, 'size')];
}
