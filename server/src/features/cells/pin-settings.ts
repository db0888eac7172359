/** Says which pin and function each cell of a pinctrl group selects, even where it is written as a bare number. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { spellReference, type Cell } from '../../devicetree/statements';
import type { Pin } from '../../hardware/pins/pin';
import { decoded, macrosOfPins } from '../../hardware/pins/pin-options';
import { pinTableOf } from '../../hardware/pins/pin-table';
import { isInPinController, pinControlOf, Pinctrl, type PinControl } from '../../hardware/pins/pinctrl';
import type { PinSetting } from '../../hardware/pins/vendor';
import type { MacroTable } from '../../preprocessor/macro';
import { textOf } from '../../text/source';
import { ABOUT_A_FIELD, valueOfText } from './macro-value';

export interface CellSetting extends Omit<PinSetting, 'span'> {
  /** The ways in which the vendor's files write it, where the cell's own text does not tell the function. */
  readonly texts?: readonly string[];
}

/** These take a function, a port and a pin. */
const SELECTORS = ['NRF_PSEL', 'GECKO_PSEL'];
const MOST_PINS = 32;

/** Returns what a state or a group sets, with the groups below it; or what one of its own properties does. */
export function settingsIn(snapshot: Snapshot, node: Node, property?: string): CellSetting[] {
  const control = controlOf(snapshot, node);
  if (!control) return property === undefined || property === 'pinmux' ? ofPadOption(snapshot, node) : [];
  const groups = property === undefined ? [node, ...node.children] : property === control.vendor.property ? [node] : [];
  return groups.flatMap((group) => {
    const cells = group.properties.get(control.vendor.property)?.cells ?? [];
    return cells.flatMap((cell) => decodeCell(snapshot, control, group, cell) ?? []);
  });
}

export function settingAt(snapshot: Snapshot, group: Node, property: string, cell: Cell): CellSetting | undefined {
  const control = controlOf(snapshot, group);
  if (!control) return settingsIn(snapshot, group, property)[0];
  return property === control.vendor.property ? decodeCell(snapshot, control, group, cell) : undefined;
}

function controlOf({ tree, macros }: Snapshot, node: Node): PinControl | undefined {
  return isInPinController(node.parent) ? new Pinctrl(tree, macros).decoderBelow(node.parent) : undefined;
}

/** An i.MX chip has a node for each function of a pad, outside the pin controller, and its groups refer to those. */
function ofPadOption(snapshot: Snapshot, node: Node): CellSetting[] {
  const control = node.properties.get('pinmux')?.numbers && pinControlOf(snapshot);
  if (!control || control.vendor.hasReadyStates || node.labels.length === 0) return [];
  return decoded(snapshot, control, [node.reference]);
}

function decodeCell(snapshot: Snapshot, control: PinControl, group: Node, cell: Cell): CellSetting | undefined {
  const { vendor, decode } = control;
  if (group.properties.get(vendor.property)?.isBroken) return undefined;
  const settings = group.properties.get(vendor.property)?.cells?.includes(cell) ? decode(group) : undefined;
  const [written, other] = settings?.filter(({ span }) => span === cell.span) ?? [];
  // A macro that writes several cells gives them one span, so those are decoded by their numbers.
  if (settings && !other && written?.signal !== '') return written;
  if (vendor.hasReadyStates) {
    const same = pinTableOf(snapshot.tree).find(({ draft }) => draft.properties.get('pinmux')?.number === cell.value);
    return written && same ? { ...written, signal: same.signal, texts: [`&${same.label}`] } : written;
  }
  const [bare] = decoded(snapshot, control, [cell.reference ? spellReference(cell.reference) : String(cell.value)]);
  if (cell.reference) return bare;
  const texts = vendor.hasAnonymousSignals
    ? callsGiving(snapshot.macros, cell.value)
    : macrosGiving(snapshot, cell.value, bare?.pin);
  // Several signals may share a number, and a macro that the cell names settles which is meant.
  if (texts.includes(textOf(cell.span))) return decoded(snapshot, control, [textOf(cell.span)])[0];
  const named = decoded(snapshot, control, texts);
  const signals = new Set(named.map(({ signal, mode }) => signal || (mode === 'gpio' ? 'GPIO' : '')));
  const [first] = named;
  if (!first) return bare ?? (other ? undefined : written);
  return { ...first, signal: [...signals].filter(Boolean).join(' or '), texts: named.map(({ text }) => text) };
}

/** A chip may have thousands of these macros, so only those with the pin's number in their names are evaluated. */
function macrosGiving(snapshot: Snapshot, value: bigint, pin: Pin | undefined): string[] {
  const digits = pin && /\d+$/.exec(pin.name)?.[0];
  if (digits === undefined) return [];
  const hasNumber = new RegExp(`(?<!\\d)0*${Number(digits)}(?!\\d)`);
  return macrosOfPins(snapshot).filter((name) => hasNumber.test(name) && valueOfText(snapshot.macros, name) === value);
}

/** Each argument has bits of its own, so each is found by itself: it is the one that leaves the least wrong. */
function callsGiving(macros: MacroTable, value: bigint): string[] {
  return SELECTORS.flatMap((name) => {
    const macro = macros.get(name);
    if (!macro) return [];
    const choices = [0, 1, 2].map((position) => {
      const prefix = macro.prefixPastedOnto(position);
      if (prefix === undefined) return Array.from({ length: MOST_PINS }, (_, number) => String(number));
      const names = macros.keys().filter((each) => each.startsWith(prefix) && !ABOUT_A_FIELD.test(each));
      // A Gecko's route is written like a function, and selects no pin.
      return names.map((each) => each.slice(prefix.length)).filter((each) => !each.endsWith('_LOC'));
    });
    const call = (given: readonly string[]): string => `${name}(${given.join(', ')})`;
    let given = choices.map(([first = '']) => first);
    const errorOf = (tried: readonly string[]): bigint =>
      (valueOfText(macros, call(tried)) ?? ~value & 0xffffffffn) ^ value;
    for (const [position, all] of choices.entries()) {
      const tries = all.map((each) => given.with(position, each)).map((tried) => ({ tried, error: errorOf(tried) }));
      given = tries.sort((a, b) => Number(a.error - b.error))[0]?.tried ?? given;
    }
    return errorOf(given) === 0n ? call(given) : [];
  });
}
