/** Shows the names and the values of cells beside them. */
import type { Node } from '../../devicetree/node';
import { Property } from '../../devicetree/property';
import type { Cell, ValuePart } from '../../devicetree/statements';
import { hex } from '../../text/phrases';
import { textOf, type Span } from '../../text/source';
import { listsBehaviours } from '../keymap/slot';
import type { View } from '../view';
import { expanded } from './macro-value';
import { addressColumns, schemaCellName, specifiersIn } from './roles';

export interface CellHint {
  /** A name stands before its cell, and a value after it. */
  readonly kind: 'name' | 'value';
  readonly span: Span;
  readonly text: string;
}

const LITERAL = /^\(*\s*-?(?:0x[\da-f]+|\d+)[ul]*\s*\)*$/i;
const LONGEST_NAME = 20;
const BIT_OPERATORS = new Set(['|', '&', '<<', '>>', '~', '^']);

/** Says what the cells in a range are and what they come to, where the text does not say so already. */
export function cellHints(view: View, { source, start, end }: Span): CellHint[] {
  const { layers, tree } = view.snapshot;
  const isShown = (span: Span): boolean => span.source === source && span.start <= end && start <= span.end;
  const hints: CellHint[] = [];
  const cellCounts = new Map<number, number>();
  for (const layer of layers.filter(({ sources }) => sources.has(source))) {
    for (const { block, address } of layer.merged.placements) {
      for (const statement of block.statements) {
        if (statement.kind !== 'assignment' || !isShown(statement.span) || statement.isBroken) continue;
        // Hints would push the keys out of their grid.
        if (listsBehaviours(view, statement.name.text)) continue;
        const property = new Property(statement, undefined);
        const cells = statement.parts.flatMap((part) => (part.kind === 'cells' && !isBytes(part) ? part.cells : []));
        for (const { span } of cells) cellCounts.set(span.start, (cellCounts.get(span.start) ?? 0) + 1);
        for (const hint of hintsFor(view, tree.at(address), property, cells)) hints.push(hint);
      }
    }
  }
  // Text that gives several cells, through a macro or by being read twice, has no one name or value.
  return hints
    .filter(({ span }) => isShown(span) && cellCounts.get(span.start) === 1)
    .sort((a, b) => a.span.start - b.span.start);
}

function* hintsFor(
  view: View,
  node: Node | undefined,
  property: Property,
  cells: readonly Cell[],
): Generator<CellHint> {
  const names = node && cells.length > 0 ? namesOf(view, node, property) : undefined;
  const isAddress = /^(reg|(dma-)?ranges)$/.test(property.name);
  for (const cell of cells) {
    const { span, value } = cell;
    const text = textOf(span);
    // A macro that also writes the property's name is more than this cell.
    if (cell.reference || (span.start <= property.nameSpan.start && property.nameSpan.start < span.end)) continue;
    const described = node && schemaCellName(view, node, property, cell);
    const name = described && described.length <= LONGEST_NAME ? described : names?.get(cell);
    const isSymbolic = /(?<!\w)[A-Za-z_]/.test(text);
    const isFlags =
      isSymbolic && /^(flags|sense|polarity)$/.test(name ?? (property.name.endsWith('gpios') ? 'flags' : ''));
    const namesItself = isSymbolic && name !== undefined && text.toLowerCase().includes(name.toLowerCase());
    if (name !== undefined && !isFlags && !namesItself) yield { kind: 'name', span, text: `${name}:` };

    if (isFlags || !isNews(view, cell, isSymbolic && !isAddress)) continue;
    const isSize = value >= 0x10000n && value % 1024n === 0n && value % 1000n !== 0n;
    const isHex = value > 9n && (isAddress || isSize || /0x|<</i.test(text) || value >= 1n << 31n);
    yield { kind: 'value', span, text: `= ${isHex ? hex(value) : value}` };
  }
}

/** `mayBeCode` is for a macro whose number may only stand for its name. */
function isNews(view: View, { span, value }: Cell, mayBeCode: boolean): boolean {
  const text = textOf(span);
  if (LITERAL.test(text) || new RegExp(`^\\w*\\D${value}$|^\\w+\\(${value}\\)$`).test(text)) return false;
  if (!mayBeCode) return true;
  const constant = view.snapshot.macros.get(text);
  const isEnumerator = constant && value < 0x1000n && view.snapshot.isVendor(constant.span.source.path);
  return !isEnumerator && !packsBits(view, text);
}

function isBytes({ span }: ValuePart): boolean {
  return /^(\[|\/incbin)/.test(span.source.text.slice(span.start, span.start + 8));
}

function namesOf(view: View, node: Node, property: Property): Map<Cell, string | undefined> {
  const cells = property.cells ?? [];
  const columns = addressColumns(node, property.name);
  if (columns) {
    // Everybody can read one address and one size.
    const isHelpful = cells.length > 2 && new Set(columns).size > 1 && cells.length % columns.length === 0;
    const nameAt = (at: number): string | undefined => (columns[at] === columns[at - 1] ? undefined : columns[at]);
    return new Map(isHelpful ? cells.map((cell, index) => [cell, nameAt(index % columns.length)]) : []);
  }
  const list = specifiersIn(view, node, property);
  const entries = list && !list.slip && list.problem?.kind !== 'cell-count' ? list.entries : [];
  return new Map(
    entries.flatMap((entry) => {
      const names = entry && list && view.snapshot.bound.cellNamesOf(entry.provider, list.space);
      return entry?.cells.map((cell, index) => [cell, names?.[index]] as const) ?? [];
    }),
  );
}

/** A pin setting or a set of flags says more as it is written than as a number. */
function packsBits({ snapshot }: View, text: string): boolean {
  return expanded(snapshot.macros, text).some((token) => BIT_OPERATORS.has(token.text));
}
