/** Turns the number in a cell back into the macros that spell it, such as `GPIO_ACTIVE_LOW | GPIO_PULL_UP`. */
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Cell } from '../../devicetree/statements';
import type { Macro } from '../../preprocessor/macro';
import { stemOf } from '../../text/paths';
import { hex } from '../../text/phrases';
import { textOf } from '../../text/source';
import type { View } from '../view';
import { constantsIn, headersIn, type Constant } from './header-constants';
import { specifiersIn } from './roles';

const FLAGS = /^(flags|sense|polarity)$/;
const INPUT_CODES: readonly (readonly [property: RegExp, macro: RegExp])[] = [
  [/^(zephyr|linux),(key)?codes?$|^(zephyr,)?input-codes$/, /^(INPUT_)?(KEY|BTN)_/],
  [/^(zephyr|linux),axis(-[xy])?$/, /^(INPUT_)?(ABS|REL)_/],
];

/** A cell's place in a specifier. */
interface Slot {
  readonly provider: Node;
  /** The provider, or what its connector leads to. */
  readonly controller: Node;
  readonly space: string;
  readonly index: number;
  readonly count: number;
}

/** Returns each way to write a cell that holds flags or an input code. Their numbers mean nothing to a reader. */
export function symbolicNamesOf(view: View, node: Node, property: Property, cell: Cell): string[] {
  const slot = slotOf(view, node, property, cell);
  if (slot) {
    const families = holdsFlags(view, node, property, slot) ? flagsFor(view, slot) : [];
    // Some bindings give the cell a meaning of their own, which shows in the macros that it is written with.
    const written = macrosIn(view, cell, /(\w+)/g).map(({ name }) => name);
    const isForeign = written.length > 0 && !families.flat().some(({ name }) => written.includes(name));
    return isForeign ? [] : asFlags(cell.value, families);
  }
  const pattern = INPUT_CODES.find(([name]) => name.test(property.name))?.[1];
  // In Linux, the code may be a switch's or an axis's, and 1 is the type of a key.
  if (!pattern || (node.properties.get('linux,input-type')?.number ?? 1n) !== 1n) return [];
  const headers = headersIn(view.snapshot, 'input', (file) => file.endsWith('event-codes.h'));
  const codes = headers.flatMap((header) => constantsIn(view.snapshot, header));
  return namesFor(cell.value, codes, (name) => pattern.test(name));
}

/** Any other number is looked up in the family of the macros that the tree has in the same role. */
export function namesOfValue(view: View, node: Node, property: Property, cell: Cell): string[] {
  const symbolic = symbolicNamesOf(view, node, property, cell);
  const slot = slotOf(view, node, property, cell);
  if (symbolic.length > 0 || (!slot && (property.shape !== 'number' || property.name === 'reg'))) return symbolic;
  const used = peersOf(view, node, property, slot).flatMap((peer) => macrosIn(view, peer, /^\(?(\w+)\)?$/g));
  const headers = new Set(used.map(({ span }) => span.source));
  const constants = [...headers].flatMap((header) => constantsIn(view.snapshot, header));
  const stems = [...new Set(used.map(({ name }) => name.replace(/[^_]*$/, '')))].filter(Boolean);
  const close = namesFor(cell.value, constants, (name) => stems.some((stem) => name.startsWith(stem)));
  // `ACME_CLK_UART_ROOT` and `ACME_CLK_SPI_ROOT` show that all of `ACME_CLK_` belongs here.
  let shared = stems[0] ?? '';
  while (!stems.every((stem) => stem.startsWith(shared))) shared = shared.replace(/[^_]*_$/, '');
  return close.length > 0 || shared === '' ? close : namesFor(cell.value, constants, (name) => name.startsWith(shared));
}

function namesFor(value: bigint, constants: readonly Constant[], fits: (name: string) => boolean): string[] {
  return [...new Set(constants.filter((each) => each.value === value && fits(each.name)).map(({ name }) => name))];
}

function slotOf(view: View, node: Node, property: Property, cell: Cell): Slot | undefined {
  const list = specifiersIn(view, node, property);
  const entry = list?.entries.find((each) => each?.cells.includes(cell));
  if (list && entry) {
    const { provider, target, cells } = entry;
    const controller = target?.controller ?? provider;
    return { provider, controller, space: list.space, index: cells.indexOf(cell), count: cells.length };
  }
  // A hog's entries are its parent's, without the reference.
  const { parent } = node;
  const count = node.properties.has('gpio-hog') && property.name === 'gpios' ? parent?.cellCount('gpio') : undefined;
  const index = property.cells?.indexOf(cell) ?? -1;
  if (!parent || !count || index < 0) return undefined;
  return { provider: parent, controller: parent, space: 'gpio', index: index % count, count };
}

/** Linux's bindings name no cells, so there the usual places count, and what the rest of the tree has in this one. */
function holdsFlags(view: View, node: Node, property: Property, slot: Slot): boolean {
  const { provider, space, index, count } = slot;
  const name = view.snapshot.bound.cellNamesOf(provider, space)?.[index];
  if (name !== undefined && FLAGS.test(name)) return true;
  const isLast = index > 0 && index === count - 1;
  if (space !== 'interrupt') return name === undefined && (space === 'gpio' ? isLast : space === 'pwm' && index === 2);
  if (isLast && name === undefined && provider.properties.has('gpio-controller')) return true;
  return peersOf(view, node, property, slot).some((peer) => macrosIn(view, peer, /\b(IRQ_TYPE_\w+)/g).length > 0);
}

/** Returns the flags of the general header, such as `gpio.h`, then those of each that is named after the controller. */
function flagsFor({ snapshot }: View, { controller, space }: Slot): (readonly Constant[])[] {
  const wordsOf = (text: string): string[] => text.match(/[a-z\d]+/g) ?? [];
  const isInterrupt = space === 'interrupt';
  const ownWordsOf = (file: string): string[] =>
    wordsOf(stemOf(file)).filter((word) => word !== (isInterrupt ? 'irq' : space));
  const named = controller.compatibles.flatMap(wordsOf);
  const isFitting = (file: string): boolean => ownWordsOf(file).every((word) => named.includes(word));
  return headersIn(snapshot, isInterrupt ? 'interrupt-controller' : space, isFitting)
    .sort((a, b) => ownWordsOf(a.path).length - ownWordsOf(b.path).length)
    .map((header) => constantsIn(snapshot, header).filter(({ name }) => !isInterrupt || name.startsWith('IRQ_TYPE_')));
}

/** The names that cover the most bits are taken first. Bits that have no name stay a number. */
function asFlags(value: bigint, families: readonly (readonly Constant[])[]): string[] {
  if (value === 0n) return namesFor(value, families[0] ?? [], () => true).slice(0, 1);
  const bitsIn = (each: Constant): number => each.value.toString(2).replaceAll('0', '').length;
  const taken: Constant[] = [];
  let rest = value;
  for (const each of families.flatMap((family) => family.toSorted((a, b) => bitsIn(b) - bitsIn(a)))) {
    if (each.value === 0n || (each.value & rest) !== each.value) continue;
    taken.push(each);
    rest ^= each.value;
  }
  const names = taken.sort((a, b) => Number(a.value - b.value)).map(({ name }) => name);
  return names.length > 0 ? [[...names, ...(rest === 0n ? [] : [hex(rest)])].join(' | ')] : [];
}

/** Returns the cells in the same place of this provider's specifiers, or in this property of nodes with this binding. */
function peersOf(view: View, node: Node, { name }: Property, slot: Slot | undefined): Cell[] {
  const { tree, bound } = view.snapshot;
  const binding = bound.bindingOf(node);
  return tree.nodes.flatMap((other) => {
    const history = other.properties.get(name)?.history ?? [];
    if (history.length === 0) return [];
    if (!slot)
      return other === node || (binding && bound.bindingOf(other) === binding)
        ? history.flatMap(({ cells }) => cells ?? [])
        : [];
    const entries = history.flatMap((each) => specifiersIn(view, other, each)?.entries ?? []);
    return entries.flatMap((entry) => (entry?.provider === slot.provider && entry.cells[slot.index]) || []);
  });
}

/** Returns the macros of `dt-bindings` that the pattern's group finds in the cell's text. */
function macrosIn({ snapshot }: View, { span }: Cell, pattern: RegExp): Macro[] {
  return Array.from(textOf(span).matchAll(pattern), ([, name = '']) => snapshot.macros.get(name) ?? [])
    .flat()
    .filter((macro) => macro.span.source.path.includes('dt-bindings'));
}
