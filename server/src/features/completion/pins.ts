/** Offers the pins of a GPIO controller or a connector, free ones first. */
import type { Node } from '../../devicetree/node';
import { availabilityOf } from '../../hardware/pins/availability';
import { isConnector, pinsOfConnector } from '../../hardware/pins/connectors';
import type { Pin } from '../../hardware/pins/pin';
import { textOf } from '../../text/source';
import type { View } from '../view';
import { plainItem, type Completion } from './completion';
import type { Slot } from './slot';
import { bestFirst } from './topic';

/** Gives 1 for a free pin on a header, less for one that may be hard to reach, and 0 or less for one that is not free. */
export function easeOf({ snapshot }: View, pin: Pin, own: readonly Node[]): number {
  const availability = availabilityOf(snapshot);
  const standing = availability.standingOf(pin);
  const isOwn = standing === 'used' && availability.claimsOn(pin).every(({ node }) => own.includes(node));
  if (standing === 'free' || isOwn) return isOwn || availability.headerNamesOf(pin).length > 0 ? 1 : 0.7;
  return standing === 'used' ? 0 : -0.5;
}

/** Returns words such as "P0.13, arduino_header D4, used by led0". */
export function noteOnPin({ snapshot }: View, pin: Pin): string {
  const availability = availabilityOf(snapshot);
  const standing = availability.standingOf(pin);
  const users = [...new Set(availability.claimsOn(pin).map(({ node }) => node.displayName))].join(' and ');
  const purpose = availability.purposeOf(pin);
  const kept = purpose === undefined ? 'reserved' : `kept for ${purpose}`;
  const use = standing === 'free' ? 'free' : standing === 'absent' ? 'not on this chip' : users && `used by ${users}`;
  return [pin.name, ...availability.headerNamesOf(pin), use || kept].join(', ');
}

export function pinsIn(view: View, { controller, space, cellName, index, call, word }: Slot): Completion[] {
  const { snapshot } = view;
  if (!controller || space !== 'gpio' || call || (cellName === undefined ? index !== 0 : cellName !== 'pin')) return [];
  const pins = isConnector(controller)
    ? pinsOfConnector(snapshot.bound, controller)
    : availabilityOf(snapshot)
        .pinsOf(controller)
        .map((pin) => ({ pin, number: pin.number }));
  const names = /^\d/.test(textOf(word)) ? undefined : macrosOfConnector(controller);
  return bestFirst(pins, ({ pin }) => easeOf(view, pin, [])).map(({ pin, number }) => {
    const note = noteOnPin(view, pin);
    return { ...plainItem('value', names?.get(number) ?? String(number), word, note), note };
  });
}

/** A connector whose own map names its pins with macros is best used through those. */
function macrosOfConnector(connector: Node): Map<number, string> {
  const cells = connector.properties.get('gpio-map')?.cells ?? [];
  const width = connector.cellCount('gpio') ?? 0;
  const keys = cells.filter(({ span }, index) => cells[index + width]?.reference && span.macro === textOf(span));
  return new Map(keys.map(({ value, span }) => [Number(value), textOf(span)]));
}
