import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Tree } from '../../devicetree/tree';
import { lazy, memo } from '../../text/memo';
import { rowsInTree } from './rows';
import type { SchemaSet } from './schema-set';
import { decode, inRows, UNREADABLE, type Reader, type Value } from './values';

/** A node as a schema sees it: properties and children, by name. */
export interface NodeData {
  readonly members: ReadonlyMap<string, Data>;
}

export type Data = NodeData | Value;

/** Stands for a value that could not be read. It passes every test. */
export const UNKNOWN: Value = { data: UNREADABLE, bits: 0 };

const UNRESOLVED = 0xffffffff;
const MOST_KEPT = 200_000;

/** Gives equal data the same object, in any version of any tree, so that what was found about it can be kept. */
export class DataPool {
  private readonly byKey = new Map<string, Data>();
  private readonly ids = new WeakMap<Data, number>();
  private readonly phandles = new Map<string, number>();
  private readonly namesakes = new WeakMap<NodeData, Map<string, NodeData>>();
  private count = 0;
  /** Of properties whose value does not depend on the tree around them. */
  readonly selfContained = new WeakMap<Property, Value>();

  value(value: Value): Value {
    const { data, bits } = value;
    return this.intern(`${bits} ${data === UNREADABLE ? '' : JSON.stringify(data)}`, value);
  }

  node(members: ReadonlyMap<string, Data>): NodeData {
    let key = '{';
    for (const [name, member] of members) key += `${name} ${this.ids.get(member)} `;
    return this.intern(key, { members });
  }

  /** With its `$nodename`. That of a reference which leads nowhere is not known. */
  named(data: NodeData, name: string | undefined): NodeData {
    return memo(
      memo(this.namesakes, data, () => new Map<string, NodeData>()),
      name ?? '',
      () =>
        this.node(
          new Map(data.members).set('$nodename', name === undefined ? UNKNOWN : this.value({ data: [name], bits: 32 })),
        ),
    );
  }

  /** By path, so that a new reference does not renumber the others. */
  phandleOf(path: string): number {
    return memo(this.phandles, path, () => this.phandles.size + 1);
  }

  private intern<Kind extends Data>(key: string, data: Kind): Kind {
    const known = this.byKey.get(key);
    if (known) return known as Kind;
    if (this.byKey.size > MOST_KEPT) this.byKey.clear();
    this.byKey.set(key, data);
    this.ids.set(data, this.count++);
    return data;
  }
}

/** One tree, decoded as dt-validate would decode its blob. */
export class TreeData {
  private readonly nodes = new Map<Node, NodeData>();
  private readonly reader: Reader;
  private readonly referenced = lazy(() => {
    const targets = new Set<Node | undefined>();
    for (const node of this.tree.nodes) {
      for (const { references, shape } of node.properties.values())
        if (shape !== 'path') for (const reference of references) targets.add(this.tree.resolve(reference));
    }
    return targets;
  });

  constructor(
    private readonly tree: Tree,
    private readonly schemas: SchemaSet,
    private readonly pool: DataPool,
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
    return memo(this.nodes, node, () => {
      const members = new Map<string, Data>();
      for (const property of node.properties.values()) members.set(property.name, this.valueOf(node, property));
      // dtc drops it.
      members.delete('name');
      if (this.referenced().has(node))
        members.set('phandle', this.pool.value({ data: this.pool.phandleOf(node.path), bits: 32 }));
      for (const child of node.children) if (!child.name.startsWith('__')) members.set(child.name, this.of(child));
      return this.pool.node(members);
    });
  }

  /** As the schemas that it chooses see it. Only they are told its name. */
  named(node: Node): NodeData {
    return this.pool.named(this.of(node), node.isUnplaced && !node.parent ? undefined : node.name);
  }

  private valueOf(node: Node, property: Property): Value {
    const known = property.isBroken ? UNKNOWN : this.pool.selfContained.get(property);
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
    if (!isTable && property.references.length === 0) this.pool.selfContained.set(property, result);
    return result;
  }
}
