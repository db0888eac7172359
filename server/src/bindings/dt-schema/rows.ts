import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Tree } from '../../devicetree/tree';
import { isFixed, type Typing } from './property-types';

/** The lists whose name does not give that of their `#...-cells`. */
const SPACES = new Map([
  ['assigned-clocks', 'clock'],
  ['assigned-clock-parents', 'clock'],
  ['cooling-device', 'cooling'],
  ['interrupts-extended', 'interrupt'],
  ['mboxes', 'mbox'],
  ['msi-parent', 'msi'],
  ['msi-ranges', 'interrupt'],
  ['sound-dai', 'sound-dai'],
]);
const MOST_INTERRUPT_CELLS = 4;
const GPIOS = /(^|(?<!,nr)-)gpios?$/;

/** The `clock` of `#clock-cells`, for a list of references with cells. */
export function spaceOfList(name: string): string | undefined {
  if (GPIOS.test(name)) return 'gpio';
  return SPACES.get(name) ?? (name.endsWith('s') && !name.includes('gpio') ? name.slice(0, -1) : undefined);
}

/** How long the row that starts at a given cell is, for the tables whose rows the tree itself decides. */
export function rowsInTree(
  tree: Tree,
  node: Node,
  { name, cells = [] }: Property,
  { types, table }: Typing,
): number | ((start: number) => number) | undefined {
  const providerAt = (index: number): Node | undefined => {
    const reference = cells[index]?.reference;
    return reference && tree.resolve(reference);
  };
  const toNextReference = (start: number): number => {
    const next = cells.findIndex((cell, index) => index > start && cell.reference);
    return (next < 0 ? cells.length : next) - start;
  };
  const specifier = (space: string, start: number): number => {
    if (!cells[start]?.reference && cells[start]?.value === 0n) return 1;
    const provider = providerAt(start);
    return provider && !provider.isUnplaced ? 1 + (provider.cellCount(space) ?? 0) : toNextReference(start);
  };
  const own = (space: string): number => node.cellCount(space) ?? 0;

  if (types.includes('address')) return inherited(node, 'address', 2) + inherited(node, 'size', 1);
  if (name === 'ranges' || name === 'dma-ranges') return inherited(node, 'address', 2) + own('address') + own('size');
  if (name === 'interrupts') return interruptCells(tree, node);
  if (name === 'interrupt-map') {
    const child = own('address') + own('interrupt');
    const parent = providerAt(child);
    if (!parent) return toNextReference(child) + (cells.filter((cell) => cell.reference).length > 1 ? 0 : child);
    return child + 1 + (parent.cellCount('address') ?? 0) + (parent.cellCount('interrupt') ?? 0);
  }
  if (GPIOS.test(name)) return node.properties.has('gpio-hog') ? undefined : (start) => specifier('gpio', start);
  if (!types.includes('phandle-array') || (table && (isFixed(table.rows) || isFixed(table.columns)))) return undefined;
  if (name === 'gpio-ranges') return 4;
  if (name === 'memory-region') return 1;
  const space = spaceOfList(name);
  if (space === undefined || (!cells[0]?.reference && cells[0]?.value !== 0n)) return undefined;
  return (start) => {
    const length = specifier(space, start);
    // A path through an interconnect has two ends, and a range of MSIs has a length.
    if (name === 'interconnects') return length + specifier(space, start + length);
    return name === 'msi-ranges' && providerAt(start) ? length + 1 : length;
  };
}

/** dt-validate takes these from any node above, not only from the parent. */
function inherited({ parent }: Node, space: string, usual: number): number {
  return parent ? (parent.cellCount(space) ?? inherited(parent, space, usual)) : usual;
}

/** When the controller is not in the tree, each pair of brackets is taken for an interrupt. */
function interruptCells(tree: Tree, node: Node): number {
  for (let at: Node | undefined = node; at; at = at.parent) {
    const count = at === node ? undefined : at.cellCount('interrupt');
    if (count !== undefined) return count;
    const [reference] = at.properties.get('interrupt-parent')?.references ?? [];
    const controller = reference && tree.resolve(reference);
    if (controller && !controller.isUnplaced) return controller.cellCount('interrupt') ?? 0;
    if (reference) break;
  }
  const [first] = node.properties.get('interrupts')?.parts ?? [];
  return first?.kind === 'cells' && first.cells.length <= MOST_INTERRUPT_CELLS ? first.cells.length : 1;
}
