import { registersOf } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';

export interface Partition {
  readonly node: Node;
  /** From the start of the memory, also for a partition within another. */
  readonly offset: bigint;
  readonly size: bigint;
  readonly within: Partition | undefined;
  /** How far it reaches past the end of the memory, or of the partition that it is in. */
  readonly excess: bigint;
}

export const endOf = ({ offset, size }: Partition): bigint => offset + size;

export function isPartitionTable({ properties }: Pick<Node, 'properties'>): boolean {
  const compatibles = properties.get('compatible')?.strings ?? [];
  return compatibles.includes('fixed-partitions') || compatibles.includes('nordic,owned-partitions');
}

/** The enabled partitions of all of a memory's tables, by offset, each followed by those within it. */
export function partitionsOf(memory: Node, memorySize: bigint | undefined): Partition[] {
  const tables = memory.children.filter((child) => isPartitionTable(child) && child.isEnabled);
  const level = (nodes: readonly Node[], within: Partition | undefined): Partition[] =>
    nodes
      .flatMap((node): Partition[] => {
        const [reg] = node.isEnabled && node.properties.get('reg')?.isBroken === false ? registersOf(node) : [];
        if (reg?.localAddress === undefined || reg.size === undefined) return [];
        const room = within ? within.size : memorySize;
        const excess = room === undefined ? 0n : reg.localAddress + reg.size - room;
        const offset = (within?.offset ?? 0n) + reg.localAddress;
        return [{ node, offset, size: reg.size, within, excess: excess > 0n ? excess : 0n }];
      })
      .sort((a, b) => Number(a.offset - b.offset))
      .flatMap((partition) => [partition, ...level(partition.node.children, partition)]);
  return level(
    tables.flatMap((table) => table.children),
    undefined,
  );
}

/** Pairs grow with the square of the partitions, and past this many a further one says nothing new. */
const MOST_OVERLAPS = 1000;

/** Pairs that share bytes, the one that starts first being first. */
export function overlapsAmong(partitions: readonly Partition[]): [Partition, Partition][] {
  const pairs: [Partition, Partition][] = [];
  const openWithin = new Map<Partition | undefined, Partition[]>();
  for (const partition of partitions.filter(({ size }) => size > 0n)) {
    const { within, offset } = partition;
    const open = openWithin.get(within)?.filter((earlier) => endOf(earlier) > offset) ?? [];
    for (const earlier of open) pairs.push([earlier, partition]);
    if (pairs.length > MOST_OVERLAPS) break;
    openWithin.set(within, [...open, partition]);
  }
  return pairs;
}
