import { memo } from '../../text/memo';
import { UNREADABLE, type Value } from './values';

/** A node as a schema sees it: properties and children, by name. */
export interface NodeData {
  readonly members: ReadonlyMap<string, Data>;
}

export type Data = NodeData | Value;

/** Stands for a value that could not be read. It passes every test. */
export const UNKNOWN: Value = { data: UNREADABLE, bits: 0 };

/** In characters of keys, which stand for what the data and the findings about it weigh. */
const GENERATION_SIZE = 500_000;
const WEIGHT_OF_A_NODE = 200;

/**
 * Gives equal data the same object, in any version of any tree, so that what was found about it can be kept. Data that
 * was not asked for in two generations is let go, since every edit leaves some behind.
 */
export class DataPool {
  private young = new Map<string, Data>();
  private old = new Map<string, Data>();
  private youngSize = 0;
  private readonly ids = new WeakMap<Data, number>();
  private readonly phandles = new Map<string, number>();
  private count = 0;

  value(value: Value): Value {
    const { data, bits } = value;
    return this.intern(`${bits} ${data === UNREADABLE ? '' : JSON.stringify(data)}`, 0, () => value);
  }

  node(members: ReadonlyMap<string, Data>): NodeData {
    let key = '{';
    members.forEach((member, name) => (key += `${name} ${this.ids.get(member)} `));
    return this.intern(key, WEIGHT_OF_A_NODE, () => ({ members }));
  }

  /** With its `$nodename`. That of a reference which leads nowhere is not known. */
  named(data: NodeData, name: string | undefined): NodeData {
    return this.intern(`@${this.ids.get(data)} ${name ?? ''}`, WEIGHT_OF_A_NODE, () => {
      const value = name === undefined ? UNKNOWN : this.value({ data: [name], bits: 32 });
      return { members: new Map(data.members).set('$nodename', value) };
    });
  }

  /** By path, so that a new reference does not renumber the others. */
  phandleOf(path: string): number {
    return memo(this.phandles, path, () => this.phandles.size + 1);
  }

  private intern<Kind extends Data>(key: string, weight: number, create: () => Kind): Kind {
    const known = this.young.get(key);
    if (known) return known as Kind;
    const data = (this.old.get(key) as Kind | undefined) ?? create();
    if (!this.ids.has(data)) this.ids.set(data, this.count++);
    this.young.set(key, data);
    this.youngSize += key.length + weight;
    if (this.youngSize > GENERATION_SIZE)
      [this.old, this.young, this.youngSize] = [this.young, new Map<string, Data>(), 0];
    return data;
  }
}
