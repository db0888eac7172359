import type { Node } from '../devicetree/node';
import type { Property, Shape } from '../devicetree/property';
import type { Binding, PropertySpec, PropertyType } from './binding';

function specs(types: Iterable<[string, PropertyType]>): Map<string, PropertySpec> {
  return new Map(Array.from(types, ([name, type]) => [name, { name, type }]));
}

/** The properties that Zephyr understands on a node whose binding declares none, or that has no binding. */
export const DEFAULT_SPECS: ReadonlyMap<string, PropertySpec> = specs([
  ['compatible', 'string-array'],
  ['status', 'string'],
  ['label', 'string'],
  ['reg', 'array'],
  ['reg-names', 'string-array'],
  ['ranges', 'compound'],
  ['interrupts', 'array'],
  ['interrupts-extended', 'compound'],
  ['interrupt-names', 'string-array'],
  ['interrupt-controller', 'boolean'],
]);

export const STATUS_VALUES = ['okay', 'disabled', 'reserved', 'fail', 'fail-sss'];

/** Properties that any node may have without its binding declaring them. */
export function isAlwaysAllowed(name: string): boolean {
  return /^#|-controller$|^(compatible|status|ranges|phandle|interrupt-parent|interrupts-extended|device_type)$/.test(
    name,
  );
}

const INFERRED_TYPES: Record<Shape, PropertyType> = {
  empty: 'boolean',
  bytes: 'uint8-array',
  number: 'int',
  numbers: 'array',
  string: 'string',
  strings: 'string-array',
  path: 'path',
  phandle: 'phandle',
  phandles: 'phandles',
  'phandles-and-numbers': 'phandle-array',
  compound: 'compound',
};

/** Without its final "s", a list of specifiers has no specifier space to be read in. */
export function inferredType({ name, shape }: Property): PropertyType {
  return shape === 'phandles-and-numbers' && !name.endsWith('s') ? 'compound' : INFERRED_TYPES[shape];
}

/** Two nodes need no binding: the way that each value is written gives its type. */
export function inferredBinding(node: Node): Binding | undefined {
  const isInferred = node.name === 'zephyr,user' || (node.name === 'cpus' && node.compatibles.length === 0);
  if (!isInferred || node.isUnplaced || node.parent?.parent) return undefined;
  const properties = specs(Array.from(node.properties, ([name, property]) => [name, inferredType(property)]));
  return { examples: [], buses: [], properties, cellNames: new Map(), problems: [] };
}
