import type { Scalar } from '../../syntax/yaml';
import type { Bounds, EntrySpec, PropertySpec, PropertyType } from '../binding';
import type { Facet } from './facets';
import { typeNamedBy, type Typing } from './property-types';
import { spaceOfList } from './rows';
import type { Json, Schema } from './schema';

/** What several schemas say of one property, as the editor shows it. The first to say a thing counts. */
export function specFrom(name: string, facets: readonly Facet[], typing: Typing, isRequired: boolean): PropertySpec {
  const all = facets.map(({ schema }) => schema);
  // The limits of a type itself are not worth showing.
  const own = facets.filter(({ schema }) => !schema.place?.source.path.endsWith('types.yaml') && schema.place);
  const certain = own.flatMap(({ schema, isCertain }) => (isCertain ? schema : []));
  const lists = certain.flatMap(({ tuple, describedItems }) => [tuple ?? describedItems ?? []]);
  const list =
    lists.find((each) => each.some(({ description }) => description)) ?? lists.find((each) => each.length > 0);
  const entries = list?.map(entryOf);
  const everyEntry = certain.flatMap(({ items }) => (items ? entryOf(items) : []))[0];

  const singles = certain.map(singleValueOf);
  const alternatives = own.flatMap(({ schema }) => valuesOf(singleValueOf(schema)) ?? []);
  const choices = singles.flatMap((each) => [valuesOf(each) ?? []]).filter((each) => each.length > 0);
  const narrowest = choices.sort((a, b) => a.length - b.length)[0];
  const words = entries?.flatMap((entry) => entry.enum ?? []).filter((each) => typeof each === 'string');
  const legal = narrowest ?? (words?.length ? words : alternatives.filter((each) => typeof each === 'string'));

  const typeName = all.map(typeNamedBy).find(Boolean) ?? (typeof legal[0] === 'string' ? undefined : typing.types[0]);
  const length = boundsOf(certain, 'minItems', 'maxItems');
  const isFixedList = words?.length === entries?.length && BigInt(words?.length ?? 0) === length?.min;
  const isSingle = length?.max === 1n;
  const type = typeOf(name, typeName ?? (typeof legal[0] === 'string' ? 'string-array' : ''), typing, isSingle);
  const fallback = all.find((each) => each.default !== undefined)?.default;
  return {
    name,
    type,
    typeName,
    description: own.find(({ schema }) => schema.description)?.schema.description,
    isRequired,
    isDeprecated: certain.some(({ deprecated }) => deprecated),
    const: narrowest?.length === 1 && !everyEntry ? narrowest : !narrowest && isFixedList ? words : undefined,
    enum: legal.length > 1 && (narrowest ?? !isFixedList) ? [...new Set(legal)] : undefined,
    default: fallback === undefined ? undefined : scalarsOf(fallback),
    specifierSpace: type === 'phandle-array' ? spaceOfList(name) : undefined,
    range: legal.length > 0 ? undefined : boundsOf(singles, 'minimum', 'maximum'),
    length: isSingle && !type.startsWith('phandle') && type !== 'array' ? undefined : length,
    entries: entries?.some(({ description, cells }) => description ?? cells) ? entries : undefined,
    everyEntry,
    declaredAt: own[0]?.schema.place,
  };
}

/** The nearest of the types that completion and templates know. */
export function typeOf(name: string, typeName: string, { table }: Typing, isSingle: boolean): PropertyType {
  if (typeName === 'flag') return 'boolean';
  if (typeName === 'phandle' || typeName === 'string' || typeName === 'uint8-array') return typeName;
  if (typeName === 'string-array') return isSingle ? 'string' : typeName;
  if (typeName === 'phandle-array' || /(^|-)gpios?$/.test(name)) {
    const hasCellCount = spaceOfList(name) !== undefined && (name.includes('gpio') || !table?.columns.most);
    return hasCellCount && !name.endsWith(',nr-gpios') ? 'phandle-array' : 'phandles';
  }
  if (/^u?int\d+$/.test(typeName) || (isSingle && /^u?int32-array$/.test(typeName))) return 'int';
  return typeName === '' ? 'compound' : 'array';
}

/** The fix-ups wrap the limits on a single value in lists of one. */
function singleValueOf(schema: Schema): Schema {
  const inner = schema.tuple?.length === 1 ? schema.tuple[0] : schema.items;
  return inner && valuesOf(schema) === undefined ? singleValueOf(inner) : schema;
}

function entryOf(schema: Schema): EntrySpec {
  const cells = (schema.tuple ?? schema.describedItems)?.map(entryOf);
  return {
    description: schema.description,
    enum: valuesOf(schema),
    range: boundsOf([schema], 'minimum', 'maximum'),
    cells,
  };
}

function valuesOf(schema: Schema): Scalar[] | undefined {
  const values = schema.const === undefined ? schema.enum : [schema.const];
  return values?.every((each) => typeof each === 'string' || typeof each === 'number') ? scalarsOf(values) : undefined;
}

function scalarsOf(json: Json): Scalar[] {
  if (typeof json === 'object' && json !== null) return json.flatMap(scalarsOf);
  return [typeof json === 'number' && Number.isInteger(json) ? BigInt(json) : json];
}

function boundsOf(
  schemas: readonly Schema[],
  low: 'minimum' | 'minItems',
  high: 'maximum' | 'maxItems',
): Bounds | undefined {
  const tightest = (key: typeof low | typeof high, pick: typeof Math.max): bigint | undefined => {
    const limit = pick(...schemas.flatMap((schema) => schema[key] ?? []));
    return Number.isInteger(limit) ? BigInt(limit) : undefined;
  };
  const [min, max] = [tightest(low, Math.max), tightest(high, Math.min)];
  return min === undefined && max === undefined ? undefined : { min, max };
}
