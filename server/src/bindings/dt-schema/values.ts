import type { Property } from '../../devicetree/property';
import type { Cell, Reference } from '../../devicetree/statements';
import { hasRows } from './scan';
import { rowLength, type Typing } from './property-types';

/** A property's value, in the shape that schemas speak of: a flag, a number, or a list of strings, numbers or rows. */
export interface Value {
  readonly data: boolean | number | string | readonly (string | number | readonly number[])[] | typeof UNREADABLE;
  /** The size of each number. */
  readonly bits: number;
}

/** Bytes that do not fit the property's type. No `type` of a schema takes them. */
export const UNREADABLE = Symbol('bytes');

export interface Reader {
  phandleOf(reference: Reference): number;
  pathOf(reference: Reference): string;
}

const bitsOf = (type: string): number => Number(/\d+/.exec(type)?.[0] ?? 32);

/** A table is left as one row, unless the schemas fix how long rows are. */
export function decode(property: Property, { types, table }: Typing, reader: Reader): Value {
  const { parts } = property;
  if (parts.length > 0 && parts.every((part) => part.kind !== 'cells')) {
    const data = parts.flatMap((part) =>
      part.kind === 'path' ? reader.pathOf(part.reference) : part.text.split('\0'),
    );
    return { data, bits: 32 };
  }
  let size = 0;
  for (const part of parts) size += part.kind === 'cells' ? (part.cells.length * part.bits) / 8 : NaN;
  if (size === 0) return { data: true, bits: 32 };

  const type = typeFor(property, types, size);
  let bits = bitsOf(type);
  if (size % (bits / 8) !== 0 && [1, 2, 4].includes(size) && types.length > 0) bits = size * 8;
  if (size % (bits / 8) !== 0 || type === 'flag' || type.startsWith('string')) return { data: UNREADABLE, bits: 32 };

  const numbers = numbersOf(property, bits, type.startsWith('int'), reader);
  if (hasRows(type) || type === 'phandle' || type === 'address')
    return { data: inRows(numbers, table ? rowLength(table, numbers.length) : numbers.length), bits };
  return { data: numbers.length === 1 && !type.endsWith('-array') ? (numbers[0] ?? 0) : numbers, bits };
}

/** Where bindings disagree on a name, the size decides. If it cannot, the value is a list of cells. */
function typeFor({ name, references }: Property, types: readonly string[], size: number): string {
  if (types.length === 1) return types[0] ?? '';
  const fitting = types.filter((type) => {
    if (type === 'flag' || type.startsWith('string')) return false;
    const width = bitsOf(type) / 8;
    return type.endsWith('-matrix') || (type.endsWith('-array') ? size % width === 0 : size === width);
  });
  const [only, ...others] = fitting.filter(
    (type) =>
      !(type === 'phandle' && fitting.includes('phandle-array')) &&
      !(/^uint\d+$/.test(type) && fitting.includes(type.slice(1))),
  );
  if (only !== undefined && others.length === 0) return only;
  if (name === 'dma-masters') return references.length > 0 ? 'phandle-array' : 'uint32';
  return 'uint32-array';
}

function numbersOf({ parts }: Property, bits: number, isSigned: boolean, reader: Reader): number[] {
  const valueOf = ({ reference, value }: Cell): bigint => (reference ? BigInt(reader.phandleOf(reference)) : value);
  const numbers: number[] = [];
  let [pending, pendingBits] = [0n, 0];
  for (const part of parts) {
    if (part.kind !== 'cells') continue;
    for (const cell of part.cells) {
      if (part.bits === bits && pendingBits === 0 && !isSigned) {
        numbers.push(cell.reference ? reader.phandleOf(cell.reference) : Number(cell.value));
        continue;
      }
      pending = (pending << BigInt(part.bits)) | BigInt.asUintN(part.bits, valueOf(cell));
      for (pendingBits += part.bits; pendingBits >= bits; pendingBits -= bits) {
        const next = pending >> BigInt(pendingBits - bits);
        numbers.push(Number(isSigned ? BigInt.asIntN(bits, next) : BigInt.asUintN(bits, next)));
      }
      pending = BigInt.asUintN(pendingBits, pending);
    }
  }
  return numbers;
}

/** The last row may be short. */
export function inRows(numbers: readonly number[], length: number | ((start: number) => number)): number[][] {
  const rows: number[][] = [];
  for (let start = 0; start < numbers.length;) {
    const wanted = typeof length === 'number' ? length : length(start);
    const end = wanted >= 1 ? start + wanted : numbers.length;
    rows.push(numbers.slice(start, end));
    start = end;
  }
  return rows;
}
