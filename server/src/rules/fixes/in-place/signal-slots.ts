/** Lists a node's pinctrl signals, and puts one on another pin in every state that has it. */
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { Cell } from '../../../devicetree/statements';
import { pinClaimsOf } from '../../../hardware/pins/claims';
import { pinOptionsOf, type PinOption } from '../../../hardware/pins/pin-options';
import { pinTableOf } from '../../../hardware/pins/pin-table';
import { pinControlOf, type PinControl } from '../../../hardware/pins/pinctrl';
import type { PinSetting } from '../../../hardware/pins/vendor';
import type { Context } from '../../context';
import { memo } from '../../../text/memo';
import type { PinSlot, PinTarget } from './pin-slot';
import { rewrite, type Rewrite } from './rewrite';
import { partOf, spellCell } from './value-text';

/** The cell that chooses a pin in one state: in a group, or in `pinctrl-N` itself. */
interface Entry extends PinSetting {
  readonly state: Property;
  readonly holder: Node;
  readonly property: Property;
  readonly cell: Cell;
}

type Change = readonly [Entry, string];

/** The signals that it could have as well come last, with no pin. */
export function signalSlotsOf(context: Context, node: Node): PinSlot[] {
  const claims = pinClaimsOf(context.snapshot)
    .of(node)
    .filter(({ kind }) => kind === 'pinctrl');
  const control = claims.length > 0 ? pinControlOf(context.snapshot) : undefined;
  if (!control) return [];
  const entries = entriesOf(context, node, control);
  const options = pinOptionsOf(context.snapshot, node);
  const targetOf = ({ pin, text }: PinOption, changes: readonly Change[]): PinTarget => ({
    pin,
    text,
    edits: () => rewrite(context, rewritesOf(changes)),
  });

  const set = claims.map(({ signal, pin }): PinSlot => {
    // Another state may give the pin another function, such as a plain input while asleep.
    const isOthers = (entry: Entry): boolean =>
      entry.signal !== signal && claims.some((each) => each.signal === entry.signal);
    const own = entries.filter((entry) => entry.pin.key === pin.key && !isOthers(entry));
    const targetFor = (option: PinOption): PinTarget | [] => {
      const along = option.signal === signal && remapped(entries.filter(isOthers), option, options);
      if (!along) return [];
      const changes = [
        ...own.map((entry): Change => [entry, textFor(context, entry, option)]),
        ...Array.from(along, ([entry, { text }]): Change => [entry, text]),
      ];
      return { ...targetOf(option, changes), along: [...new Set(along.values())] };
    };
    return { node, signal, pin, targets: () => options.flatMap(targetFor) };
  });
  const unset = [...new Set(options.map(({ signal }) => signal))].flatMap((signal): PinSlot | [] => {
    const beside = entries.some((entry) => entry.signal === signal) ? [] : placesFor(signal, entries, control);
    const fitting = options.filter(
      (option) => option.signal === signal && remapped(entries, option, options)?.size === 0,
    );
    const appended = (entry: Entry, option: PinOption): Change => {
      const old = spellCell(entry.cell, partOf(entry.property, entry.cell), context.snapshot.macros);
      return [entry, `${old}${control.vendor.hasReadyStates ? ' ' : '>, <'}${textFor(context, entry, option)}`];
    };
    const targets = (): PinTarget[] =>
      fitting.map((option) =>
        targetOf(
          option,
          beside.map((entry) => appended(entry, option)),
        ),
      );
    return beside.length > 0 && fitting.length > 0 ? { node, signal, pin: undefined, targets } : [];
  });
  return [...set, ...unset];
}

function entriesOf({ tree }: Context, node: Node, { vendor, decode }: PinControl): Entry[] {
  const states = [...node.properties.values()].filter(({ name }) => /^pinctrl-\d+$/.test(name));
  return states.flatMap((state) =>
    (state.cells ?? []).flatMap((reference) => {
      const target = reference.reference && tree.resolve(reference.reference);
      return (target ? [target, ...target.children] : []).flatMap((group) =>
        (decode(group) ?? []).flatMap((setting) => {
          if (vendor.hasReadyStates) return { ...setting, state, holder: node, property: state, cell: reference };
          const property = group.properties.get(vendor.property);
          const cell = property?.cells?.find(({ span }) => span === setting.span);
          return property && cell ? { ...setting, state, holder: group, property, cell } : [];
        }),
      );
    }),
  );
}

/** An STM32's sleep state has the pin's `analog` entry in the place of the signal's. */
function textFor({ tree }: Context, { signal }: Entry, { pin, text }: PinOption): string {
  const entry = signal === 'ANALOG' && pinTableOf(tree).find((each) => each.signal === signal && each.pin === pin.name);
  return entry ? `&${entry.label}` : text;
}

/**
 * Returns, for each state, the entry after which a new signal goes. A group's settings suit only signals of its kind, such as
 * another channel, unless the driver sets each pin up by its function.
 */
function placesFor(signal: string, entries: readonly Entry[], { vendor }: PinControl): Entry[] {
  const kindOf = (name: string): string => name.replace(/(\d+[AB]?)$/, '');
  const fitsAnywhere = vendor.hasReadyStates ?? vendor.hasAnonymousSignals;
  const fitting = entries.filter((entry) => fitsAnywhere ?? kindOf(entry.signal) === kindOf(signal));
  const byState = new Map<Property, Entry>();
  for (const entry of fitting)
    if ((byState.get(entry.state)?.holder ?? entry.holder) === entry.holder) byState.set(entry.state, entry);
  return [...byState.values()];
}

/**
 * An STM32F1 remaps all of a peripheral's signals at once. Returns where the other entries must go with this option, and
 * undefined if one of them has no pin in its remap.
 */
function remapped(
  others: readonly Entry[],
  { text }: PinOption,
  options: readonly PinOption[],
): Map<Entry, PinOption> | undefined {
  const isAlike = (label = ''): boolean => /_remap\d/.exec(label)?.[0] === /_remap\d/.exec(text)?.[0];
  const moves = new Map<Entry, PinOption>();
  for (const entry of others.filter(({ cell }) => !isAlike(cell.reference?.target))) {
    const own = options.filter(({ signal }) => signal === entry.signal);
    const next = own.find((option) => isAlike(option.text));
    if (next) moves.set(entry, next);
    else if (own.length > 0) return undefined;
  }
  return moves;
}

function rewritesOf(changes: readonly Change[]): Rewrite[] {
  const byProperty = new Map<Property, Rewrite & { changes: Map<Cell, string> }>();
  for (const [{ holder, property, cell }, text] of changes)
    memo(byProperty, property, () => ({ node: holder, property, changes: new Map<Cell, string>() })).changes.set(
      cell,
      text,
    );
  return [...byProperty.values()];
}
