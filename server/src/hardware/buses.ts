/** Finds the buses of a tree and the devices on them. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import { BITRATE_PROPERTIES, isCanController, transceiverOf } from './can';
import { MRAM_PROPERTY } from './message-ram';
import { Sieve, withProperty } from '../devicetree/sieve';

export interface Bus {
  readonly controller: Node;
  /** The first `bus:` of the controller's binding, or `can`. */
  readonly type: string;
  /** Disabled ones too. */
  readonly devices: readonly Node[];
  /** For a mux's channel: while it is selected, it and this bus are one pair of wires. */
  upstream?: { readonly bus: Bus; readonly mux: Node };
}

/** A controller of any other kind is worth showing as a bus only once something is on it. */
export const ALWAYS_BUSES = ['i2c', 'i3c', 'spi', 'can', 'uart'];

/** How a mux that is not itself an I2C device, such as one switched by GPIOs, names the bus that it sits on. */
const UPSTREAM_PROPERTIES = ['i2c-parent', 'controller'];

const NAMING_PROPERTIES = [...UPSTREAM_PROPERTIES, 'spi-dev'];

const namingABus = withProperty(...NAMING_PROPERTIES);
const mayHaveAddresses = new Sieve(
  ({ children, properties }) => children.size > 0 || properties.has('primary-controller-da'),
);
const withCanSettings = withProperty(MRAM_PROPERTY, ...Object.values(BITRATE_PROPERTIES).flat());

export const speaksI2c = ({ type }: Bus): boolean => type === 'i2c' || type === 'i3c';

/** At least those on which something has an address, and those that lead to them. Most of a chip's buses are neither. */
export function addressedBusesOf(bound: BoundTree): Bus[] {
  const { tree } = bound;
  const named = namingABus
    .nodesIn(tree)
    .flatMap(({ properties }) => NAMING_PROPERTIES.flatMap((name) => properties.get(name)?.references[0] ?? []))
    .flatMap((reference) => tree.resolve(reference) ?? []);
  return busesAmong(bound, new Set([...mayHaveAddresses.nodesIn(tree), ...named]));
}

/** Those that have a bitrate or a message RAM. */
export function configuredCanControllersOf(bound: BoundTree): Node[] {
  return withCanSettings.nodesIn(bound.tree).filter((node) => busAt(bound, node)?.type === 'can');
}

export function busesAmong(bound: BoundTree, controllers: Iterable<Node>): Bus[] {
  const buses = new Map<Node, Bus>();
  for (const controller of controllers) {
    const bus = busAt(bound, controller);
    if (bus && (bus.devices.length > 0 || ALWAYS_BUSES.includes(bus.type))) buses.set(controller, bus);
  }
  for (const bus of [...buses.values()]) joinCarrier(bound, bus, buses);
  for (const bus of buses.values()) if (bus.type === 'i2c') bus.upstream = upstreamOf(bound, bus, buses);
  return [...buses.values()];
}

/** The bus, then each one that lies between it and the SoC. */
export function routeOf(bus: Bus): Bus[] {
  return [bus, ...(bus.upstream ? routeOf(bus.upstream.bus) : [])];
}

function busAt(bound: BoundTree, controller: Node): Bus | undefined {
  if (!controller.properties.has('compatible') && !controller.unitAddress) return undefined;
  const type = bound.bindingOf(controller)?.buses[0];
  // Code can use a node on these buses that has an address and no driver.
  // Linux finds the driver of an I3C target or a PHY by asking the device.
  const needsNoCompatible =
    type === 'i2c' || type === 'spi' || (!!bound.schemas && (type === 'i3c' || type === 'mdio'));
  const isDevice = ({ compatibles, properties }: Node): boolean =>
    compatibles.length > 0 || (needsNoCompatible && properties.has('reg'));
  if (type !== undefined) return { controller, type, devices: controller.children.filter(isDevice) };
  if (!isCanController(bound, controller)) return undefined;
  const transceiver = transceiverOf(bound.tree, controller);
  return { controller, type: 'can', devices: transceiver ? [transceiver] : [] };
}

/** A display behind a MIPI-DBI wrapper is a device on the wrapper's `spi-dev`, and its `reg` is a chip select there. */
function joinCarrier({ tree }: BoundTree, { controller, type, devices }: Bus, buses: Map<Node, Bus>): void {
  const [reference] = type === 'mipi-dbi' ? (controller.properties.get('spi-dev')?.references ?? []) : [];
  const target = reference && tree.resolve(reference);
  const carrier = target && buses.get(target);
  if (carrier?.type !== 'spi') return;
  buses.set(carrier.controller, { ...carrier, devices: [...carrier.devices, ...devices] });
  buses.delete(controller);
}

function upstreamOf({ tree }: BoundTree, channel: Bus, buses: ReadonlyMap<Node, Bus>): Bus['upstream'] {
  const { controller } = channel;
  const { parent } = controller;
  const named = (mux: Node): Node | undefined => {
    const [reference] = UPSTREAM_PROPERTIES.flatMap((name) => mux.properties.get(name)?.references ?? []);
    return reference && tree.resolve(reference);
  };
  const candidates: [Node | undefined, Node | undefined][] = [
    [controller, named(controller)],
    [parent, parent && (named(parent) ?? parent.parent)],
  ];
  for (const [mux, above] of candidates) {
    const bus = above && buses.get(above);
    // References can be made to go in a circle.
    if (mux && bus && speaksI2c(bus) && !routeOf(bus).includes(channel)) return { bus, mux };
  }
  return undefined;
}
