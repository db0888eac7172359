/** The generated macros of one property: those whose names have `_P_` and the property's name. */
import type { PropertySpec } from '../../bindings/binding';
import type { BoundTree } from '../../bindings/bound-tree';
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import type { Target } from '../../devicetree/specifiers';
import type { Scalar } from '../../syntax/yaml';
import { asWord, defineLoops, defineWords, identifierOf, quoted, type Define } from './spelling';

/** These have macros of their own for their entries. */
const WITHOUT_LENGTH = ['ranges', 'dma-ranges', 'reg', 'interrupts'];

/** Whether C sees the property on this node. It sees a default, and a boolean that is absent, as present. */
export function isSeenByC(bound: BoundTree, node: Node, spec: PropertySpec): boolean {
  if (spec.name.startsWith('#') || spec.name.endsWith('-map')) return false;
  const isImplied = spec.default !== undefined || (spec.type === 'boolean' && spec.declaredAt !== undefined);
  return isImplied || bound.propertiesOf(node).has(spec.name);
}

export function defineProperty(define: Define, bound: BoundTree, node: Node, spec: PropertySpec): void {
  const { type, name } = spec;
  const property = bound.propertiesOf(node).get(name);
  const self = `${identifierOf(node)}, ${asToken(name)}`;
  define('_EXISTS', 1);
  let length: number | undefined;
  if (type === 'boolean') define('', property ? 1 : 0);
  else if (type === 'phandle-array') {
    const list = bound.specifierListsOf(node).find((each) => each.property === property);
    const names = node.properties.get(`${bound.spaceOf(spec)}-names`)?.strings;
    const targets = list?.entries.map((entry) => entry?.target) ?? [];
    targets.forEach((target, index) =>
      defineSpecifier(define, bound, { self, space: list?.space ?? '', index, name: names?.[index] }, target),
    );
    length = targets.length;
  } else if (type === 'phandle' || type === 'phandles') {
    const targets = property?.references.flatMap((each) => bound.tree.resolve(each) ?? []).map(identifierOf) ?? [];
    targets.forEach((target, index) => {
      for (const suffix of [`_IDX_${index}`, `_IDX_${index}_PH`, ...(type === 'phandle' ? [''] : [])])
        define(suffix, target);
      define(`_IDX_${index}_EXISTS`, 1);
    });
    length = targets.length;
  } else if (type !== 'path' && type !== 'compound') {
    const bytes = property?.parts.flatMap((part) =>
      part.kind === 'cells' ? part.cells.map(({ value }) => value) : [],
    );
    const values = property ? (property.strings ?? bound.numbersIn(property, spec) ?? bytes) : spec.default;
    length = defineValues(define, spec, values ?? []);
  }
  if (length === undefined || WITHOUT_LENGTH.includes(name)) return;
  define('_LEN', length);
  defineLoops(
    define,
    '_FOREACH_PROP_ELEM',
    Array.from({ length }, (_, index) => `${self}, ${index}`),
  );
}

/** Returns the length, where the type has one. */
function defineValues(define: Define, spec: PropertySpec, values: readonly Scalar[]): number | undefined {
  const isList = spec.type.endsWith('array');
  const spelt = values.map((value) => (typeof value === 'string' ? quoted(value) : String(value)));
  define('', isList ? `{${spelt.join(', ')}}` : (spelt[0] ?? ''));
  values.forEach((value, index) => {
    // Releases before 4.0 name a single value without its index.
    const places = isList ? [`_IDX_${index}`] : [`_IDX_${index}`, ''];
    if (isList || typeof value === 'string') define(`_IDX_${index}`, spelt[index] ?? '');
    if (isList || typeof value === 'string' || spec.enum) define(`_IDX_${index}_EXISTS`, 1);
    if (typeof value === 'string') defineWords(define, `${isList ? `_IDX_${index}` : ''}_STRING`, value);
    if (!spec.enum) return;
    for (const place of places) define(`${place}_ENUM_IDX`, spec.enum.indexOf(value));
    const word = typeof value === 'string' ? asWord(value) : String(value);
    for (const place of [`_IDX_${index}`, ''])
      for (const each of new Set([word, word.toLowerCase()])) define(`${place}_ENUM_VAL_${each}_EXISTS`, 1);
    if (typeof value === 'string' && !isList) defineWords(define, '_ENUM', value);
  });
  return isList || spec.type === 'string' ? values.length : undefined;
}

interface Entry {
  /** The node and the property, as a loop over the cells hands them to its macro. */
  readonly self: string;
  readonly space: string;
  readonly index: number;
  readonly name?: string;
}

/** An entry with no target is a hole in its list. */
export function defineSpecifier(define: Define, bound: BoundTree, entry: Entry, target: Target | undefined): void {
  const { self, space, index, name } = entry;
  if (!target) return define(`_IDX_${index}_EXISTS`, 0);
  const cells = bound.bindingOf(target.controller)?.cellNames.get(space) ?? [];
  const keys = name ? [index, asToken(name)] : [index];
  for (const key of keys) {
    const place = typeof key === 'number' ? `_IDX_${key}` : `_NAME_${key}`;
    define(`${place}_EXISTS`, 1);
    define(`${place}_PH`, identifierOf(target.controller));
    define(`${place}_NUM_CELLS`, cells.length);
    defineLoops(
      define,
      `${place}_FOREACH_CELL`,
      cells.map((cell) => `${self}, ${key}, ${cell}`),
    );
    cells.forEach((cell, at) => {
      define(`${place}_VAL_${asToken(cell)}`, target.values[at] ?? 0);
      define(`${place}_VAL_${asToken(cell)}_EXISTS`, 1);
    });
  }
  if (!name) return;
  define(`_IDX_${index}_NAME`, quoted(name));
  define(`_NAME_${asToken(name)}_IDX`, index);
}
