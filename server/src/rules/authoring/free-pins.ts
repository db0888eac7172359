/** Chooses among the free pins: those on a header first, and then those that nothing else is meant for. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { availabilityOf } from '../../hardware/pins/availability';
import { isInputOnly, isStrap } from '../../hardware/pins/chip-facts';
import type { Pin } from '../../hardware/pins/pin';
import { Pinctrl } from '../../hardware/pins/pinctrl';
import { lineNameOf } from '../../hardware/pins/port-limits';
import { memo } from '../../text/memo';

const earmarks = new WeakMap<Snapshot, Set<string>>();

/** Returns the keys of the pins that the board has wired for peripherals that are off. */
function earmarkedIn(snapshot: Snapshot): Set<string> {
  return memo(earmarks, snapshot, () => {
    const { tree, macros } = snapshot;
    const pinctrl = new Pinctrl(tree, macros);
    const states = tree.nodes.flatMap((node) =>
      node.isEnabled ? [] : (node.properties.get('pinctrl-0')?.references ?? []),
    );
    const settings = states
      .flatMap((each) => tree.resolve(each) ?? [])
      .flatMap((state) => pinctrl.read(state)?.settings ?? []);
    return new Set(settings.map(({ pin }) => pin.key));
  });
}

/** Says how poor a choice a free pin is. */
export function costOf(snapshot: Snapshot, pin: Pin): number {
  const [name] = availabilityOf(snapshot).headerNamesOf(pin);
  // An analog input is scarcer than a digital pin, and D0 and D1 are where shields expect a UART.
  const onHeader = name === undefined ? 4 : Number(/ (A\d|D[01])$/.test(name));
  const isPortOff = pin.port !== undefined && !isActive(pin.port);
  return (
    onHeader +
    (earmarkedIn(snapshot).has(pin.key) ? 2 : 0) +
    (isPortOff ? 1 : 0) +
    (isStrap(pin) ? 5 : 0) +
    (isInputOnly(pin) ? 2 : 0)
  );
}

export function distance(a: Pin, b: Pin): number {
  return a.port === b.port ? Math.min(Math.abs(a.number - b.number), 16) / 16 : 1.5;
}

/** A pin that only `user` has is free for it. */
export function isFreeFor(snapshot: Snapshot, pin: Pin, user?: Node): boolean {
  const availability = availabilityOf(snapshot);
  const claims = availability.claimsOn(pin);
  if (claims.length === 0) return availability.standingOf(pin) === 'free';
  const purpose = availability.purposeOf(pin);
  // A board lists as reserved the pins that it gives to its own peripherals.
  const isForOther = purpose !== undefined && !(pin.port && lineNameOf(pin.port, pin.number) === purpose);
  return claims.every(({ node }) => node === user) && !isForOther;
}

/** Returns the chip's own free GPIOs, the best first. */
export function freeGpios(snapshot: Snapshot, near?: Pin): (Pin & { readonly port: Node })[] {
  const availability = availabilityOf(snapshot);
  const pins = availability.all().flatMap((pin) => {
    const { port } = pin;
    const isUsable = port && !snapshot.bound.busOf(port) && port.labels.length > 0 && port.status !== 'reserved';
    return isUsable && availability.canBeOutput(pin) && isFreeFor(snapshot, pin) ? { ...pin, port } : [];
  });
  const costs = new Map(pins.map((pin) => [pin, costOf(snapshot, pin) + (near ? distance(pin, near) / 2 : 0)]));
  return pins.sort((a, b) => (costs.get(a) ?? 0) - (costs.get(b) ?? 0));
}

/** Returns text such as `P1.04 (arduino_header D3)`. */
export function describePin(snapshot: Snapshot, pin: Pin): string {
  const [name = pin.pad] = availabilityOf(snapshot).headerNamesOf(pin);
  return name === undefined ? pin.name : `${pin.name} (${name})`;
}
