import { entriesIn, itemsIn, scalarIn, textIn, textsIn, valueAt, type Yaml } from '../../syntax/yaml';
import type { Span } from '../../text/source';

export const ID_BASE = 'http://devicetree.org/schemas/';

export type Json = string | number | boolean | null | readonly Json[];

/** The part of json-schema that bindings use. A keyword of the wrong shape is left out, so half-typed files are safe. */
export interface Schema {
  /** The key that it stands under, or the start of its text. Absent where dt-validate implies it. */
  place?: Span;
  /** It was written as `true` or `false`. */
  literal?: boolean;
  title?: string;
  description?: string;
  deprecated?: boolean;
  default?: Json;
  /** What `items` was, where it only described the entries and became a count. */
  describedItems?: readonly Schema[];

  /** Absolute. */
  $ref?: string;
  $defs?: Schemas;
  definitions?: Schemas;
  select?: Schema;
  allOf?: readonly Schema[];
  anyOf?: readonly Schema[];
  oneOf?: readonly Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;

  properties?: Schemas;
  patternProperties?: Schemas;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  propertyNames?: Schema;
  required?: readonly string[];
  dependentRequired?: ReadonlyMap<string, readonly string[]>;
  dependentSchemas?: Schemas;

  type?: readonly string[];
  typeSize?: number;
  const?: Json;
  enum?: readonly Json[];
  pattern?: string;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  minLength?: number;
  maxLength?: number;
  /** `items` as a list: one schema for each position. */
  tuple?: readonly Schema[];
  /** `items` as one schema for all. */
  items?: Schema;
  additionalItems?: Schema;
  contains?: Schema;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
}

export type Schemas = ReadonlyMap<string, Schema>;

export const COMBINATIONS = ['allOf', 'anyOf', 'oneOf'] as const;
export const NUMERIC_KEYWORDS = [
  'typeSize',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
] as const;
export const SINGLE_SCHEMAS = [
  'select',
  'not',
  'if',
  'then',
  'else',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
  'additionalItems',
  'contains',
] as const;
export const NAMED_SCHEMAS = ['properties', 'patternProperties', '$defs', 'definitions'] as const;

function isAmong<Key extends string>(keys: readonly Key[], key: string): key is Key {
  return (keys as readonly string[]).includes(key);
}

/** `id` is that of the file, which references are relative to. */
export function readSchema(yaml: Yaml, id: string, place?: Span): Schema {
  const schema: Schema = { place: place ?? yaml.span.source.span(yaml.span.start, yaml.span.start) };
  const literal = jsonOf(yaml.kind === 'scalar' ? yaml : undefined);
  if (typeof literal === 'boolean') schema.literal = literal;
  const list = (value: Yaml): Schema[] => itemsIn(value).map((item) => readSchema(item, id));
  for (const [key, { key: keySpan, value }] of entriesIn(yaml)) {
    if (key === 'description' || key === 'title' || key === 'pattern') schema[key] = textIn(value);
    else if (key === '$ref') schema.$ref = absolute(textIn(value) ?? '', id);
    else if (key === 'const' || key === 'default') schema[key] = jsonOf(value);
    else if (key === 'enum') schema.enum = itemsIn(value).length > 0 ? itemsIn(value).map(jsonOf) : undefined;
    else if (key === 'type' || key === 'required') schema[key] = textsIn(value);
    else if (key === 'deprecated' || key === 'uniqueItems') schema[key] = scalarIn(value) === true;
    else if (key === 'items' && value.kind === 'list') schema.tuple = list(value);
    else if (key === 'items' || isAmong(SINGLE_SCHEMAS, key)) schema[key] = readSchema(value, id, keySpan);
    else if (isAmong(COMBINATIONS, key)) schema[key] = value.kind === 'list' ? list(value) : undefined;
    else if (isAmong(NAMED_SCHEMAS, key))
      schema[key] = new Map(entriesIn(value).map(([name, each]) => [name, readSchema(each.value, id, each.key)]));
    else if (isAmong(NUMERIC_KEYWORDS, key)) {
      const number = jsonOf(value);
      if (typeof number === 'number') schema[key] = number;
    }
  }
  const dependents = ['dependencies', 'dependentRequired', 'dependentSchemas'].flatMap((key) =>
    entriesIn(valueAt(yaml, key)),
  );
  if (dependents.length > 0) {
    const lists = dependents.filter(([, { value }]) => value.kind === 'list');
    const others = dependents.filter(([, { value }]) => value.kind !== 'list');
    schema.dependentRequired = new Map(lists.map(([name, { value }]) => [name, textsIn(value)]));
    schema.dependentSchemas = new Map(others.map(([name, { key, value }]) => [name, readSchema(value, id, key)]));
  }
  return schema;
}

/** Schemas are YAML 1.2, where `on` and `no` are words and a leading zero means nothing. */
function jsonOf(yaml: Yaml | undefined): Json {
  if (yaml?.kind !== 'scalar') return yaml?.kind === 'list' ? yaml.items.map(jsonOf) : null;
  const { value, text } = yaml;
  if (typeof value === 'boolean') return /^(true|false)$/i.test(text) ? value : text;
  return typeof value === 'bigint' ? Number(/^0\d+$/.test(text) ? text : value) : value;
}

/** Every reference in a schema, at any depth. */
export function referencesIn(schema: Schema): string[] {
  const inner = [
    ...[...SINGLE_SCHEMAS, ...COMBINATIONS, 'items' as const, 'tuple' as const].flatMap((key) => schema[key] ?? []),
    ...[...NAMED_SCHEMAS, 'dependentSchemas' as const].flatMap((key) => [...(schema[key]?.values() ?? [])]),
  ];
  return [...(schema.$ref === undefined ? [] : [schema.$ref]), ...inner.flatMap(referencesIn)];
}

export function absolute(reference: string, id: string): string {
  if (reference.startsWith('#')) return id + reference;
  if (reference.startsWith('/schemas/')) return ID_BASE + reference.slice('/schemas/'.length);
  return URL.canParse(reference, id) ? new URL(reference, id).href : reference;
}
