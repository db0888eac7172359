/** Reads a CAN controller's bitrates and what limits them. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import type { Tree } from '../devicetree/tree';

export interface Bitrate {
  readonly phase: 'arbitration' | 'data';
  readonly value: bigint;
  readonly property: Property;
}

/** What a controller divides into bits. */
interface CanClock {
  readonly hertz: bigint;
  /** The property that sets it. */
  readonly property: Property;
  /** The fewest time quanta that a bit can have. */
  readonly leastQuanta: Readonly<Record<Bitrate['phase'], bigint>>;
}

/** Each with the name that older releases use. */
export const BITRATE_PROPERTIES = {
  arbitration: ['bitrate', 'bus-speed'],
  data: ['bitrate-data', 'bus-speed-data'],
} as const;

export const FASTEST_BITRATE = { arbitration: 1_000_000n, data: 8_000_000n } as const;

/** A CAN binding has no `bus:`, since no node hangs from it. */
export function isCanController(bound: BoundTree, node: Node): boolean {
  const binding = bound.bindingOf(node);
  return binding?.isCanController ?? binding?.properties.has('sample-point') === true;
}

export function transceiverOf(tree: Tree, controller: Node): Node | undefined {
  const [reference] = controller.properties.get('phys')?.references ?? [];
  return reference ? tree.resolve(reference) : controller.children.find(({ name }) => name === 'can-transceiver');
}

/** Those that the tree sets. The others come from Kconfig. */
export function bitratesOf(controller: Node): Bitrate[] {
  return (['arbitration', 'data'] as const).flatMap((phase) => {
    const [property] = BITRATE_PROPERTIES[phase].flatMap((name) => controller.properties.get(name) ?? []);
    return property?.number === undefined || property.isBroken ? [] : { phase, value: property.number, property };
  });
}

/** Known for a controller that has a crystal or a fixed clock of its own, and not behind a SoC's clock tree. */
export function canClockOf(tree: Tree, controller: Node): CanClock | undefined {
  const clocks = controller.properties.get('clocks');
  const [reference] = clocks?.shape === 'phandle' ? clocks.references : [];
  const source = reference && tree.resolve(reference);
  const property =
    controller.properties.get('osc-freq') ??
    controller.properties.get('clock-frequency') ??
    (source?.compatibles.includes('fixed-clock') ? source.properties.get('clock-frequency') : undefined);
  if (!property?.number || property.isBroken) return undefined;
  // The MCP2515 halves its crystal before the prescaler, and has a propagation segment of its own.
  return controller.compatibles.includes('microchip,mcp2515')
    ? { hertz: property.number / 2n, property, leastQuanta: { arbitration: 5n, data: 5n } }
    : { hertz: property.number, property, leastQuanta: { arbitration: 4n, data: 3n } };
}

/** A bit is a whole number of clock periods. */
export function canProduce({ hertz, leastQuanta }: CanClock, { phase, value }: Omit<Bitrate, 'property'>): boolean {
  return value > 0n && hertz % value === 0n && hertz / value >= leastQuanta[phase];
}
