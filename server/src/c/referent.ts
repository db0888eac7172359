import type { PropertySpec } from '../bindings/binding';
import type { BoundTree } from '../bindings/bound-tree';
import { registersOf } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import { enclosingPartitionOf, flashDeviceOf, isMappedPartition, mappedOffsetOf } from '../devicetree/partitions';
import type { Specifier, SpecifierList } from '../devicetree/specifiers';
import type { Scalar } from '../syntax/yaml';
import { asToken, type Names } from './names';
import type { Result } from './signatures';

/** What the arguments of a macro have picked out of the tree. */
export interface Referent {
  node?: Node;
  /** The tree is known to have no such node. */
  isAbsent?: boolean;
  /** In its C form. */
  compatible?: string;
  property?: string;
  /** Absent when it is not known. */
  index?: number;
  cell?: string;
  status?: string;
}

/** A list stands for an array's initializer. */
export type Value = Node | Scalar | readonly Scalar[];

/** Whether Zephyr writes macros for the property. Nothing for the kinds on which its releases differ. */
export function isGenerated(
  bound: BoundTree,
  node: Node,
  { name, type, default: fallback }: PropertySpec,
): boolean | undefined {
  if (type === 'compound' || name.endsWith('-map')) return undefined;
  return bound.propertiesOf(node).has(name) || type === 'boolean' || fallback !== undefined;
}

export function specifierOf(bound: BoundTree, referent: Referent): Specifier | undefined {
  return listOf(bound, referent)?.entries[referent.index ?? -1];
}

export function cellNamesOf(bound: BoundTree, referent: Referent): readonly string[] | undefined {
  const controller = specifierOf(bound, referent)?.target?.controller;
  return controller && bound.cellNamesOf(controller, listOf(bound, referent)?.space ?? '');
}

/** The strings by which `_BY_NAME` macros find an entry. */
export function entryNamesOf(bound: BoundTree, referent: Referent): readonly string[] | undefined {
  const space = listOf(bound, referent)?.space ?? referent.property;
  return referent.node?.properties.get(`${space}-names`)?.strings;
}

/** Nothing when it cannot be told. */
export function valueOf(names: Names, result: Result, referent: Referent): Value | undefined {
  const { bound } = names;
  const { node, isAbsent, compatible, property, index = -1, status } = referent;
  const enabled = compatible === undefined ? undefined : names.instancesOf(compatible).filter((each) => each.isEnabled);
  const test = (holds: (node: Node) => boolean | undefined): bigint | undefined => {
    const answer = node ? holds(node) : isAbsent ? false : undefined;
    return answer === undefined ? undefined : BigInt(answer);
  };
  const spec = node && bound.specsOf(node).get(property ?? '');
  const elements = node && spec && elementsOf(bound, node, spec);
  const hasStatus = (each: Node): boolean | undefined =>
    status === undefined ? undefined : asToken(each.status) === status;
  switch (result) {
    case 'node':
      return node;
    case 'instance':
      return names.instancesOf(compatible ?? '')[index];
    case 'first-enabled':
      return enabled?.[0];
    case 'parent':
      return node?.parent;
    case 'grandparent':
      return node?.parent?.parent;
    case 'bus':
      return node && bound.busOf(node);
    case 'flash':
      return node && flashDeviceOf(node);
    case 'offset':
      return node && offsetOf(bound, node);
    case 'target':
      return targetOf(bound, referent);
    case 'value':
      if (spec?.type === 'phandle') return targetOf(bound, referent);
      return spec?.type.endsWith('array') ? elements : elements?.[0];
    case 'element':
      return spec?.type.startsWith('phandle') ? targetOf(bound, referent) : elements?.[index];
    case 'length': {
      const references =
        node && spec?.type === 'phandles' ? bound.propertiesOf(node).get(spec.name)?.references : undefined;
      const list = spec?.type.endsWith('array') ? (elements ?? listOf(bound, referent)?.entries) : references;
      return list && BigInt(list.length);
    }
    case 'enum-index': {
      const at = spec?.enum?.findIndex((each) => each === elements?.[index]) ?? -1;
      return at < 0 ? undefined : BigInt(at);
    }
    case 'cell': {
      const at = cellNamesOf(bound, referent)?.findIndex((name) => asToken(name) === referent.cell) ?? -1;
      // Zephyr adds an offset to the interrupt numbers of an ARM GIC.
      const { controller, values } = specifierOf(bound, referent)?.target ?? {};
      return referent.cell === 'irq' && controller?.compatibles.includes('arm,gic') ? undefined : values?.[at];
    }
    case 'address':
    case 'size':
      return node && registersOf(node)[index]?.[result];
    case 'path':
    case 'name':
      return node?.[result];
    case 'exists':
      return test(() => true);
    case 'has-status':
      return test(hasStatus);
    case 'has-property':
      return test((each) => (property === undefined ? undefined : spec ? isGenerated(bound, each, spec) : false));
    case 'has-compatible':
      return test((each) =>
        compatible === undefined
          ? undefined
          : names.instancesOf(compatible).includes(each) && (hasStatus(each) ?? true),
      );
    case 'any-enabled':
      return enabled && BigInt(enabled.length > 0);
    case 'count-enabled':
      return enabled && BigInt(enabled.length);
    case 'specifier':
    case 'other':
      return undefined;
  }
}

function listOf(bound: BoundTree, { node, property }: Referent): SpecifierList | undefined {
  const names = property === 'interrupts' ? [property, 'interrupts-extended'] : [property];
  return node && bound.specifierListsOf(node).find((list) => names.includes(list.property.name));
}

function targetOf(bound: BoundTree, referent: Referent): Node | undefined {
  if (listOf(bound, referent)) return specifierOf(bound, referent)?.target?.controller;
  const { node, property = '', index = -1 } = referent;
  const reference = node && bound.propertiesOf(node).get(property)?.references[index];
  return reference && bound.tree.resolve(reference);
}

function offsetOf(bound: BoundTree, partition: Node): bigint | undefined {
  if (isMappedPartition(partition)) return mappedOffsetOf(partition);
  if (!bound.follows('partitionMacros')) return registersOf(partition)[0]?.address;
  const [own, outer = 0n] = [partition, enclosingPartitionOf(partition)].map(
    (each) => each?.properties.get('reg')?.numbers?.[0],
  );
  return own === undefined ? undefined : outer + own;
}

function elementsOf(bound: BoundTree, node: Node, spec: PropertySpec): readonly Scalar[] | undefined {
  const property = bound.propertiesOf(node).get(spec.name);
  if (spec.type === 'boolean') return [BigInt(property !== undefined)];
  if (!property) return spec.default;
  const [first] = property.parts;
  if (property.shape === 'bytes' && first?.kind === 'cells') return first.cells.map(({ value }) => value);
  return spec.type === 'path' ? undefined : (bound.numbersIn(property, spec) ?? property.strings);
}
