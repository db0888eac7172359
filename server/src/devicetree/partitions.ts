/** How a partition of flash is written, and where Zephyr takes it to be. */
import { registersOf, type Register } from './addresses';
import type { Node } from './node';

export const MAPPED_PARTITION = 'zephyr,mapped-partition';
const NV_MEMORY = 'soc-nv-flash';

/** Such a partition is placed by its address, which the `ranges` above it translate. */
export function isMappedPartition({ properties }: Pick<Node, 'properties'>): boolean {
  return properties.get('compatible')?.strings?.includes(MAPPED_PARTITION) === true;
}

export function nvMemoryAbove(node: Node): Node | undefined {
  return node.ancestors.find(({ compatibles }) => compatibles.includes(NV_MEMORY));
}

/** Where the partition is stored. A further entry of `reg` may say where a bootloader maps it for execution. */
export function storageOf(partition: Node): Register | undefined {
  const index = partition.properties.get('reg-names')?.strings?.indexOf('cpu-mapped') ?? 0;
  return registersOf(partition)[Math.max(index, 0)];
}

/** A mapped partition's address less its memory's. It is negative where a `ranges` is missing between them. */
export function mappedOffsetOf(partition: Node): bigint | undefined {
  const memory = nvMemoryAbove(partition);
  const [address, base] = [storageOf(partition)?.address, memory && registersOf(memory)[0]?.address];
  return address === undefined || base === undefined ? undefined : address - base;
}

/** The node whose driver writes to a partition. */
export function flashDeviceOf(partition: Node): Node | undefined {
  if (isMappedPartition(partition)) return nvMemoryAbove(partition)?.parent;
  const table = (enclosingPartitionOf(partition) ?? partition).parent;
  const memory = table?.compatibles.includes('fixed-partitions') ? table.parent : undefined;
  return memory?.compatibles.includes(NV_MEMORY) ? memory.parent : memory;
}

/** Of a fixed partition. */
export function enclosingPartitionOf({ parent }: Node): Node | undefined {
  return parent?.compatibles.includes('fixed-subpartitions') ? parent : undefined;
}
