import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import { isCanController, transceiverOf } from './can';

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
const ALWAYS_BUSES = ['i2c', 'i3c', 'spi', 'can', 'uart'];

/** How a mux that is not itself an I2C device, such as one switched by GPIOs, names the bus that it sits on. */
const UPSTREAM_PROPERTIES = ['i2c-parent', 'controller'];

export const speaksI2c = ({ type }: Bus): boolean => type === 'i2c' || type === 'i3c';

/** In the tree's order. */
export function busesOf(bound: BoundTree): Bus[] {
  const buses = new Map<Node, Bus>();
  for (const controller of bound.tree.nodes) {
    const bus =
      controller.properties.has('compatible') || controller.unitAddress ? busAt(bound, controller) : undefined;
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
  const [type] = bound.bindingOf(controller)?.buses ?? [];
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
