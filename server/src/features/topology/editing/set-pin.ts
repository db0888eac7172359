/** Lists the ways to give a pin to a signal, and makes the edit for one of them. */
import type { Snapshot } from '../../../build/snapshot';
import type { Node } from '../../../devicetree/node';
import { isActive } from '../../../hardware/activity';
import { availabilityOf } from '../../../hardware/pins/availability';
import type { Context } from '../../../rules/context';
import type { Fix } from '../../../text/edit';
import type { Refusal } from '../../refusal';
import { nodeToEdit } from '../problems';
import { EditContext } from '../../../rules/edit-context';
import { gpioSlotsOf } from '../../../rules/fixes/in-place/gpio-slots';
import { slotName, type PinSlot, type PinTarget } from '../../../rules/fixes/in-place/pin-slot';
import { offer } from '../../../rules/fixes/in-place/rewrite';
import type { PinChoice } from './settings';
import { signalSlotsOf } from '../../../rules/fixes/in-place/signal-slots';

const STANDINGS = ['free', 'used', 'reserved', 'debug'];

function slotsOf(context: Context, node: Node): PinSlot[] {
  return [...signalSlotsOf(context, node), ...gpioSlotsOf(context, node)];
}

function slotAt(context: Context, path: string, name: string): PinSlot | Refusal {
  const node = nodeToEdit(context.snapshot, path);
  if ('refusal' in node) return node;
  const slot = slotsOf(context, node).find((each) => slotName(each) === name);
  return slot ?? { refusal: `The pin of ${node.displayName} cannot be chosen here for ${name}.` };
}

/** Returns the pins that a signal can have. Free ones come first, and of those the ones on a connector. */
export function pinsForSlot(snapshot: Snapshot, path: string, name: string): PinChoice[] | Refusal {
  const slot = slotAt(new EditContext(snapshot), path, name);
  if ('refusal' in slot) return slot;
  const availability = availabilityOf(snapshot);
  const isHandy = ({ pin }: PinTarget): number => Number(availability.headerNamesOf(pin).length > 0);
  const choices = slot
    .targets()
    .toSorted((a, b) => isHandy(b) - isHandy(a))
    .flatMap((target) => choiceOf(snapshot, slot, target) ?? [])
    .sort((a, b) => STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing));
  return choices.length > 0
    ? choices
    : { refusal: `No other pin is known for ${slot.node.displayName} ${slot.signal}.` };
}

/** Returns the signals of the enabled nodes that can be put on a pin. */
export function slotsForPin(snapshot: Snapshot, name: string): PinChoice[] | Refusal {
  const context = new EditContext(snapshot);
  const key = availabilityOf(snapshot)
    .all()
    .find((pin) => pin.name === name)?.key;
  const choices = snapshot.tree.nodes
    .filter(isActive)
    .flatMap((node) => slotsOf(context, node))
    .flatMap((slot) => {
      const targets = slot.targets().filter(({ pin }) => pin.key === key);
      const target = targets.find(({ pin }) => pin.name === name) ?? targets[0];
      return (target && choiceOf(snapshot, slot, target)) ?? [];
    })
    .sort((a, b) => Number(a.from === undefined) - Number(b.from === undefined));
  return choices.length > 0 ? choices : { refusal: `No enabled node has a signal that can be put on ${name}.` };
}

function choiceOf(snapshot: Snapshot, slot: PinSlot, { pin, text, along = [] }: PinTarget): PinChoice | undefined {
  const availability = availabilityOf(snapshot);
  const pins = [pin, ...along.map((each) => each.pin)];
  const standing = pins.map((each) => availability.standingOf(each)).find((each) => each !== 'free') ?? 'free';
  if (standing === 'absent' || pin.key === slot.pin?.key) return undefined;
  const users = pins
    .flatMap((each) => availability.claimsOn(each))
    .map(({ node, signal }) => `${node.displayName} ${signal}`.trim());
  const notes = [
    pin.pad === undefined ? undefined : pin.name,
    ...availability.headerNamesOf(pin),
    availability.canBeOutput(pin) ? undefined : 'input only',
    ...along.map((each) => `with ${each.signal} on ${each.pin.name}`),
    users.length > 0 ? `used by ${users.join(', ')}` : availability.purposeOf(pin),
  ];
  return {
    path: slot.node.path,
    slot: slotName(slot),
    to: text,
    signal: `${slot.node.displayName} ${slot.signal}`,
    from: slot.pin?.pad ?? slot.pin?.name,
    pin: pin.pad ?? pin.name,
    standing,
    notes: notes.filter((note) => note !== undefined),
  };
}

export function pinEdit(snapshot: Snapshot, path: string, name: string, to: string): Fix | Refusal {
  const context = new EditContext(snapshot);
  const slot = slotAt(context, path, name);
  if ('refusal' in slot) return slot;
  const signal = `${slot.node.displayName} ${slot.signal}`;
  const withFlags = slot.flags?.choices.get(to);
  if (withFlags) return offer(context, `Make ${signal} ${to}`, withFlags());
  const target = slot.targets().find(({ text }) => text === to);
  if (!target) return { refusal: `${signal} cannot be put on ${to}.` };
  const title = `${slot.pin ? 'Move' : 'Connect'} ${signal} to ${target.pin.pad ?? target.pin.name}`;
  return offer(context, title, target.edits());
}
