/** Puts into words what a binding says of a property. */
import type { EntrySpec, PropertySpec } from '../bindings/binding';
import { spellScalar, spellValues } from '../bindings/value-text';
import type { Node } from '../devicetree/node';
import { listOf } from '../text/phrases';
import { firstParagraphOf } from './excerpts';
import { code, escaped, paragraphs, prose } from './markdown';
import type { View } from './view';

/** Returns what the binding says of a property, with the specification's words where it says nothing. */
export function specFor(
  { snapshot, standard }: Pick<View, 'snapshot' | 'standard'>,
  node: Node,
  name: string,
): PropertySpec | undefined {
  const { bound } = snapshot;
  const own = bound.schemas ? bound.schemas.specOf(node, name) : bound.bindingOf(node)?.properties.get(name);
  const general = standard.specsOf(node).get(name) ?? cellCountSpec(name);
  if (!own || !general) return own ?? general;
  // An inferred type only mirrors what has been typed so far.
  if (!own.declaredAt) return general;
  const description = own.description ?? general.description;
  const values = own.enum ?? (name === 'status' ? general.enum : undefined);
  return description === own.description && values === own.enum ? own : { ...own, description, enum: values };
}

function cellCountSpec(name: string): PropertySpec | undefined {
  const space = /^#(.+)-cells$/.exec(name)?.[1];
  const description = `How many cells follow a reference to this node in a list of ${space} specifiers.`;
  return space === undefined ? undefined : { name, type: 'int', description };
}

/** Says whether it comes from one of the files that nearly every binding includes, and so says little about this device. */
export function isGeneric({ declaredAt }: PropertySpec): boolean {
  return /[\\/](base|pm|power|dt-core|bootph)\.yaml$/.test(declaredAt?.source.path ?? '');
}

/** Returns words such as "int, required". */
export function summaryOf({ type, typeName, isRequired, isDeprecated }: PropertySpec): string {
  return [typeName ?? type, isRequired && 'required', isDeprecated && 'deprecated'].filter(Boolean).join(', ');
}

/** Returns the limits on a value, each as a caption and pieces of source text. */
export function constraintsOf(spec: PropertySpec): [string, string[]][] {
  const isExact = spec.length?.min === spec.length?.max;
  const constraints: [string, unknown[] | undefined][] = [
    ['Legal values', spec.enum?.map(spellScalar)],
    ['Must be', spec.const && [spellValues(spec.type, spec.const)]],
    ['Default', spec.default && [spellValues(spec.type, spec.default)]],
    ['At least', [spec.range?.min]],
    ['At most', [spec.range?.max]],
    ['Entries', [isExact ? spec.length?.min : undefined]],
    ['Fewest entries', [isExact ? undefined : spec.length?.min]],
    ['Most entries', [isExact ? undefined : spec.length?.max]],
    ['Specifier space', [spec.specifierSpace]],
  ];
  return constraints.flatMap(([caption, values]) => (values?.[0] === undefined ? [] : [[caption, values.map(String)]]));
}

/** Returns what each entry is for, in order. The cells of a property's only entry stand for the entries. */
export function entryNotesOf({ entries = [], everyEntry }: PropertySpec): string[] {
  const [only = everyEntry, ...others] = entries;
  const listed = only?.cells && others.length === 0 ? only.cells : entries;
  const lines = listed.map((entry) => {
    const first = firstParagraphOf(entry.description);
    const limits = limitsOf(entry);
    return [first.replace(/\s+/g, ' '), limits && `(${limits})`].filter(Boolean).join(' ');
  });
  return listed.some(({ description }) => description) ? lines : [];
}

/** Returns words such as "0 to 127". */
export function limitsOf({ enum: choices, range }: EntrySpec): string | undefined {
  if (choices) return listOf(choices.map(spellScalar), 'or');
  if (range?.max === undefined) return range?.min ? `at least ${range.min}` : undefined;
  return range.min === undefined ? `at most ${range.max}` : `${range.min} to ${range.max}`;
}

export function documentationOf(spec: PropertySpec): string {
  const constraints = constraintsOf(spec).map(
    ([caption, values]) => `${escaped(caption)}: ${values.map(code).join(', ')}`,
  );
  return paragraphs(
    prose(spec.description),
    entryNotesOf(spec)
      .map((note, index) => `${index + 1}. ${escaped(note)}`)
      .join('\n'),
    ...constraints,
  );
}
