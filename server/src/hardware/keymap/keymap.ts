/** Reads a ZMK keymap into its layers and bindings. */
// A ZMK keymap as the merged tree gives it: its layers, its layout, and the cells that name a layer or a key.
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Cell } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import { lazy, memo } from '../../text/memo';
import { Sieve } from '../../devicetree/sieve';
import { keyBindingsIn, type KeyBinding } from './behaviours';
import { layoutsOf } from './layout';
import { LAYER, NUMBERED, SPACE_OF_LIST } from './zmk';

/** A cell that names a layer or a key by its number. */
export interface NumberUse {
  readonly kind: 'layer' | 'position';
  readonly node: Node;
  readonly property: Property;
  readonly cell: Cell;
}

const ZMK_NODES = new Sieve(({ properties }) => properties.get('compatible')?.string?.startsWith('zmk,') === true);

export class Keymap {
  /** In the order of their numbers. Those that are not enabled count only with ZMK Studio, so they come last. */
  readonly layers: readonly Node[];
  readonly layouts = lazy(() =>
    layoutsOf(
      this.tree,
      this.zmkNodes.filter((node) => node.compatibles.includes('zmk,physical-layout')),
    ),
  );
  readonly numberUses = lazy(() =>
    [...new Set(this.zmkNodes.flatMap((node) => [node, ...node.children]))]
      .filter((node) => node.isEnabled)
      .flatMap((node) => [...node.properties.values()].flatMap((property) => this.numberUsesIn(node, property))),
  );
  private readonly lists = new Map<Property, KeyBinding[]>();

  constructor(
    private readonly tree: Tree,
    readonly node: Node,
    private readonly zmkNodes: readonly Node[],
  ) {
    this.layers = node.children.toSorted((a, b) => Number(b.isEnabled) - Number(a.isEnabled));
  }

  bindingsIn(property: Property | undefined): readonly KeyBinding[] {
    return property ? memo(this.lists, property, () => keyBindingsIn(this.tree, property)) : [];
  }

  private numberUsesIn(node: Node, property: Property): NumberUse[] {
    const kind = numberedBy(node, property.name);
    if (kind) return (property.cells ?? []).map((cell) => ({ kind, node, property, cell }));
    if (!SPACE_OF_LIST.has(property.name)) return [];
    return this.bindingsIn(property)
      .filter(({ cells, parameters }) => cells.length === parameters?.length)
      .flatMap(({ cells, parameters }) => cells.filter((_, index) => parameters?.[index] === LAYER))
      .map((cell) => ({ kind: 'layer', node, property, cell }));
  }
}

const known = new WeakMap<Tree, Keymap | undefined>();

export function keymapOf(tree: Tree): Keymap | undefined {
  return memo(known, tree, () => {
    const nodes = ZMK_NODES.nodesIn(tree).filter((node) => node.isEnabled);
    const [keymap, second] = nodes.filter((node) => node.compatibles.includes('zmk,keymap'));
    // Of two keymaps ZMK reads one, and which depends on the release of Zephyr.
    return keymap && !second ? new Keymap(tree, keymap, nodes) : undefined;
  });
}

/** Whether a property holds the numbers of layers or of keys. */
export function numberedBy(node: Node, property: string): NumberUse['kind'] | undefined {
  const names = NUMBERED.get(node.compatibles[0] ?? node.parent?.compatibles[0] ?? '');
  return names && Object.hasOwn(names, property) ? names[property] : undefined;
}

/** What the keyboard's display calls a layer, or else its node's name. */
export function layerName(layer: Node): string {
  return (layer.properties.get('display-name') ?? layer.properties.get('label'))?.string || layer.name;
}
