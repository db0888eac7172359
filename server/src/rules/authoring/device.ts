/** Writes the node of a part, on a bus that is ready for it. */
import type { Binding } from '../../bindings/binding';
import { isPlaceholder } from '../../hardware/placeholders';
import { listOf } from '../../text/phrases';
import { addressFor, takenAddresses, usualAddresses } from './addresses';
import { controllersOf } from './controllers';
import { deviceKindOf } from './kinds';
import { addChildren, addNode, fill, type Detail } from './nodes';
import { enablePeripheral } from './peripheral';
import { byVote, precedentsOfPart, type Precedent } from './precedents';
import type { Role } from './roles';
import { compatiblesOf } from './sketch';
import type { Trial } from './trial';

/** Where a part can go. With neither a `bus` nor a `holder` it goes at the root. */
export interface Seat {
  readonly binding: Binding;
  readonly bus?: Role;
  /** This is a part that must be added first, to hold it: a 1-Wire master, or the wrapper of a display. */
  readonly holder?: Seat;
  /** This is the path of the SPI bus that a wrapper is to name in its `spi-dev`. */
  readonly carrier?: string;
}

/** A part with several bindings takes the bus with the fewest wires. */
const BUS_ORDER = ['i2c', 'spi', 'uart'];
const DEEPEST_HOLDER = 2;

/** A binding that names no bus, and needs registers or pins, is for a block of a chip. */
export function isOfChip({ onBus, properties }: Binding): boolean {
  return onBus === undefined && ['reg', 'interrupts', 'pinctrl-0'].some((name) => properties.get(name)?.isRequired);
}

/** Returns the places for a part, the best first. */
export function seatsFor(trial: Trial, compatible: string, depth = 0): Seat[] {
  const { snapshot } = trial;
  const order = ({ onBus = '' }: Binding): number => [...BUS_ORDER, onBus].indexOf(onBus);
  const bindings = snapshot.bound.library.withCompatible(compatible).toSorted((a, b) => order(a) - order(b));
  const crowded = new Set<Role | undefined>();
  const seats = bindings.flatMap((binding): Seat[] => {
    const { onBus } = binding;
    const precedents = precedentsOfPart(snapshot, binding);
    const usual = onBus === 'i2c' ? usualAddresses(binding, precedents) : [];
    const isCrowded = ({ path }: Role): boolean =>
      usual.length > 0 && usual.every((each) => takenAddresses(trial, path).includes(each));
    const buses = onBus === undefined ? [] : controllersOf(snapshot, onBus);
    for (const bus of buses.filter(isCrowded)) crowded.add(bus);
    if (buses.length > 0 || BUS_ORDER.includes(onBus ?? '')) return buses.map((bus) => ({ binding, bus }));
    const parents = byVote(precedents, ({ sketch }) =>
      sketch.parent?.name === '/' ? '/' : compatiblesOf(sketch.parent)[0],
    );
    const holders = parents.filter(
      (each) => each !== '/' && depth < DEEPEST_HOLDER && !isPlaceholder({ compatibles: [each] }),
    );
    const held = holders
      .flatMap((each) => seatsFor(trial, each, depth + 1))
      .sort((a, b) => Number(!!a.bus) - Number(!!b.bus))
      .map((holder) => ({ binding, holder }));
    return onBus !== undefined || (held.length > 0 && parents[0] !== '/')
      ? held
      : isOfChip(binding)
        ? []
        : [{ binding }];
  });
  return seats.sort((a, b) => Number(crowded.has(a.bus)) - Number(crowded.has(b.bus)));
}

/** Returns the path of the new node. */
export function addDevice(
  trial: Trial,
  { binding, bus, holder, carrier }: Seat,
  detail: Detail,
  hasChild = false,
): string {
  const { compatible = '', onBus } = binding;
  if (bus) enablePeripheral(trial, bus);
  const parent = holder ? addDevice(trial, holder, detail, true) : (bus?.path ?? '/');
  const precedents = precedentsOfPart(trial.snapshot, binding);
  const model = compatible.replace(/^.*,/, '').replace(/[^\w-]/g, '-');
  const label = trial.newLabel(model);
  const hasAddress =
    binding.properties.get('reg')?.isRequired === true ||
    (onBus !== undefined &&
      precedents.filter(({ sketch }) => sketch.properties.has('reg')).length * 2 > precedents.length);
  const address = hasAddress ? addressFor(trial, parent, label, binding, precedents) : undefined;
  const name = (
    address === undefined && trial.node(parent).children.some((each) => each.name === model) ? label : model
  )
    .replace(/^[\d_]/, 'part-$&')
    .slice(0, 31);
  // A variant that is never named alone is served by the driver of the compatible beside it.
  const lists = precedents.map(({ sketch }) => compatiblesOf(sketch));
  const [compatibles = [compatible]] = detail === 'all' || lists.every((list) => list.length > 1) ? lists : [];
  const path = addNode(trial, parent, name, label, address, [`compatible = "${compatibles.join('", "')}";`]);
  trial.need(path);
  if (carrier !== undefined) {
    enablePeripheral(trial, { path: carrier });
    trial.set(path, 'spi-dev', `<${trial.node(carrier).reference}>`);
  }
  fill(trial, path, precedents, detail);
  // The child of a CAN controller is its transceiver, which is another part.
  if (!hasChild && deviceKindOf(binding) !== 'can') addChildren(trial, path, precedents, detail);
  if (onBus === 'uart') setSpeed(trial, parent, label, precedents);
  return path;
}

function setSpeed(trial: Trial, uart: string, label: string, precedents: readonly Precedent[]): void {
  const speedOf = ({ sketch, isMadeUp }: Precedent): string | undefined =>
    isMadeUp ? undefined : /^<(\d+)>$/.exec(sketch.parent?.properties.get('current-speed') ?? '')?.[1];
  const [usual] = byVote(precedents, speedOf);
  const present = trial.node(uart).properties.get('current-speed')?.number?.toString();
  const isChanged = usual !== undefined && usual !== present;
  if (isChanged) trial.set(uart, 'current-speed', `<${usual}>`);
  if (usual !== undefined)
    trial.guess(
      `${label} talks at ${usual} baud, as it does elsewhere.${isChanged && present !== undefined ? ` ${trial.node(uart).displayName} had ${present}.` : ''}`,
    );
  else if (present !== undefined) trial.guess(`${label} is taken to talk at ${present} baud, which you must look up.`);
}

/** Says why a part has no seat. */
export function lackOfSeat(trial: Trial, compatible: string): string {
  const { tree, bound } = trial.context;
  const own = tree.nodes.filter((node) => node.compatibles.includes(compatible) && node.labels.length > 0);
  const buses = bound.library.withCompatible(compatible).flatMap(({ onBus }) => onBus ?? []);
  if (buses.length > 0) return `${compatible} needs a free ${listOf(buses, 'or')} bus, and this board has none.`;
  return own.length > 0
    ? `${compatible} is a part of the chip. Enable ${listOf(
        own.map(({ displayName }) => displayName),
        'or',
        5,
      )} instead.`
    : `${compatible} is a part of a chip, and this board's has none.`;
}
