/** Gives a node a free GPIO: for one of its own lines, or as its chip select on a SPI bus. */
import { chipSelectsOf, ownChipSelectsOf } from '../../hardware/chip-selects';
import { hardwareOf } from '../../hardware/hardware';
import { pinClaimsOf } from '../../hardware/pins/claims';
import type { Pin } from '../../hardware/pins/pin';
import { describePin, freeGpios } from './free-pins';
import { turnOn } from './status';
import { Obstacle, type Trial } from './trial';
import { isWritable } from './written-values';

const NUMBERS_OF_FLAGS: Readonly<Record<string, string>> = { GPIO_ACTIVE_LOW: '1' };

/** Adds a free pin to a list of GPIOs, or starts the list. `what` names the line for the user. */
export function addGpio(trial: Trial, nodePath: string, name: string, flags: string, what: string): void {
  const { snapshot } = trial;
  const node = trial.node(nodePath);
  const [neighbour] = [node, ...node.ancestors].flatMap((each) => pinClaimsOf(snapshot).of(each));
  const [pin] = freeGpios(snapshot, neighbour?.pin);
  if (!pin) throw new Obstacle(`No GPIO is known to be free for ${what}.`);
  trial.guess(`${what} is on ${describePin(snapshot, pin)}.`);
  appendPin(trial, nodePath, name, pin, flags);
}

function appendPin(trial: Trial, nodePath: string, name: string, pin: Pin, flags: string): void {
  const { snapshot } = trial;
  const port = pin.port && trial.node(pin.port.path);
  const cells = port && snapshot.bound.cellNamesOf(port, 'gpio');
  if (!cells) throw new Obstacle(`${pin.name} cannot be written as a GPIO.`);
  const spelt = isWritable(snapshot, { name, type: 'int' }, flags) ? flags : (NUMBERS_OF_FLAGS[flags] ?? '0');
  const values = cells.map((cell) => (cell === 'pin' ? pin.number : cell === 'flags' ? spelt : 0));
  trial.append(nodePath, name, `<${port.reference} ${values.join(' ')}>`);
  turnOn(trial, port.path);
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
  const tell = (pin: Pin): void => trial.guess(`The chip select of ${user} is on ${describePin(snapshot, pin)}.`);
  for (const [number, entry] of entries?.entries() ?? []) {
    const pin = taken.includes(number)
      ? undefined
      : claims.of(bus).find(({ specifier }) => entry && specifier === entry)?.pin;
    if (!pin?.port) continue;
    tell(pin);
    turnOn(trial, pin.port.path);
    return number;
  }
  // The controller's own lines become GPIOs. Drivers take no holes in the list, and some raise their own line between bytes.
  const ownLines = entries ? [] : ownChipSelectsOf(claims, bus).lines;
  for (let number = entries?.length ?? 0; ; number++) {
    const name = ownLines.find((line) => Number(line.number ?? 0) === number)?.pin;
    const pin = claims.of(bus).find((claim) => claim.pin.name === name)?.pin;
    if (pin) appendPin(trial, busPath, 'cs-gpios', pin, 'GPIO_ACTIVE_LOW');
    else if (taken.includes(number))
      throw new Obstacle(
        `A device on ${bus.displayName} has chip select ${number}, whose pin is not known. Add that to cs-gpios first.`,
      );
    else addGpio(trial, busPath, 'cs-gpios', 'GPIO_ACTIVE_LOW', `The chip select of ${user}`);
    if (taken.includes(number)) continue;
    if (pin) tell(pin);
    // A device on a later line of the controller's own would be left with none.
    if (taken.some((each) => each > number))
      throw new Obstacle(`The devices on ${bus.displayName} use its own chip selects. List those in cs-gpios first.`);
    return number;
  }
}
