/** Finds a keyboard's keys and where they lie. */
// Which keys a ZMK keyboard has. ZMK takes a chosen matrix transform, or else a physical layout, or else the kscan.
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import type { Span } from '../../text/source';

export interface Layout {
  readonly kind: 'physical layout' | 'matrix transform' | 'kscan';
  readonly node: Node;
  readonly keyCount: number;
  /** The property that gives the count. */
  readonly span: Span;
  /** Where the key at that position is wired. */
  wiringOf(position: number): { row: number; column: number };
}

export interface Layouts {
  /** The one that the keymap is written for. With none chosen, it is any of the physical layouts. */
  readonly inUse: readonly Layout[];
  /** The physical layouts that are not chosen. */
  readonly others: readonly Layout[];
}

export function layoutsOf(tree: Tree, physicalLayouts: readonly Node[]): Layouts {
  const only = (layout: Layout | undefined): Layouts => ({ inUse: layout ? [layout] : [], others: [] });
  const transform = chosen(tree, 'zmk,matrix-transform');
  if (transform) return only(fromTransform('matrix transform', transform, transform));
  if (physicalLayouts.length === 0) return only(fromKscan(chosen(tree, 'zmk,kscan')));
  const all = physicalLayouts.flatMap((node) => {
    const [reference] = node.properties.get('transform')?.references ?? [];
    return fromTransform('physical layout', node, reference && tree.resolve(reference)) ?? [];
  });
  const choice = chosen(tree, 'zmk,physical-layout');
  if (!choice) return { inUse: all.length === physicalLayouts.length ? all : [], others: [] };
  return { inUse: all.filter(({ node }) => node === choice), others: all.filter(({ node }) => node !== choice) };
}

/** C sees no difference between a hyphen and an underscore, and keymaps have both spellings. */
function chosen(tree: Tree, name: string): Node | undefined {
  const properties = [...(tree.atPath('/chosen')?.properties.values() ?? [])];
  const property = properties.findLast((each) => each.name.replaceAll('_', '-') === name);
  return property && tree.pathTarget(property);
}

function fromTransform(kind: Layout['kind'], node: Node, transform: Node | undefined): Layout | undefined {
  const map = transform?.properties.get('map');
  const entries = map?.isBroken === false ? map.numbers : undefined;
  if (!map || !entries?.length) return undefined;
  const wiringOf: Layout['wiringOf'] = (position) => {
    const entry = Number(entries[position] ?? 0);
    return { row: entry >> 8, column: entry & 0xff };
  };
  return { kind, node, keyCount: entries.length, span: map.nameSpan, wiringOf };
}

function fromKscan(node: Node | undefined): Layout | undefined {
  const first = ['row-gpios', 'input-gpios', 'rows'].map((name) => node?.properties.get(name)).find(Boolean);
  if (!node || !first) return undefined;
  const size = (name: string): number => {
    const property = node.properties.get(name);
    return property?.isBroken === false ? Number(property.number ?? property.references.length) : 0;
  };
  const isDirect = first.name === 'input-gpios';
  const columns = size(isDirect ? first.name : first.name === 'rows' ? 'columns' : 'col-gpios');
  const keyCount = (isDirect ? 1 : size(first.name)) * columns;
  const wiringOf: Layout['wiringOf'] = (position) => ({
    row: Math.floor(position / columns),
    column: position % columns,
  });
  return keyCount > 0 ? { kind: 'kscan', node, keyCount, span: first.nameSpan, wiringOf } : undefined;
}
