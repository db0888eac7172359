/** Writes a property's value again, with some cells changed. The other cells keep their macros. */
import type { Property } from '../../../devicetree/property';
import { spellReference, type Cell, type ValuePart } from '../../../devicetree/statements';
import type { MacroTable } from '../../../preprocessor/macro';
import { hex } from '../../../text/phrases';
import type { Span } from '../../../text/source';

/** An empty text takes the cell away. */
export type CellChanges = ReadonlyMap<Cell, string>;

const textAt = ({ source, start, end }: Span): string => source.text.slice(start, end);

/** Returns the text of each comma-separated part. */
export function spellParts({ parts }: Property, macros: MacroTable, changes: CellChanges = new Map()): string[] {
  return parts.map((part) => {
    if (part.kind === 'string') return spellString(part.text);
    if (part.kind === 'path') return spellReference(part.reference);
    if (part.bits === 8) return `[${part.cells.map(({ value }) => value.toString(16).padStart(2, '0')).join(' ')}]`;
    const cells = part.cells.map((cell) => changes.get(cell) ?? spellCell(cell, part, macros));
    return `${part.bits === 32 ? '' : `/bits/ ${part.bits} `}<${cells.filter(Boolean).join(' ')}>`;
  });
}

export function spellCell(cell: Cell, part: ValuePart | undefined, macros: MacroTable): string {
  const { span, reference, value, isNegative } = cell;
  if (reference) return spellReference(reference);
  const text = textAt(span).replace(/\s+/g, ' ');
  // A Linux overlay has none of its board's macros.
  const isKnown = span.macro === undefined || macros.get(span.macro) !== undefined;
  if (part && standsAlone(cell, part) && isKnown && !/\/[/*]|[#\\]/.test(text)) return text;
  return isNegative ? `(${BigInt.asIntN(32, value)})` : value < 0x10000n ? String(value) : hex(value);
}

/** Whether the cell has text of its own. One macro may write several cells, or the brackets too. */
export function standsAlone(cell: Cell, part: ValuePart): boolean {
  const { source, start, end } = cell.span;
  if (part.kind !== 'cells' || source !== part.span.source || !/^[</]/.test(textAt(part.span))) return false;
  const index = part.cells.indexOf(cell);
  const [before, after] = [part.cells[index - 1]?.span, part.cells[index + 1]?.span];
  return start >= (before?.end ?? part.span.start) && end <= (after?.start ?? part.span.end);
}

export function partOf({ parts }: Property, cell: Cell): ValuePart | undefined {
  return parts.find((part) => part.kind === 'cells' && part.cells.includes(cell));
}

export function spellString(text: string): string {
  const octal = (control: string): string => `\\${control.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~\u0080-\uffff]/g, octal)}"`;
}
