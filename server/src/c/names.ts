import type { PropertySpec } from '../bindings/binding';
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { lazy, memo } from '../text/memo';

/** A name as Zephyr's `DT_*` macros take it. */
export function asToken(name: string): string {
  return name.toLowerCase().replace(/[-,.@/+]/g, '_');
}

/** What a name in C stands for. `name` is its spelling in devicetree. */
export type Named = { readonly name: string } & (
  | { readonly kind: 'node'; readonly node: Node; readonly role?: Property }
  | { readonly kind: 'property'; readonly node?: Node; readonly spec: PropertySpec }
  | { readonly kind: 'compatible' }
  | { readonly kind: 'word'; readonly index: number }
);

export type Choices = ReadonlyMap<string, Named>;

function byToken(all: readonly Named[]): Choices {
  return new Map(all.map((named) => [asToken(named.name), named]));
}

export function wordsOf(words: readonly string[] = []): Choices {
  return byToken(words.map((name, index) => ({ kind: 'word', name, index })));
}

export function childrenOf({ children }: Node): Choices {
  return byToken(children.map((node) => ({ kind: 'node', name: node.name, node })));
}

const known = new WeakMap<BoundTree, Names>();

/** The names of one tree, by their spelling in C. */
export class Names {
  readonly alias = lazy(() => this.roles('/aliases'));
  readonly chosen = lazy(() => this.roles('/chosen'));
  readonly label = lazy(() =>
    byToken(this.bound.tree.nodes.flatMap((node) => node.labels.map((name) => ({ kind: 'node', name, node })))),
  );
  /** Those that the tree has come first. */
  readonly compatible = lazy(() => {
    const names = [...this.bound.tree.nodes.flatMap((node) => node.compatibles), ...this.bound.library.compatibles];
    return byToken([...new Set(names)].map((name) => ({ kind: 'compatible', name })));
  });
  private readonly byCompatible = lazy(() => {
    const nodes = new Map<string, Node[]>();
    for (const node of this.bound.tree.nodes)
      for (const token of new Set(node.compatibles.map(asToken))) memo(nodes, token, () => []).push(node);
    return nodes;
  });

  private constructor(readonly bound: BoundTree) {}

  static of(bound: BoundTree): Names {
    return memo(known, bound, () => new Names(bound));
  }

  /** In the order of their instance numbers, which go to the enabled nodes first. */
  instancesOf(compatible: string): Node[] {
    return (this.byCompatible().get(compatible) ?? []).toSorted((a, b) => Number(b.isEnabled) - Number(a.isEnabled));
  }

  /** C sees only what the binding declares. With no node, those of the compatible's bindings. */
  propertiesOf(node: Node | undefined, compatible = ''): Choices {
    const specs = node
      ? [...this.bound.specsOf(node).values()]
      : this.bound.library
          .withCompatible(this.compatible().get(compatible)?.name ?? '')
          .flatMap(({ properties }) => [...properties.values()]);
    const usable = specs.filter(({ name }) => !name.startsWith('#'));
    return byToken(usable.map((spec) => ({ kind: 'property', name: spec.name, node, spec })));
  }

  private roles(path: string): Choices {
    const { tree } = this.bound;
    return byToken(
      [...(tree.atPath(path)?.properties.values() ?? [])].flatMap((role) => {
        const node = role.shape === 'path' || role.string ? tree.pathTarget(role) : undefined;
        return node ? { kind: 'node', name: role.name, node, role } : [];
      }),
    );
  }
}
