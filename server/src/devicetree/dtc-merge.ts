import { pathOf, type Address, type DraftNode } from './draft';
import type { Block, Reference } from './statements';

/** Where an overlay's own root goes. Only its fragments reach the base. */
export const PLUGIN_ROOT: Address = ['/plugin/'];

/** dtc only marks what is deleted, so a node or property that is defined again comes back in its old place. */
export class FormerPlaces {
  private readonly orders: Map<string, ReadonlySet<string>>;
  private readonly omittable: Set<string>;

  constructor(earlier?: FormerPlaces) {
    this.orders = new Map(earlier?.orders);
    this.omittable = new Set(earlier?.omittable);
  }

  /** To be called before anything is deleted from the node, or the node itself. */
  note(node: DraftNode): void {
    const path = pathOf(node.address);
    if (node.omitIfUnreferenced) this.omittable.add(path);
    for (const kind of ['properties', 'children'] as const) {
      const key = `${kind} ${path}`;
      this.orders.set(key, new Set([...(this.orders.get(key) ?? []), ...node[kind].keys()]));
    }
  }

  wasOmittable(node: DraftNode): boolean {
    return this.omittable.has(pathOf(node.address));
  }

  /** Puts the name that was just added where it once stood, and says whether it ever did. */
  restore(node: DraftNode, kind: 'properties' | 'children', name: string): boolean {
    const order = this.orders.size > 0 ? this.orders.get(`${kind} ${pathOf(node.address)}`) : undefined;
    if (!order?.has(name)) return false;
    const entries: Map<string, unknown> = node[kind];
    for (const each of new Set([...order, ...entries.keys()])) {
      const entry = entries.get(each);
      if (entries.delete(each)) entries.set(each, entry);
    }
    return true;
  }
}

/** What `fragment@0 { target = <&label>; __overlay__ { ... }; };` applies to. */
export function fragmentTarget({ address, properties }: DraftNode, { name }: Block): Reference | undefined {
  if (name.text !== '__overlay__' || address.length !== 2 || address[0] !== PLUGIN_ROOT[0]) return undefined;
  const byPath = properties.get('target-path');
  if (byPath?.string !== undefined) return { kind: 'path', target: byPath.string, span: byPath.valueSpan };
  return properties.get('target')?.references[0];
}
