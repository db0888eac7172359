import { compatiblesIn } from '../devicetree/compatibles';
import { readInterrupts } from '../devicetree/interrupts';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { readSpecifiers, type SpecifierList } from '../devicetree/specifiers';
import type { Cell } from '../devicetree/statements';
import type { Tree } from '../devicetree/tree';
import { memo } from '../text/memo';
import { SHAPES_OF_TYPE, specifierSpaceOf, type Binding, type PropertySpec } from './binding';
import type { Conventions } from './conventions';
import { SchemaTree } from './dt-schema/schema-tree';
import { DEFAULT_SPECS, inferredBinding } from './implicit';
import type { BindingLibrary } from './library';

export function hasType(property: Property, { type }: PropertySpec): boolean {
  const count = property.cells?.length;
  if (type === 'compound' || (type === 'phandles' && count === 0)) return true;
  if (type === 'var-uint64' && count !== 1 && count !== 2) return false;
  return SHAPES_OF_TYPE[type].some((shape) => shape === property.shape);
}

/** A tree with its bindings. It answers "what may this node hold", and reads values by their types. */
export class BoundTree {
  /** The bindings of every compatible in the tree, for any bus. Zephyr loads all of them. */
  readonly loaded = new Map<string, Binding[]>();
  /** Set for a tree whose bindings are json-schema. */
  readonly schemas?: SchemaTree;
  private readonly bindings = new Map<Node, Binding | undefined>();
  private readonly lists = new Map<Node, SpecifierList[]>();

  constructor(
    readonly tree: Tree,
    readonly library: BindingLibrary,
    readonly follows: Conventions,
  ) {
    if (library.schemas) {
      this.schemas = new SchemaTree(tree, library.schemas);
      return;
    }
    for (const compatible of compatiblesIn(tree)) {
      for (const binding of library.withCompatible(compatible)) {
        // A child-binding that has a compatible of its own is known only where its parent is in use.
        for (let level: Binding | undefined = binding; level; level = level.child) {
          const name = level === binding ? compatible : level.compatible;
          if (name) memo(this.loaded, name, () => []).push(level);
        }
      }
    }
  }

  candidatesFor(compatible: string): readonly Binding[] {
    return this.schemas ? this.library.withCompatible(compatible) : (this.loaded.get(compatible) ?? []);
  }

  bindingOf(node: Node): Binding | undefined {
    if (this.schemas) return this.schemas.bindingOf(node);
    return memo(this.bindings, node, () => inferredBinding(node) ?? this.match(node));
  }

  /** The nearest ancestor whose binding has `bus:`. Partitions are on none, whatever their flash is on. */
  busOf(node: Node): Node | undefined {
    const { parent } = node;
    if (!parent || node.compatibles.includes('fixed-partitions')) return undefined;
    return this.bindingOf(parent)?.buses.length ? parent : this.busOf(parent);
  }

  busTypesOf(node: Node): readonly string[] {
    const bus = this.busOf(node);
    return (bus && this.bindingOf(bus)?.buses) ?? [];
  }

  /** Whether the node hangs below an unresolved reference, and nothing between them says what bus that is. */
  hasUnknownBus(node: Node): boolean {
    return node.isUnplaced && !this.busOf(node);
  }

  /** Whether Zephyr refuses properties that the binding does not declare. */
  isClosed(node: Node): boolean {
    return (this.bindingOf(node)?.properties.size ?? 0) > 0;
  }

  specsOf(node: Node): ReadonlyMap<string, PropertySpec> {
    if (this.schemas) return this.schemas.specsOf(node);
    const properties = this.bindingOf(node)?.properties;
    return properties?.size ? properties : DEFAULT_SPECS;
  }

  /** The node's own properties, and for a cpu those of `/cpus` that its binding declares. */
  propertiesOf(node: Node): ReadonlyMap<string, Property> {
    const { parent, properties } = node;
    if (parent?.name !== 'cpus' || this.schemas || !node.path.startsWith('/cpus/cpu')) return properties;
    const declared = this.bindingOf(node)?.properties;
    const shared = [...parent.properties].filter(([name]) => declared?.has(name) && !properties.has(name));
    return shared.length > 0 && this.follows('sharedCpuProperties') ? new Map([...properties, ...shared]) : properties;
  }

  /** The number that Zephyr makes of a cell. Every release that has `min` and `max` keeps the sign. */
  numberIn({ value, isNegative }: Cell, { type, range }: PropertySpec): bigint {
    const isSigned = isNegative && (type === 'int' || type === 'array') && (range ?? this.follows('signedValues'));
    return isSigned ? BigInt.asIntN(32, value) : value;
  }

  /** Undefined for a value that is not numbers alone. The two cells of a `var-uint64` make one number. */
  numbersIn(property: Property, spec: PropertySpec): bigint[] | undefined {
    const numbers = property.numbers && property.cells?.map((cell) => this.numberIn(cell, spec));
    return numbers && spec.type === 'var-uint64' ? [numbers.reduce((sum, cell) => (sum << 32n) | cell, 0n)] : numbers;
  }

  spaceOf(spec: Pick<PropertySpec, 'name' | 'specifierSpace'>): string {
    return specifierSpaceOf(spec, this.schemas ? undefined : this.follows);
  }

  /** The node's phandle-array properties and its interrupts. Values that are broken in other ways are left out. */
  specifierListsOf(node: Node): readonly SpecifierList[] {
    return memo(this.lists, node, () => {
      const lists: SpecifierList[] = [];
      for (const property of this.propertiesOf(node).values()) {
        const spec = this.schemas ? this.schemas.listSpecOf(property) : this.specsOf(node).get(property.name);
        if (spec?.type !== 'phandle-array' || !hasType(property, spec) || !this.isReadable(property)) continue;
        lists.push(readSpecifiers(this.tree, property, this.spaceOf(spec)));
      }
      const interrupts = readInterrupts(this.tree, node);
      return interrupts && this.isReadable(interrupts.property) ? [...lists, interrupts] : lists;
    });
  }

  /** The names of a provider's cells. A connector has those of the controller that it leads to. */
  cellNamesOf(provider: Node, space: string): readonly string[] | undefined {
    const [reference] = provider.properties.get(`${space}-map`)?.references ?? [];
    const behind = reference && this.tree.resolve(reference);
    const names =
      this.bindingOf(provider)?.cellNames.get(space) ?? (behind && this.bindingOf(behind)?.cellNames.get(space));
    return names?.length === provider.cellCount(space) ? names : undefined;
  }

  private isReadable(property: Property): boolean {
    return (
      !property.isBroken && property.cells !== undefined && property.references.every((each) => this.tree.resolve(each))
    );
  }

  private match(node: Node): Binding | undefined {
    const { compatibles, parent } = node;
    if (compatibles.length === 0) return parent && this.bindingOf(parent)?.child;
    const buses = [...this.busTypesOf(node), undefined];
    for (const compatible of compatibles) {
      const candidates = this.candidatesFor(compatible);
      for (const bus of buses) {
        const binding = candidates.find((each) => each.onBus === bus);
        if (binding) return binding;
      }
      if (candidates.length > 0 && this.hasUnknownBus(node)) return likeliest(candidates, node);
    }
    return undefined;
  }
}

/** With no board, a label such as `&arduino_i2c` is the only sign of the bus. */
function likeliest(candidates: readonly Binding[], node: Node): Binding | undefined {
  return candidates.find(({ onBus }) => onBus !== undefined && node.draft.address[0]?.includes(onBus)) ?? candidates[0];
}
