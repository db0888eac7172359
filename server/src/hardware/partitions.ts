/** Reads the partitions of a memory, and finds those that overlap. */
import type { Node } from '../devicetree/node';
import { isMappedPartition, mappedOffsetOf, storageOf } from '../devicetree/partitions';
import { hex } from '../text/phrases';

export interface Partition {
  readonly node: Node;
  /** It counts from the start of the memory, also for a partition within another. */
  readonly offset: bigint;
  readonly size: bigint;
  readonly within: Partition | undefined;
  /** This is how far it reaches past the end of the memory, or of the partition that it is in. */
  readonly excess: bigint;
  /** Its `reg` fits, but the `ranges` above it give it an address elsewhere. `offset` is then the one that was meant. */
  readonly isMisplaced: boolean;
}

/** This is a node, or the draft of one. */
interface Branch {
  readonly properties: Node['properties'];
  readonly children: { values(): Iterable<Branch> };
}

export const endOf = ({ offset, size }: Partition): bigint => offset + size;
export const extentOf = (partition: Partition): string => `${hex(partition.offset)} to ${hex(endOf(partition) - 1n)}`;

export function isPartitionTable({ properties }: Pick<Node, 'properties'>): boolean {
  const compatibles = properties.get('compatible')?.strings ?? [];
  return compatibles.includes('fixed-partitions') || compatibles.includes('nordic,owned-partitions');
}

/** Says whether the node only gathers mapped partitions, directly or through more of its kind. */
function isPartitionGroup(node: Branch): boolean {
  return !node.properties.has('reg') && !node.properties.has('compatible') && hasChild(node, leadsToMapped);
}

const leadsToMapped = (node: Branch): boolean => isMappedPartition(node) || isPartitionGroup(node);

/** Says whether the node is a table or a group of partitions, or a mapped partition. None of them is a device. */
export const isPartitioning = (node: Branch): boolean => isPartitionTable(node) || leadsToMapped(node);

export const holdsPartitions = (node: Branch): boolean => hasChild(node, isPartitioning);

function hasChild({ children }: Branch, test: (child: Branch) => boolean): boolean {
  for (const child of children.values()) if (test(child)) return true;
  return false;
}

/** Returns the nodes that stand for partitions, with groups opened up. */
function entriesAmong(nodes: readonly Node[]): Node[] {
  return nodes
    .filter(({ isEnabled }) => isEnabled)
    .flatMap((node) => (isPartitionGroup(node) ? entriesAmong(node.children) : [node]));
}

/** Returns the enabled partitions of all of a memory's tables, by offset, each followed by those within it. */
export function partitionsOf(memory: Node, memorySize: bigint | undefined): Partition[] {
  const level = (nodes: readonly Node[], within: Partition | undefined): Partition[] =>
    entriesAmong(nodes)
      .flatMap((node) => partitionAt(node, within, within ? within.size : memorySize) ?? [])
      .sort((a, b) => Number(a.offset - b.offset))
      .flatMap((partition) => [partition, ...level(partition.node.children, partition)]);
  const tops = memory.children.filter((child) => child.isEnabled && isPartitioning(child));
  return level(
    tops.flatMap((top) => (isPartitionTable(top) ? top.children : [top])),
    undefined,
  );
}

function partitionAt(node: Node, within: Partition | undefined, room: bigint | undefined): Partition | undefined {
  const { localAddress: written, size } = (node.properties.get('reg')?.isBroken === false && storageOf(node)) || {};
  if (written === undefined || size === undefined) return undefined;
  const start = within?.offset ?? 0n;
  const fits = (offset: bigint): boolean => offset >= 0n && (room === undefined || offset < room);
  const mapped = isMappedPartition(node) && !within?.isMisplaced ? mappedOffsetOf(node) : undefined;
  const isMapped = mapped !== undefined && fits(mapped - start);
  const offset = isMapped ? mapped : start + written;
  const excess = room === undefined ? 0n : offset - start + size - room;
  const isMisplaced = mapped !== undefined && !isMapped && fits(written);
  return { node, offset, size, within, excess: excess > 0n ? excess : 0n, isMisplaced };
}

/** Pairs grow with the square of the partitions, and past this many a further one says nothing new. */
const MOST_OVERLAPS = 1000;

/** Returns the pairs that share bytes. In each, the one that starts earlier comes first. */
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
