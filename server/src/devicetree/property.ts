import type { Span } from '../text/source';
import type { Dialect } from './dialect';
import type { Assignment, Cell, Reference, ValuePart } from './statements';

/** How a value is written, which is all that Zephyr has to tell its type by. */
export type Shape =
  | 'empty'
  | 'bytes'
  | 'number'
  | 'numbers'
  | 'string'
  | 'strings'
  | 'path'
  | 'phandle'
  | 'phandles'
  | 'phandles-and-numbers'
  | 'compound';

/** A property's value, and through `overrides` every earlier one. Trees share it, so it knows nothing of its node. */
export class Property {
  readonly name: string;
  readonly shape: Shape;
  /** All cells in one list, when the value has nothing but 32-bit cells. */
  readonly cells: readonly Cell[] | undefined;
  readonly references: readonly Reference[];
  readonly strings: readonly string[] | undefined;
  readonly parts: readonly ValuePart[];
  /** In Zephyr, `name;` on a property that has a value leaves that value in place. */
  readonly keepsEarlierValue: boolean;

  constructor(
    readonly assignment: Assignment,
    readonly overrides: Property | undefined,
    dialect: Dialect = 'zephyr',
  ) {
    this.keepsEarlierValue =
      dialect === 'zephyr' && assignment.parts.length === 0 && overrides !== undefined && overrides.parts.length > 0;
    const parts = (this.parts = overrides && this.keepsEarlierValue ? overrides.parts : assignment.parts);
    this.name = assignment.name.text;
    this.cells = cellsOf(parts);
    this.references = referencesOf(parts);
    this.shape = shapeOf(parts, this.cells, this.references.length);
    const isText = this.shape === 'string' || this.shape === 'strings';
    this.strings = isText ? parts.flatMap((part) => (part.kind === 'string' ? part.text.split('\0') : [])) : undefined;
  }

  get isBroken(): boolean {
    return this.assignment.isBroken || (this.keepsEarlierValue && this.overrides?.isBroken === true);
  }

  get nameSpan(): Span {
    return this.assignment.name.span;
  }

  /** The name, when there is no value. */
  get valueSpan(): Span {
    const first = this.assignment.parts[0]?.span ?? this.nameSpan;
    const last = this.assignment.parts.at(-1)?.span ?? first;
    if (last === first || last.source !== first.source || last.end < first.start) return first;
    return { ...first, end: last.end, macro: first.macro ?? last.macro };
  }

  get number(): bigint | undefined {
    return this.shape === 'number' ? this.cells?.[0]?.value : undefined;
  }

  get numbers(): bigint[] | undefined {
    return this.shape === 'number' || this.shape === 'numbers' ? this.cells?.map((cell) => cell.value) : undefined;
  }

  get string(): string | undefined {
    return this.shape === 'string' ? this.strings?.[0] : undefined;
  }

  /** This value, then the ones that it replaced. */
  get history(): Property[] {
    const history: Property[] = [this];
    for (let earlier = this.overrides; earlier; earlier = earlier.overrides) history.push(earlier);
    return history;
  }
}

function cellsOf(parts: readonly ValuePart[]): readonly Cell[] | undefined {
  const [first] = parts;
  if (first?.kind !== 'cells' || !parts.every((part) => part.kind === 'cells' && part.bits === 32)) return undefined;
  return parts.length === 1 ? first.cells : parts.flatMap((part) => (part.kind === 'cells' ? part.cells : []));
}

function referencesOf(parts: readonly ValuePart[]): Reference[] {
  const references: Reference[] = [];
  for (const part of parts) {
    if (part.kind === 'path') references.push(part.reference);
    else if (part.kind === 'cells') for (const cell of part.cells) if (cell.reference) references.push(cell.reference);
  }
  return references;
}

function shapeOf(parts: readonly ValuePart[], cells: readonly Cell[] | undefined, references: number): Shape {
  const [first] = parts;
  const isSingle = parts.length === 1;
  if (!first) return 'empty';
  if (cells && references === 0) return isSingle && cells.length === 1 ? 'number' : 'numbers';
  if (cells && references < cells.length) return 'phandles-and-numbers';
  if (cells) return isSingle && references === 1 ? 'phandle' : 'phandles';
  if (parts.every((part) => part.kind === 'string')) return isSingle ? 'string' : 'strings';
  if (isSingle && first.kind === 'path') return 'path';
  return isSingle && first.kind === 'cells' && first.bits === 8 ? 'bytes' : 'compound';
}
