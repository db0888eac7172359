/** Finds a free address for a new device on a bus. */
import type { Binding } from '../../bindings/binding';
import { addressesOn } from '../../hardware/bus-addresses';
import { routeOf, type Bus } from '../../hardware/buses';
import { hardwareOf } from '../../hardware/hardware';
import { hex, listOf } from '../../text/phrases';
import { addChipSelect } from './gpio-lines';
import { byVote, type Precedent } from './precedents';
import { Obstacle, type Trial } from './trial';

/** I2C reserves the addresses outside these. */
const [FIRST_ADDRESS, LAST_ADDRESS] = [0x08, 0x77];

/** Returns the I2C addresses that boards give the part, and then those that its binding names. */
export function usualAddresses(
  { compatible = '', description = '', properties }: Binding,
  precedents: readonly Precedent[],
): number[] {
  const real = precedents.filter(({ isMadeUp }) => !isMadeUp);
  const used = byVote(
    real,
    ({ sketch }) => Number(/^<\s*(\w+)/.exec(sketch.properties.get('reg') ?? '')?.[1]) || undefined,
  );
  const prose = `${description} ${properties.get('reg')?.description ?? ''}`;
  const named = Array.from(prose.matchAll(/address[^.]{0,60}?(0x[\da-f]{2})\b/gi), ([, digits]) => Number(digits));
  const inExamples = [...prose.matchAll(/(\w+)@([\da-f]{2}) /gi)].flatMap(([, name, digits = '']) =>
    compatible.endsWith(`,${name}`) ? parseInt(digits, 16) : [],
  );
  return [...new Set([...used, ...named, ...inExamples])].filter(
    (each) => each >= FIRST_ADDRESS && each <= LAST_ADDRESS,
  );
}

/** Returns the addresses that answer on the bus's wires, and those of disabled nodes, which would have the same name. */
export function takenAddresses({ context }: Trial, busPath: string): number[] {
  const buses = hardwareOf(context.bound).buses();
  const bus = buses.find(({ controller }) => controller.path === busPath);
  const isJoined = (other: Bus): boolean => !!bus && (routeOf(bus).includes(other) || routeOf(other).includes(bus));
  return buses
    .filter(isJoined)
    .flatMap(addressesOn)
    .map(({ value }) => Number(value));
}

/** Returns the number for the `reg` of a device that is to be added below `parent`. */
export function addressFor(
  trial: Trial,
  parent: string,
  user: string,
  binding: Binding,
  precedents: readonly Precedent[],
): number {
  const { tree } = trial.context;
  const [carrier] = trial.node(parent).properties.get('spi-dev')?.references ?? [];
  const spi = binding.onBus === 'spi' ? parent : carrier && tree.resolve(carrier)?.path;
  if (spi !== undefined) return addChipSelect(trial, spi, user);
  const taken = takenAddresses(trial, parent);
  const isFree = (address: number): boolean => !taken.includes(address);
  if (binding.onBus !== 'i2c') return Array.from({ length: taken.length + 1 }, (_, number) => number).find(isFree) ?? 0;
  const usual = usualAddresses(binding, precedents);
  const spelt = (addresses: readonly number[]): string =>
    listOf(
      addresses.map((each) => hex(BigInt(each))),
      'or',
      4,
    );
  const all = Array.from({ length: LAST_ADDRESS - 0x0f }, (_, index) => 0x10 + index);
  // Most parts have a pin that sets the lowest bit.
  const address = [...usual, ...usual.map((each) => each ^ 1), ...all].find(isFree);
  if (address === undefined) throw new Obstacle(`Every address on ${trial.node(parent).displayName} is taken.`);
  const others = usual.filter((each) => each !== address);
  trial.guess(
    usual.includes(address)
      ? `${user} is at ${spelt([address])}, as it is elsewhere${others.length > 0 ? `. It is also found at ${spelt(others)}` : ''}.`
      : usual.length > 0
        ? `${user} is at ${spelt([address])}, since its usual address is taken (${spelt(usual)}). The part may not be able to answer there.`
        : `The address ${spelt([address])} only stands in for the one in the data sheet, since nothing in the workspace gives it.`,
  );
  return address;
}
