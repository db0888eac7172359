import type { Topology, TopologyBus, TopologyNode } from '../server/src/lsp/extensions';
import { gravest, statusOf, titleOf } from './wording';

export interface Rail {
  readonly bus: TopologyBus;
  readonly controller: TopologyNode;
  /** The pins that the controller's pinctrl gives it, as `SDA P0.26`. */
  readonly pins: readonly string[];
  readonly devices: readonly Device[];
}

export interface Device {
  readonly node: TopologyNode;
  /** What is inside it, such as a PMIC's regulators. */
  readonly parts: readonly TopologyNode[];
  /** A mux's channels, or the bus of a bridge. */
  readonly rails: readonly Rail[];
}

export interface Group {
  readonly category: string;
  /** Each starts a new line. A holder is a node such as `leds`, whose children are the members. */
  readonly families: readonly { readonly holder?: TopologyNode; readonly members: readonly TopologyNode[] }[];
}

/** Which nodes are drawn, and in which part of the picture. Each is in one place only. */
export interface Outline {
  readonly rails: readonly Rail[];
  /** Controllers outside the SoC that are on no bus themselves, such as a bit-banged one. */
  readonly boardControllers: readonly Device[];
  readonly peripherals: readonly Group[];
  readonly boardParts: readonly Group[];
}

const BUS_ORDER = ['i2c', 'i3c', 'spi', 'can', 'uart'];
/** Links lead to these, so they come first. Memories have a tab of their own, so they come last. */
const GROUP_ORDER = ['led', 'input', 'connector', 'gpio', 'interrupt-controller', 'clock', 'dma'];
const LAST_GROUPS = ['other', 'memory'];

/** A disabled node stays when it is part of the story: it has a problem, was touched, or strands a device. */
export function shownPaths({ nodes, buses }: Topology, showsDisabled: boolean): Set<string> {
  const onBuses = new Set(buses.flatMap(({ devices }) => devices));
  const shown = new Set<string>();
  for (const node of nodes.toReversed()) {
    const isStranded = onBuses.has(node.path) && statusOf(node) === 'parent disabled';
    const matters = node.isActive || isStranded || node.change !== undefined || gravest(node.problems) !== undefined;
    if (!(showsDisabled || matters || shown.has(node.path))) continue;
    shown.add(node.path);
    if (node.parent !== undefined) shown.add(node.parent);
  }
  return shown;
}

export function outlineOf(topology: Topology, showsDisabled: boolean): Outline {
  const shown = shownPaths(topology, showsDisabled);
  const nodes = topology.nodes.filter(({ path }) => shown.has(path));
  const children = groupBy(nodes, ({ parent }) => parent);
  const byPath = new Map(nodes.map((node) => [node.path, node]));
  const buses = new Map(topology.buses.map((bus) => [bus.controller, bus]));
  const onBuses = new Set(topology.buses.flatMap(({ devices }) => devices));
  const pins = pinsByNode(topology);
  const placed = new Set<TopologyNode>();

  const railOf = (controller: TopologyNode, bus: TopologyBus): Rail => {
    placed.add(controller);
    const devices = bus.devices.flatMap((path) => byPath.get(path) ?? []);
    return {
      bus,
      controller,
      pins: pins.get(controller.path) ?? [],
      devices: devices.flatMap((node) => (placed.has(node) ? [] : deviceOf(node))),
    };
  };
  const deviceOf = (node: TopologyNode): Device => {
    placed.add(node);
    const bus = buses.get(node.path);
    const own = bus && railOf(node, bus);
    const [parts, rails]: [TopologyNode[], Rail[]] = [[], own?.devices.length ? [own] : []];
    const visit = (holder: TopologyNode): void => {
      for (const child of children.get(holder.path) ?? []) {
        if (placed.has(child)) continue;
        const channel = buses.get(child.path);
        const rail = channel && railOf(child, channel);
        if (rail && (rail.devices.length > 0 || rail.bus.upstream !== undefined)) rails.push(rail);
        else parts.push(child);
        placed.add(child);
        visit(child);
      }
    };
    visit(node);
    return { node, parts, rails };
  };

  const [rails, boardControllers]: [Rail[], Device[]] = [[], []];
  for (const node of nodes) {
    const bus = buses.get(node.path);
    if (!bus || placed.has(node) || onBuses.has(node.path)) continue;
    // A controller with nothing on it is one more peripheral, if it is disabled or its bus is uncommon.
    const isWorthARail = BUS_ORDER.includes(bus.type) && node.isActive;
    if (!isWorthARail && !bus.devices.some((path) => shown.has(path))) continue;
    if (node.location === 'soc') rails.push(railOf(node, bus));
    else boardControllers.push(deviceOf(node));
  }

  const rest = nodes.filter((node) => !placed.has(node));
  const onBoard = rest.filter(({ location }) => location !== 'soc');
  const inSoc = rest.filter(({ location }) => location === 'soc');
  const connectors = new Set(topology.pins.connectors.map(({ path }) => path));
  return {
    rails: rails.sort(
      (a, b) => compare(BUS_ORDER, a.bus.type, b.bus.type) || naturally(a.controller.name, b.controller.name),
    ),
    boardControllers,
    peripherals: groupsOf(
      inSoc.map((node) => [node]),
      ({ category }) => category,
    ),
    boardParts: groupsOf(familiesOf(onBoard), ({ path, category }) => (connectors.has(path) ? 'connector' : category)),
  };
}

/** A node, followed by its descendants. */
type Family = readonly [TopologyNode, ...TopologyNode[]];

function familiesOf(nodes: readonly TopologyNode[]): Family[] {
  const tops = new Map<string | undefined, TopologyNode>();
  for (const node of nodes) tops.set(node.path, tops.get(node.parent) ?? node);
  const byTop = groupBy(nodes, (node) => tops.get(node.path) ?? node);
  return Array.from(byTop, ([top, all]) => [top, ...all.slice(1)]);
}

function groupsOf(all: readonly Family[], categoryOf: (node: TopologyNode) => string): Group[] {
  const byCategory = groupBy(all, ([top]) => categoryOf(top));
  const groups = Array.from(byCategory, ([category, families]) => {
    const alone = families.flatMap(([top, ...members]) => (members.length === 0 ? top : []));
    const held = families.flatMap(([holder, ...members]) => (members.length > 0 ? { holder, members } : []));
    return { category, families: [...held, { members: alone.sort((a, b) => naturally(a.name, b.name)) }] };
  });
  const lateness = ({ category }: Group): number => LAST_GROUPS.indexOf(category);
  return groups.sort((a, b) => lateness(a) - lateness(b) || compare(GROUP_ORDER, a.category, b.category));
}

function compare(first: readonly string[], a: string, b: string): number {
  const rank = (name: string): number => (first.includes(name) ? first.indexOf(name) : first.length);
  return rank(a) - rank(b) || naturally(titleOf(a), titleOf(b));
}

/** `uart2` before `uart10`. */
function naturally(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}

/** The peripheral's name is cut from the signal. A signal that is on several pins is named once. */
function pinsByNode({ pins }: Topology): Map<string, string[]> {
  const uses = pins.ports
    .flatMap((port) => port.pins.flatMap(({ name, pad, uses }) => uses.map((use) => ({ ...use, name, pad }))))
    .filter(({ kind }) => kind === 'pinctrl');
  const once = groupBy(uses, ({ node, signal, name, pad }) => `${node} ${signal || (pad ?? name)}`);
  const byNode = groupBy(
    [...once.values()].flatMap((same) => same.slice(0, 1)),
    ({ node }) => node,
  );
  const wordsFor = ({ signal, name, pad }: (typeof uses)[number]): string =>
    `${signal.replace(/^[^_]*_/, '')} ${pad ?? name}`.trim();
  return new Map(Array.from(byNode, ([node, own]) => [node, own.map(wordsFor)]));
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
