/** Puts a node's address, speed and other facts into words for the topology. */
import type { BoundTree } from '../../bindings/bound-tree';
import type { Node } from '../../devicetree/node';
import { bitratesOf, canClockOf, transceiverOf } from '../../hardware/can';
import { chipSelectsOf } from '../../hardware/chip-selects';
import { busModeOf, i3cIdentityOf } from '../../hardware/i3c';
import { messageRamOf } from '../../hardware/message-ram';
import { gpioPinName } from '../../hardware/pins/pin-name';
import { byteHex, metric } from '../../hardware/units';
import { byteSize, hex } from '../../text/phrases';
import type { ShownNode } from './shown-nodes';
import type { TopologyNode } from './topology';

type Fact = TopologyNode['facts'][number];

const SPEED_PROPERTIES = [
  ['current-speed', 'baud'],
  ['spi-max-frequency', 'Hz'],
  ['i3c-scl-hz', 'Hz'],
  ['max-bitrate', 'bit/s'],
  ['sck-frequency', 'Hz'],
  ['qspi-max-frequency', 'Hz'],
  ['ospi-max-frequency', 'Hz'],
  ['mspi-max-frequency', 'Hz'],
  ['mipi-max-frequency', 'Hz'],
  ['clock-frequency', 'Hz'],
] as const;

export function addressOf(bound: BoundTree, { node, on, controls, region }: ShownNode): string | undefined {
  const [reg] = node.properties.get('reg')?.numbers ?? [];
  if (on?.type === 'i3c') return i3cAddressOf(node);
  if (on && reg !== undefined) {
    if (on.type === 'i2c') return byteHex(reg);
    if (!on.type.endsWith('spi')) return reg < 0x100n ? String(reg) : hex(reg);
    const pin = chipSelectsOf(bound, on.controller)?.entries[Number(reg)]?.target;
    return reg > 0xffn ? hex(reg) : pin ? `CS${reg} ${gpioPinName(bound, pin)}` : `CS${reg}`;
  }
  if (region?.address !== undefined) return hex(region.address);
  if (controls?.upstream && reg !== undefined) return `channel ${reg}`;
  const [only, ...others] = bound
    .specifierListsOf(node)
    .flatMap(({ space, entries }) =>
      space === 'gpio' || space === 'pwm' ? entries.map((entry) => ({ space, target: entry?.target })) : [],
    );
  if (!only?.target || others.length > 0 || on) return undefined;
  const { controller, values } = only.target;
  return only.space === 'gpio' ? gpioPinName(bound, only.target) : `${controller.displayName} ch ${values[0] ?? 0}`;
}

function i3cAddressOf(node: Node): string {
  const written = i3cIdentityOf(node)?.staticAddress;
  const assigned = node.properties.get('assigned-address')?.number;
  const addresses = new Set([written, assigned].flatMap((each) => (each ? byteHex(each) : [])));
  return [...addresses].join(' → ') || 'dynamic';
}

export function speedOf(bound: BoundTree, { node, on, controls }: ShownNode): string | undefined {
  if (controls?.type === 'can' && !on) return bitratesText(node) ?? (bound.schemas && transceiverLimit(bound, node));
  for (const [name, unit] of SPEED_PROPERTIES) {
    const [fallback] = bound.specsOf(node).get(name)?.default ?? [];
    const value = node.properties.get(name)?.number ?? (typeof fallback === 'bigint' ? fallback : undefined);
    // On a device or a SPI controller, clock-frequency is the chip's own clock and not the bus's.
    const isBusSpeed = name !== 'clock-frequency' || controls?.type === 'i2c' || (!on && !controls);
    if (value && isBusSpeed) return unit === 'baud' ? `${value} baud` : metric(value, unit);
  }
  return undefined;
}

/** Linux sets the bitrate at run time. Its tree gives only the most that the transceiver can do. */
function transceiverLimit({ tree }: BoundTree, controller: Node): string | undefined {
  const most = transceiverOf(tree, controller)?.properties.get('max-bitrate')?.number;
  return most ? `up to ${metric(most, 'bit/s')}` : undefined;
}

function bitratesText(controller: Node): string | undefined {
  const texts = bitratesOf(controller).map(
    ({ phase, value }) => `${phase === 'data' ? 'data ' : ''}${metric(value, 'bit/s')}`,
  );
  return texts.join(', ') || undefined;
}

export function factsToShow(bound: BoundTree, { node, on, controls, region }: ShownNode): Fact[] {
  const canClock = controls?.type === 'can' ? canClockOf(bound.tree, node) : undefined;
  const facts: [string, string | false | undefined][] = [
    ['Size', region?.kind !== 'registers' && region?.size !== undefined && byteSize(region.size)],
    ['Bus mode', controls?.type === 'i3c' && busModeOf(controls.devices)],
    ['Bitrate', controls?.type === 'can' && on && bitratesText(node)],
    ['CAN clock', canClock && metric(canClock.hertz, 'Hz')],
  ];
  return [
    ...facts.flatMap(([name, value]) => (value ? { name, value } : [])),
    ...(on?.type === 'i3c' ? i3cFacts(node) : []),
    ...messageRamFacts(node),
  ];
}

function i3cFacts(node: Node): Fact[] {
  const identity = i3cIdentityOf(node);
  if (!identity) return [];
  if (identity.kind === 'i2c') {
    const speed = identity.isFastModePlus ? 'Fast-mode Plus' : 'Fast-mode';
    const effect = identity.busMode ? `allows a ${identity.busMode} bus` : 'reserved index';
    return [
      { name: 'Protocol', value: 'Legacy I2C' },
      { name: 'LVR', value: `${byteHex(identity.lvr)}: ${speed}, ${effect}` },
    ];
  }
  const { provisionedId, manufacturer, part, instance } = identity;
  return [
    { name: 'Protocol', value: 'I3C' },
    { name: 'Provisioned ID', value: `0x${provisionedId.toString(16).padStart(12, '0')}` },
    { name: 'Identifies', value: `manufacturer ${hex(manufacturer)}, part ${hex(part)}, instance ${instance}` },
  ];
}

function messageRamFacts(node: Node): Fact[] {
  const ram = messageRamOf(node);
  if (!ram) return [];
  const room = ram.capacity === undefined ? '' : ` of ${ram.capacity - ram.offset}`;
  return [
    { name: 'Message RAM', value: `${ram.bytes}${room} bytes, at offset ${hex(ram.offset)}` },
    ...ram.sections.map(({ name, most, cell }) => ({ name, value: `${cell.value} of at most ${most}` })),
  ];
}

const LONGEST_DESCRIPTION = 120;

export function descriptionOf(bound: BoundTree, node: Node): string | undefined {
  const binding = bound.bindingOf(node);
  const text = node.properties.get('label')?.string ?? binding?.title ?? binding?.description ?? '';
  const [first = ''] = text.trim().split(/\n\s*\n|\.(?:\s|$)/);
  const line = first.replace(/\s+/g, ' ');
  return line.length > LONGEST_DESCRIPTION ? `${line.slice(0, LONGEST_DESCRIPTION - 1)}…` : line || undefined;
}
