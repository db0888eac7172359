/** Gives a node a free GPIO: for one of its own lines, or as its chip select on a SPI bus. */
import { chipSelectsOf, ownChipSelectsOf } from '../../hardware/chip-selects';
import { hardwareOf } from '../../hardware/hardware';
import { pinClaimsOf } from '../../hardware/pins/claims';
import { describePin, freeGpios } from './free-pins';
import { turnOn } from './status';
import { Obstacle, type Trial } from './trial';
import { isWritable, withEntry } from './written-values';

const NUMBERS_OF_FLAGS: Readonly<Record<string, string>> = { GPIO_ACTIVE_LOW: '1' };

/** Adds an entry to a list of GPIOs, or starts the list. `what` names the line for the user. */
export function addGpio(trial: Trial, nodePath: string, name: string, flags: string, what: string, before = ''): void {
  const { snapshot } = trial;
  const node = trial.node(nodePath);
  const [neighbour] = [node, ...node.ancestors].flatMap((each) => pinClaimsOf(snapshot).of(each));
  const [pin] = freeGpios(snapshot, neighbour?.pin);
  const cells = pin && snapshot.bound.cellNamesOf(pin.port, 'gpio');
  if (!pin || !cells) throw new Obstacle(`No GPIO is known to be free for ${what}.`);
  const spelt = isWritable(snapshot, { name, type: 'int' }, flags) ? flags : (NUMBERS_OF_FLAGS[flags] ?? '0');
  const values = cells.map((cell) => (cell === 'pin' ? pin.number : cell === 'flags' ? spelt : 0));
  trial.guess(`${what} is on ${describePin(snapshot, pin)}.`);
  trial.set(nodePath, name, withEntry(node, name, `${before}<${pin.port.reference} ${values.join(' ')}>`));
  turnOn(trial, pin.port.path);
}

/** Returns the number of a chip select that no device has, and adds a GPIO for it if need be. */
export function addChipSelect(trial: Trial, busPath: string, user: string): number {
  const { snapshot } = trial;
  const bus = trial.node(busPath);
  const devices =
    hardwareOf(snapshot.bound)
      .buses()
      .find(({ controller }) => controller === bus)?.devices ?? [];
  const taken = devices.flatMap(({ properties }) => properties.get('reg')?.numbers?.slice(0, 1).map(Number) ?? []);
  const claims = pinClaimsOf(snapshot);
  const entries = chipSelectsOf(snapshot.bound, bus)?.entries;
  const ownLines = entries ? [] : ownChipSelectsOf(claims, bus).lines;
  const existing = [
    ...(entries ?? []).flatMap((entry, number) => {
      const claim = entry && claims.of(bus).find(({ specifier }) => specifier === entry);
      return claim ? { number, pin: describePin(snapshot, claim.pin), port: claim.pin.port } : [];
    }),
    // A controller that has only one line drives it for every device.
    ...ownLines.flatMap(({ number, pin }) =>
      number === undefined && taken.length > 0 ? [] : { number: Number(number ?? 0), pin, port: undefined },
    ),
  ].find(({ number }) => !taken.includes(number));
  if (existing) {
    trial.guess(`The chip select of ${user} is on ${existing.pin}.`);
    if (existing.port) turnOn(trial, existing.port.path);
    return existing.number;
  }
  const count = entries?.length ?? 0;
  const number = Math.max(count, ...taken.map((each) => each + 1));
  // A hole leaves a device to the controller's own line.
  addGpio(trial, busPath, 'cs-gpios', 'GPIO_ACTIVE_LOW', `The chip select of ${user}`, '<0>, '.repeat(number - count));
  return number;
}
