import type { MemoryPartition, MemoryRegion } from '../server/src/lsp/extensions';

/** A partition, or a stretch that none of them covers. */
export interface Stretch {
  readonly partition?: MemoryPartition;
  readonly offset: bigint;
  readonly size: bigint;
  /** Partitions that overlap, or lie in another, are in lanes of their own. */
  readonly lane: number;
}

/** A memory's stretches by offset, and the length that shows them all, which is more than its size if one sticks out. */
export function barOf(region: MemoryRegion): { stretches: Stretch[]; length: bigint } {
  const partitions = region.partitions
    .map((partition) => ({ partition, offset: BigInt(partition.offset), size: BigInt(partition.size) }))
    .sort((a, b) => Number(a.offset - b.offset) || a.partition.depth - b.partition.depth);
  const capacity = region.size === undefined ? undefined : BigInt(region.size);
  const stretches: Stretch[] = [];
  const laneEnds: bigint[] = [];
  let covered = 0n;
  const leaveFree = (end: bigint): void => {
    const size = (capacity !== undefined && capacity < end ? capacity : end) - covered;
    if (size > 0n) stretches.push({ offset: covered, size, lane: 0 });
  };
  for (const each of partitions) {
    leaveFree(each.offset);
    let lane = each.partition.depth;
    while ((laneEnds[lane] ?? 0n) > each.offset) lane++;
    const end = (laneEnds[lane] = each.offset + each.size);
    stretches.push({ ...each, lane });
    if (end > covered) covered = end;
  }
  leaveFree(capacity ?? 0n);
  return { stretches, length: capacity !== undefined && capacity > covered ? capacity : covered };
}

/** In the largest unit that says it exactly with two decimals. */
export function sizeInWords(bytes: bigint): string {
  for (const [unit, shift] of [
    ['GiB', 30n],
    ['MiB', 20n],
    ['KiB', 10n],
  ] as const)
    if (bytes >> shift > 0n && (bytes * 4n) % (1n << shift) === 0n)
      return `${Number((bytes * 4n) >> shift) / 4} ${unit}`;
  return `${bytes} B`;
}
