/** Prints what is active, what the overlay touched and what has a problem. The JSON form has the rest. */
import { byteSize } from '../../text/phrases';
import { memo } from '../../text/memo';
import { usedPinsIn } from './pin-tables';
import type { MemoryRegion, PinTables, Topology, TopologyNode } from './topology';

type Row = readonly string[];

export function topologyAsText(topology: Topology): string {
  const { board, image, model, shields, nodes, pins, memory } = topology;
  const heading = [image && `${image}:`, board, model && `(${model})`, ...shields.map((shield) => `+ ${shield}`)]
    .filter(Boolean)
    .join(' ');
  const names = new Map(nodes.map(({ path, name }) => [path, name]));
  const { buses, others } = nodeRows(topology);
  const all = [...nodes.flatMap((node) => node.problems), ...(topology.otherProblems ?? [])];
  const problems = new Set(all.map((each) => `  ${each.severity}: ${each.message}`));
  const sections: [string, string[]][] = [
    ['Buses', aligned(buses)],
    ['On the board', aligned(others.board)],
    ['Other peripherals', aligned(others.soc)],
    ['Pins', aligned(pinRows(pins, names))],
    ['Memory', aligned(memory.filter((each) => each.kind !== 'registers' && each.isActive).flatMap(memoryRows))],
    ['Problems', [...problems]],
  ];
  const legend = nodes.some(({ change }) => change) ? ['+ added to the board, ~ changed, ! has a problem'] : [];
  const bodies = sections.flatMap(([title, lines]) => (lines.length > 0 ? [title, ...lines].join('\n') : []));
  return `${[heading, ...bodies, ...legend].filter(Boolean).join('\n\n')}\n`;
}

function nodeRows({ nodes, buses, memory }: Topology): { buses: Row[]; others: Record<'soc' | 'board', Row[]> } {
  const children = new Map<string | undefined, TopologyNode[]>();
  for (const node of nodes) memo(children, node.parent, () => []).push(node);
  const controllers = new Set(buses.map(({ controller }) => controller));
  const memories = new Set(memory.flatMap(({ kind, node }) => (kind === 'registers' ? [] : node)));
  const isWorthALine = (node: TopologyNode): boolean =>
    node.isActive || node.change !== undefined || node.problems.length > 0 || below(node).length > 0;
  const below = (node: TopologyNode): TopologyNode[] => children.get(node.path)?.filter(isWorthALine) ?? [];
  const branch = (node: TopologyNode, lead: string, indent: string): Row[] => [
    rowOf(node, lead),
    ...below(node).flatMap((child, index, all) =>
      index === all.length - 1
        ? branch(child, `${indent}└─ `, `${indent}   `)
        : branch(child, `${indent}├─ `, `${indent}│  `),
    ),
  ];
  const result = { buses: [] as Row[], others: { soc: [] as Row[], board: [] as Row[] } };
  const place = (node: TopologyNode): void => {
    if (controllers.has(node.path)) result.buses.push(...branch(node, '', ''));
    else if (node.location === 'board') result.others.board.push(...branch(node, '', ''));
    else {
      if (!memories.has(node.path)) result.others.soc.push(rowOf(node, ''));
      below(node).forEach(place);
    }
  };
  children.get(undefined)?.filter(isWorthALine).forEach(place);
  return result;
}

function rowOf(node: TopologyNode, lead: string): Row {
  const { name, address = '', compatible, speed = '', status, isActive, driver, change, problems } = node;
  const state = !isActive
    ? status === 'okay'
      ? 'parent disabled'
      : status
    : driver && `${driver.option}=${driver.isOn ? 'y' : 'n'}`;
  const mark = problems.length > 0 ? '!' : markOf(change);
  return [`${mark} ${lead}${name}`, address, compatible[0] ?? '', speed, state ?? ''];
}

function markOf(change: TopologyNode['change']): string {
  return change === 'added' ? '+' : change === 'changed' ? '~' : ' ';
}

function pinRows(pins: PinTables, names: ReadonlyMap<string, string>): Row[] {
  return usedPinsIn(pins).map(({ name, pad, state, uses }) => [
    `${state === 'conflict' ? '!' : ' '} ${pad === undefined ? name : `${pad} (${name})`}`,
    uses.map(({ node, signal }) => `${names.get(node) ?? node} ${signal}`.trim()).join(', '),
  ]);
}

function memoryRows({ name, address = '', size, partitions, laidOutBy }: MemoryRegion): Row[] {
  const by = laidOutBy ? [`by ${laidOutBy.tool}`, laidOutBy.file ?? []].flat().join(', from ') : '';
  return [
    [`  ${name}`, address, size === undefined ? '' : byteSize(BigInt(size)), by],
    ...partitions.map((each) => [
      `${each.fault ? '!' : markOf(each.change)} ${'  '.repeat(each.depth + 1)}${each.name}`,
      `+${each.offset}`,
      byteSize(BigInt(each.size)),
      each.roles.join(', '),
    ]),
  ];
}

/** A column that is empty throughout takes no room. */
function aligned(rows: readonly Row[]): string[] {
  const widthOf = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = Array.from({ length: 5 }, (_, column) => widthOf(column));
  return rows.map((row) =>
    row
      .flatMap((cell, column) => (widths[column] ? cell.padEnd(widths[column]) : []))
      .join('  ')
      .trimEnd(),
  );
}
