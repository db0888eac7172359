import { unitAddressValue, widthsBelow } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import type { Scalar } from '../syntax/yaml';
import { hex } from '../text/phrases';
import { specifierSpaceOf, type EntrySpec, type PropertySpec, type PropertyType } from './binding';

/** How each type is described to people. */
export const TYPE_PHRASES: Record<PropertyType, string> = {
  boolean: 'no value',
  int: 'one number in angle brackets',
  array: 'numbers in angle brackets',
  'uint8-array': 'bytes, as in [01 a0 ff]',
  string: 'one "string"',
  'string-array': 'one or more "strings"',
  phandle: 'one reference in angle brackets, as in <&label>',
  phandles: 'references in angle brackets, as in <&one &two>',
  'phandle-array': 'references and their cells, as in <&label 1 0>',
  path: 'a bare &label or a "/path"',
  'var-uint64': 'one or two numbers in angle brackets',
  compound: 'any value',
};

export function spellScalar(value: Scalar): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** A binding's `const` or `default`, as devicetree source. */
export function spellValues(type: PropertyType, values: readonly Scalar[]): string {
  const asByte = (value: Scalar): string =>
    typeof value === 'bigint' ? value.toString(16).padStart(2, '0') : String(value);
  if (type === 'uint8-array') return `[${values.map(asByte).join(' ')}]`;
  if (type.startsWith('string')) return values.map((value) => JSON.stringify(String(value))).join(', ');
  return `<${values.map((value) => (typeof value === 'bigint' && value < 0n ? `(${value})` : String(value))).join(' ')}>`;
}

const LONGEST_SUMMARY = 50;

/** The first sentence of what an entry is for, if that is short. */
export function summaryOfEntry(entry: EntrySpec | undefined): string | undefined {
  const [first] =
    entry?.description
      ?.trim()
      .replace(/\s+/g, ' ')
      .split(/[.:](?: |$)| \(/) ?? [];
  return first && first.length <= LONGEST_SUMMARY ? first : undefined;
}

/** The value that a property must have on this node, where only one is possible. */
export function onlyValue(spec: PropertySpec, node: Node): string | undefined {
  const values = spec.const ?? (spec.enum?.length === 1 ? spec.enum : undefined);
  if (values) return spellValues(spec.type, values);
  const widths = widthsBelow(node.parent);
  const isAddressOnly =
    node.parent?.isUnplaced === true && !node.parent.properties.has('#size-cells')
      ? true
      : widths.address === 1 && widths.size === 0;
  const address = spec.name === 'reg' && isAddressOnly ? unitAddressValue(node) : undefined;
  return address === undefined ? undefined : `<${address < 10n ? address : hex(address)}>`;
}

/** Writes the part that the user has to fill in. `choices` is empty when any value will do. */
export type Blank = (hint: string, choices: readonly string[]) => string;

/** A whole assignment of the right type, such as `int-gpios = <&gpio 0 0>;`. */
export function templateOf(spec: PropertySpec, node: Node, blank: Blank): string {
  return spec.type === 'boolean'
    ? `${spec.name};`
    : `${spec.name} = ${onlyValue(spec, node) ?? valueTemplate(spec, blank)};`;
}

function valueTemplate(spec: PropertySpec, blank: Blank): string {
  const choices = spec.enum?.map(String) ?? [];
  switch (spec.type) {
    case 'string':
    case 'string-array':
      return `"${blank(spec.name === 'pinctrl-names' ? 'default' : '', choices)}"`;
    case 'uint8-array':
      return `[${blank('00', [])}]`;
    case 'path':
      return `&${blank('label', [])}`;
    case 'phandle':
    case 'phandles':
      return `<&${blank('label', [])}>`;
    case 'phandle-array':
      return `<&${blank(specifierSpaceOf(spec) === 'gpio' ? 'gpio0 0 0' : 'label', [])}>`;
    default:
      return `<${blank('0', choices)}>`;
  }
}
