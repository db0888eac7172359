import type { PropertySpec } from '../../../bindings/binding';
import type { Failure } from '../../../bindings/dt-schema/evaluator';
import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import type { Value } from '../../../bindings/dt-schema/values';
import { summaryOfEntry, TYPE_PHRASES } from '../../../bindings/value-text';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { possibleFix, type Fix } from '../../../text/edit';
import { nearestNames } from '../../../text/nearest-name';
import { countOf, didYouMean, listOf } from '../../../text/phrases';
import { textOf, type Span } from '../../../text/source';
import { respellings } from '../../fixes/spelling';
import { i3cNameFor, shortCellNames } from './cell-names';
import { arranged, rewriteList, spellList, wordsOf } from './string-lists';

type ValueFailure = Extract<Failure, { kind: 'value' }>;

interface Wording {
  readonly code: string;
  readonly message: string;
  readonly span: Span;
  readonly fixes?: () => Fix[];
}

const MOST_CHOICES = 8;
const LONGEST_CELL_NAME = 20;

const LIMIT_PHRASES = new Map([
  ['minimum', 'at least'],
  ['maximum', 'at most'],
  ['exclusiveMinimum', 'more than'],
  ['exclusiveMaximum', 'less than'],
  ['multipleOf', 'a multiple of'],
]);

/** Says how a property's value misses its schema. `owner` names the schema. */
export function wordMismatch(
  schemas: SchemaTree,
  node: Node,
  property: Property,
  failure: ValueFailure,
  owner: string,
): Wording {
  const { keyword, wanted, found, indexes } = failure.mismatch;
  const { name } = property;
  const value = schemas.valueOf(node, name);
  const spec = schemas.specOf(node, name);
  const span = spanAt(property, value, indexes);
  const cellNames = shortCellNames(schemas, node, name);
  const subject = subjectOf(name, value, spec, indexes, cellNames);
  const spell = (each: unknown): string =>
    typeof each === 'number' && each > 9 && /0x/i.test(textOf(span)) ? `0x${each.toString(16)}` : spelled(each);
  const invalid = (message: string, fixes?: Wording['fixes']): Wording => ({
    code: 'invalid-value',
    message,
    span,
    fixes,
  });

  const limit = LIMIT_PHRASES.get(keyword);
  if (limit) return invalid(`${subject} is ${spell(found)}, and must be ${limit} ${spell(wanted)}.`);
  switch (keyword) {
    case 'minItems':
    case 'maxItems':
      return wordCount(property, spec, failure, owner, span, cellNames);
    case 'pattern':
      if (name === 'compatible') return invalid(`${spell(found)} is not a compatible that ${owner} allows here.`);
      return invalid(`${subject} is ${spell(found)}, and must match ${String(wanted)}.`);
    case 'uniqueItems':
      return invalid(`${subject} has the same entry twice.`);
    case 'typeSize': {
      const message = `${name} takes numbers of ${String(wanted)} bits, as in ${wanted === 32 ? '' : `/bits/ ${String(wanted)} `}<1>.`;
      return isWrittenAs(property, Number(wanted))
        ? misread(property)
        : { code: 'wrong-type', message, span: property.valueSpan };
    }
    case 'type':
      return wordType(property, spec, wanted);
  }
  const i3cName = name === 'reg' && indexes[1] === 1 ? i3cNameFor(schemas, node) : undefined;
  if (i3cName !== undefined)
    return invalid(
      `Cell 2 of reg is ${spell(found)}, and must be 0 for an I2C device. An I3C device has its provisioned ID in its name: ${i3cName}.`,
      () =>
        node.blocks
          .slice(0, 1)
          .map(({ name }) => possibleFix(`Rename to ${i3cName}`, { span: name.span, text: i3cName })),
    );
  const misplaced = wordOrder(property, failure, owner);
  if (misplaced) return misplaced;
  const bound = typeof found === 'number' && keyword.endsWith('Of') ? nearestBound(wanted, found) : undefined;
  if (bound !== undefined)
    return invalid(`${subject} is ${spell(found)}, and the nearest value that ${owner} allows is ${spell(bound)}.`);
  const choices = choicesIn(keyword, wanted);
  if (choices.length === 0)
    return { code: 'schema-violation', message: `${subject} has none of the forms that ${owner} allows.`, span };
  const listed = listOf(choices.map(spell), 'or', MOST_CHOICES);
  if (keyword === 'contains') return invalid(`${name} must include ${listed}.`);
  if (typeof found !== typeof choices[0])
    return wordType(property, spec, typeof choices[0] === 'number' ? ['integer'] : ['string']);
  const words = choices.filter((each) => typeof each === 'string');
  const misspelt = typeof found === 'string' ? nearestNames(found, words) : [];
  const cutShort = words.filter((each) => typeof found === 'string' && found !== '' && each.startsWith(found));
  const nearest = (misspelt.length > 0 || cutShort.length > 1 ? misspelt : cutShort).map(spelled);
  const isOnePlace = typeof found === 'string' ? textOf(span) === spelled(found) : /^\w+$/.test(textOf(span));
  const offered = nearest.length > 0 ? nearest : choices.length <= 4 ? choices.map(spell) : [];
  const isSure = nearest.length === 1 && nearest[0]?.replace(/\D/g, '') === String(found).replace(/\D/g, '');
  const isLongList = choices.length > MOST_CHOICES;
  if (isLongList && name === 'compatible' && nearest.length === 0 && !schemas.set.documented().has(String(found)))
    return invalid(`${owner} does not list ${spell(found)}. A new compatible has to be added there.`);
  const verdict = isLongList && nearest.length > 0 ? `which ${owner} does not allow` : `and must be ${listed}`;
  return invalid(`${subject} is ${spell(found)}, ${verdict}.${choices.length > 1 ? didYouMean(nearest) : ''}`, () =>
    isOnePlace ? respellings(span, offered).map((fix) => ({ ...fix, isPreferred: isSure })) : [],
  );
}

/** For a string that belongs in another place of its list. Changing that one alone would leave a name twice. */
function wordOrder(
  property: Property,
  { mismatch: { found }, schema }: ValueFailure,
  owner: string,
): Wording | undefined {
  const { name, strings = [], valueSpan: span } = property;
  const place = schema.tuple?.findIndex((item) => wordsOf(item).some((word) => word === found)) ?? -1;
  const words = place < 0 ? undefined : arranged(schema, strings, Math.max(strings.length, place + 1));
  if (!words) return undefined;
  const note = name.endsWith('-names') ? ' The entries that they name go in the same order.' : '';
  const message = `${owner} needs ${name} in the order ${spellList(words)}.${note}`;
  return { code: 'invalid-value', message, span, fixes: () => [rewriteList(property, words)] };
}

function spelled(value: unknown): string {
  return JSON.stringify(value) ?? 'this';
}

/** Of alternatives that are ranges. */
function nearestBound(branches: unknown, found: number): number | undefined {
  const bounds = ([branches].flat() as { minimum?: number; maximum?: number }[]).flatMap(({ minimum, maximum }) =>
    [minimum, maximum].filter((each) => each !== undefined),
  );
  return bounds.sort((a, b) => Math.abs(a - found) - Math.abs(b - found))[0];
}

/** The values that a keyword, or the schemas below it, list. */
function choicesIn(keyword: string, wanted: unknown): unknown[] {
  if (keyword === 'enum' || keyword === 'const') return [wanted].flat();
  if (!/^(contains|oneOf|anyOf)$/.test(keyword)) return [];
  const lists = ([wanted].flat() as Record<string, unknown>[]).map((schema) =>
    Object.entries(schema).flatMap(([key, value]) => choicesIn(key, value)),
  );
  return lists.every((list) => list.length > 0) ? lists.flat() : [];
}

function wordCount(
  property: Property,
  spec: PropertySpec | undefined,
  { mismatch, schema }: ValueFailure,
  owner: string,
  span: Span,
  cellNames: readonly string[] | undefined,
): Wording {
  const { name } = property;
  const { keyword, wanted, found, indexes } = mismatch;
  const count = Array.isArray(found) ? found.length : 0;
  const [row] = indexes;
  const isFew = keyword === 'minItems';
  const entries = row === undefined ? spec?.entries : (spec?.entries?.[row] ?? spec?.everyEntry)?.cells;
  const words = schema.tuple?.map((item, index) => {
    const choices = wordsOf(item);
    const written = choices.find((each) => Array.isArray(found) && each === found[index]);
    return (written ?? choices.length === 1) ? spelled(written ?? choices[0]) : undefined;
  });
  const isOfCells = row !== undefined || (count > 0 && [found].flat().every((each) => typeof each === 'number'));
  const names =
    row === undefined && words?.[0] !== undefined
      ? words
      : ((isOfCells ? cellNames : undefined) ?? entries?.map(summaryOfEntry));
  const isListed = names && names.length >= Number(wanted) && names.every((each) => each !== undefined);
  const list = isListed ? `: ${listOf(names.slice(0, Number(wanted)), 'and', 8)}` : '';
  const limit = `${isFew ? 'needs' : 'allows only'} ${String(wanted)}${list}`;
  if (row !== undefined)
    return {
      code: 'cell-count',
      message: `Entry ${row + 1} of ${name} has ${countOf(count, 'cell')}, and ${owner} ${limit}.`,
      span,
    };
  const whole = isFew && property.strings ? arranged(schema, property.strings, Number(wanted)) : undefined;
  return {
    code: 'invalid-value',
    message: `${name} has ${isOfCells ? countOf(count, 'cell') : countOf(count, 'entry', 'entries')}, and ${owner} ${limit}.`,
    span,
    fixes: () => (whole ? [rewriteList(property, whole)] : []),
  };
}

function wordType(property: Property, spec: PropertySpec | undefined, wanted: unknown): Wording {
  const { name, valueSpan: span, shape } = property;
  const kinds = [wanted].flat().join();
  if (kinds === 'boolean') return { code: 'wrong-type', message: `${name} takes no value here.`, span };
  const fallback = kinds === 'integer' ? 'int' : kinds === 'string' ? 'string' : undefined;
  const type = spec && spec.type !== 'compound' ? spec.type : fallback;
  const bits = /^u?int(16|64|8$)/.exec(spec?.typeName ?? '')?.[1];
  if (bits && !isWrittenAs(property, Number(bits)))
    return { code: 'wrong-type', message: `${name} takes numbers of ${bits} bits, as in /bits/ ${bits} <1>.`, span };
  const isAsDeclared = type === 'int' ? shape === 'number' : type === 'array' && /^numbers?$/.test(shape);
  if (!type || isAsDeclared) return misread(property);
  return { code: 'wrong-type', message: `${name} takes ${TYPE_PHRASES[type]}.`, span };
}

function isWrittenAs({ parts }: Property, bits: number): boolean {
  return parts.length > 0 && parts.every((part) => part.kind === 'cells' && part.bits === bits);
}

function misread({ name, valueSpan }: Property): Wording {
  const message = `dt-validate cannot read this value: no binding gives ${name} a type that fits it, or several give it different ones.`;
  return { code: 'schema-violation', message, span: valueSpan };
}

/** "Cell 2 of reg (I2C address)". A list of one is spoken of as the property itself. */
function subjectOf(
  name: string,
  value: Value | undefined,
  spec: PropertySpec | undefined,
  [row, column]: readonly number[],
  cellNames: readonly string[] | undefined,
): string {
  const list = typeof value?.data === 'object' ? value.data : [];
  if (row === undefined) return name;
  const cells = list[row];
  const entry = spec?.entries?.[row] ?? spec?.everyEntry;
  const short = typeof cells === 'number' ? cellNames?.[row] : cellNames?.[column ?? -1];
  const described = summaryOfEntry(column === undefined ? entry : entry?.cells?.[column]);
  const summary = described && described.length <= LONGEST_CELL_NAME ? described : (short ?? described);
  const places = [
    column !== undefined && typeof cells === 'object' && cells.length > 1 && `cell ${column + 1}`,
    list.length > 1 && `${typeof cells === 'number' ? 'cell' : 'entry'} ${row + 1}`,
  ].filter(Boolean);
  if (places.length === 0) return name;
  return `${places.join(' of ').replace(/^./, (first) => first.toUpperCase())} of ${name}${summary ? ` (${summary})` : ''}`;
}

function spanAt(property: Property, value: Value | undefined, [row, column]: readonly number[]): Span {
  const { parts, valueSpan } = property;
  const cells =
    value && isWrittenAs(property, value.bits)
      ? parts.flatMap((part) => (part.kind === 'cells' ? part.cells : []))
      : [];
  if (typeof value?.data === 'number') return cells[0]?.span ?? valueSpan;
  if (row === undefined || typeof value?.data !== 'object') return valueSpan;
  const entry = value.data[row];
  if (typeof entry === 'string')
    return (parts.length === value.data.length ? parts[row]?.span : undefined) ?? valueSpan;
  const start = value.data.slice(0, row).flat().length + (column ?? 0);
  const length = column === undefined && typeof entry === 'object' ? entry.length : 1;
  const [first, last] = [cells[start]?.span, cells[start + length - 1]?.span];
  if (!first || !last || first.source !== last.source || last.end < first.start) return valueSpan;
  return { ...first, end: last.end, macro: first.macro ?? last.macro };
}
