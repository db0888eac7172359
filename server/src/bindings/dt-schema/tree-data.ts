import type { DraftNode } from '../../devicetree/draft';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Reference } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import { lazy, memo } from '../../text/memo';
import { UNKNOWN, type Data, type DataPool, type NodeData } from './node-data';
import { rowsInTree } from './rows';
import type { SchemaSet } from './schema-set';
import { decode, inRows, type Reader, type Value } from './values';

const UNRESOLVED = 0xffffffff;

/** A node's data, with everything outside the node that it was worked out from. */
interface Decoded {
  readonly data: NodeData;
  readonly inherited: string;
  readonly providers: readonly (readonly [Reference, string])[];
  readonly childCount: number;
  readonly isReferenced: boolean;
  named?: NodeData;
}

/** What earlier trees leave for the next, which shares most of their nodes and properties. */
export class EarlierData {
  readonly nodes = new WeakMap<DraftNode, Decoded>();
  readonly asProviders = new WeakMap<DraftNode, string>();
  /** Of properties whose value does not depend on the tree around them. */
  readonly selfContained = new WeakMap<Property, Value>();
}

/** One tree, decoded as dt-validate would decode its blob. */
export class TreeData {
  private readonly nodes = new Map<Node, Decoded>();
  private readonly handedDown = new Map<Node, string>();
  private readonly reader: Reader;
  private readonly referenced = lazy(() => {
    const { tree } = this;
    const targets = new Set<Node | undefined>();
    for (const { holder, property, reference } of tree.links) {
      const node = tree.nodeOf(holder);
      if (property.shape !== 'path' && tree.has(node)) targets.add(tree.resolve(reference));
    }
    return targets;
  });

  constructor(
    private readonly tree: Tree,
    private readonly schemas: SchemaSet,
    private readonly pool: DataPool,
    private readonly earlier: EarlierData,
  ) {
    this.reader = {
      pathOf: (reference) => tree.resolve(reference)?.path ?? '/',
      phandleOf: (reference) => {
        const target = tree.resolve(reference);
        return target ? pool.phandleOf(target.path) : UNRESOLVED;
      },
    };
  }

  /** As its parent's schemas see it. */
  of(node: Node): NodeData {
    return this.decoded(node).data;
  }

  /** As the schemas that it chooses see it. Only they are told its name. */
  named(node: Node): NodeData {
    const decoded = this.decoded(node);
    return (decoded.named ??= this.pool.named(decoded.data, node.isUnplaced && !node.parent ? undefined : node.name));
  }

  private decoded(node: Node): Decoded {
    let decoded = this.nodes.get(node);
    if (decoded) return decoded;
    decoded = this.earlier.nodes.get(node.draft);
    if (!decoded || !this.stillHolds(decoded, node)) this.earlier.nodes.set(node.draft, (decoded = this.decode(node)));
    this.nodes.set(node, decoded);
    return decoded;
  }

  private stillHolds({ data, inherited, providers, childCount, isReferenced }: Decoded, node: Node): boolean {
    return (
      isReferenced === this.referenced().has(node) &&
      childCount === node.children.length &&
      inherited === this.inheritedFrom(node.parent) &&
      providers.every((each) => each[1] === this.asProvider(this.tree.resolve(each[0]))) &&
      node.children.every((child) => isHidden(child) || data.members.get(child.name) === this.of(child))
    );
  }

  private decode(node: Node): Decoded {
    const members = new Map<string, Data>();
    const providers: [Reference, string][] = [];
    for (const property of node.properties.values()) {
      members.set(property.name, this.valueOf(node, property));
      for (const each of property.references) providers.push([each, this.asProvider(this.tree.resolve(each))]);
    }
    // dtc drops it.
    members.delete('name');
    const isReferenced = this.referenced().has(node);
    if (isReferenced) members.set('phandle', this.pool.value({ data: this.pool.phandleOf(node.path), bits: 32 }));
    for (const child of node.children) if (!isHidden(child)) members.set(child.name, this.of(child));
    const inherited = this.inheritedFrom(node.parent);
    return { data: this.pool.node(members), inherited, providers, childCount: node.children.length, isReferenced };
  }

  /** All that the values of other nodes take from this one: its path, and its counts of cells. */
  private asProvider(node: Node | undefined): string {
    if (!node) return '';
    return memo(this.earlier.asProviders, node.draft, () => {
      const counts = [...node.properties.values()].filter(({ name }) => name.startsWith('#'));
      return [node.path, ...counts.map(({ name, number }) => `${name}=${number}`)].join(' ');
    });
  }

  /** The same for a parent and the nodes above it, with their interrupt controllers. */
  private inheritedFrom(parent: Node | undefined): string {
    if (!parent) return '';
    return memo(this.handedDown, parent, () => {
      const reference = parent.properties.get('interrupt-parent')?.references[0];
      const controller = reference && `&${this.asProvider(this.tree.resolve(reference))}`;
      return [this.inheritedFrom(parent.parent), this.asProvider(parent), controller].join('\n');
    });
  }

  private valueOf(node: Node, property: Property): Value {
    const known = property.isBroken ? UNKNOWN : this.earlier.selfContained.get(property);
    if (known) return known;
    const typing = this.schemas.types.of(property.name);
    // Without the core schemas, a name that has no type here may well have one there.
    if (!this.schemas.hasCore && typing.types.length === 0 && property.parts[0]?.kind === 'cells') return UNKNOWN;
    const value = decode(property, typing, this.reader);
    const { data, bits } = value;
    const isTable = typeof data === 'object' && typeof data[0] === 'object' && bits === 32;
    const length = isTable ? rowsInTree(this.tree, node, property, typing) : undefined;
    const result = this.pool.value(
      length === undefined ? value : { data: inRows((data as number[][]).flat(), length), bits },
    );
    if (!isTable && property.references.length === 0) this.earlier.selfContained.set(property, result);
    return result;
  }
}

/** Such as `__symbols__` and `__overlay__`. */
function isHidden({ name }: Node): boolean {
  return name.startsWith('__');
}
