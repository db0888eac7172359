/** Says what a cell stands for, and gives its value. */
import { registersOf } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Cell } from '../../devicetree/statements';
import { parametersOf } from '../../hardware/keymap/behaviours';
import { gpioPin } from '../../hardware/pins/pin-name';
import { hex, listOf } from '../../text/phrases';
import { textOf } from '../../text/source';
import { settingAt } from '../cells/pin-settings';
import { addressColumns, schemaCellName, specifiersIn } from '../cells/roles';
import { namesOfValue } from '../cells/value-names';
import { listsBehaviours } from '../keymap/slot';
import { code, escaped, paragraphs, prose } from '../markdown';
import { limitsOf } from '../property-docs';
import type { View } from '../view';
import { describePin } from './pin-list';

const MOST_NAMES = 3;

export function numberAsMarkdown(value: bigint): string {
  return value < 10n ? code(String(value)) : `${code(String(value))} (${code(hex(value))})`;
}

export function describeCell(view: View, node: Node, property: Property, cell: Cell): string {
  const { name, note } = roleInSpecifier(view, node, property, cell) ??
    roleInAddress(node, property, cell) ?? { name: property.name };
  const title = schemaCellName(view, node, property, cell) ?? name;
  return paragraphs(
    `**${escaped(title)}**${property.isBroken ? '' : ` = ${numberAsMarkdown(cell.value)}`}`,
    !property.isBroken && meaningOf(view, node, property, cell),
    note,
    ...notesFromSchema(view, node, property, cell),
  );
}

/** Says which pin the number selects, or which macros spell it where the cell is not written with those. */
function meaningOf(view: View, node: Node, property: Property, cell: Cell): string | undefined {
  const { bound } = view.snapshot;
  const setting = settingAt(view.snapshot, node, property.name, cell);
  if (setting) return paragraphs(describePin(view, setting), sameAs(setting.texts ?? []));
  const list = specifiersIn(view, node, property);
  const entry = list?.space === 'gpio' ? list.entries.find((each) => each?.cells[0] === cell) : undefined;
  const pin = entry?.target && gpioPin(bound, entry.target);
  if (pin) return describePin(view, { pin, signal: '', mode: 'function' });
  const names = namesOfValue(view, node, property, cell);
  const written = new Set(textOf(cell.span).match(/\w+/g));
  const isTold = names.some((each) => each.split(' | ').every((name) => written.has(name)));
  return isTold ? undefined : sameAs(names);
}

function sameAs(texts: readonly string[]): string | undefined {
  return texts.length > 0 ? `Same as ${listOf(texts.map(code), 'or', MOST_NAMES)}` : undefined;
}

/** Returns what the schemas say of the cell's entry, of the cell, and of the provider's cells. */
function notesFromSchema(view: View, node: Node, property: Property, cell: Cell): (string | undefined)[] {
  const { schemas } = view.snapshot.bound;
  const role = schemas?.roleOf(node, property, cell);
  if (!schemas || !role) return [];
  const { row, spec } = role;
  const list = specifiersIn(view, node, property);
  const provider = list?.entries.find((each) => each?.cells.includes(cell))?.provider;
  const names = node.properties.get(`${property.name.replace(/s(-extended)?$/, '')}-names`)?.strings;
  const entryName = row && names?.[row.index];
  const about = [
    entryName && code(entryName),
    row?.spec?.description && escaped(row.spec.description.trim().replace(/\s+/g, ' ')),
  ].filter(Boolean);
  const limits = spec && limitsOf(spec);
  return [
    row && about.length > 0 ? `Entry ${row.index + 1} of ${row.count}: ${about.join(', ')}` : undefined,
    prose(spec?.description ?? (provider && schemas.specOf(provider, `#${list.space}-cells`)?.description)),
    limits && `Legal values: ${escaped(limits)}`,
  ];
}

interface Role {
  readonly name: string;
  readonly note?: string;
}

function roleInSpecifier(view: View, node: Node, property: Property, cell: Cell): Role | undefined {
  const { bound, tree } = view.snapshot;
  const list = specifiersIn(view, node, property);
  const entry = list?.entries.find((each) => each?.cells.includes(cell));
  if (!list || !entry) return undefined;
  const index = entry.cells.indexOf(cell);
  const { provider, target } = entry;
  const leadsTo =
    target && target.controller !== provider
      ? `, which leads to ${code(`<${target.controller.reference} ${target.values.join(' ')}>`)}`
      : '';
  const inKeymap = listsBehaviours(view, property.name) ? parametersOf(tree, provider.displayName)?.[index] : undefined;
  const name = inKeymap?.name ?? bound.cellNamesOf(provider, list.space)?.[index] ?? `cell ${index + 1}`;
  return { name, note: `Cell ${index + 1} of ${entry.cells.length} for ${code(provider.displayName)}${leadsTo}` };
}

function roleInAddress(node: Node, property: Property, cell: Cell): Role | undefined {
  const index = property.cells?.indexOf(cell) ?? -1;
  const columns = addressColumns(node, property.name) ?? [];
  const name = index < 0 ? undefined : columns[index % columns.length];
  if (name !== 'address') return name === undefined ? undefined : { name };
  const register = registersOf(node).find(({ cells }) => cells.includes(cell));
  const isMapped = register?.address !== undefined && register.address !== register.localAddress;
  return { name: 'address', note: isMapped ? `Mapped by ranges to ${code(hex(register.address))}` : undefined };
}
