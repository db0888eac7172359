/** Lists a topology's memories, with the devicetree's partitions. */
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { hardwareOf } from '../../hardware/hardware';
import { windowOf, type Region } from '../../hardware/memory';
import { overlapsAmong, type Partition } from '../../hardware/partitions';
import type { Context } from '../../rules/context';
import { hex } from '../../text/phrases';
import { changeOf } from './changes';
import { placeOfNode } from './node-place';
import type { MemoryPartition, MemoryRegion } from './topology';

export function memoryRows(context: Context, aliasesOf: (node: Node) => string[]): MemoryRegion[] {
  const byAddress = (a: Region, b: Region): number =>
    a.address === undefined || b.address === undefined
      ? Number(a.address === undefined) - Number(b.address === undefined)
      : Number(a.address - b.address);
  return hardwareOf(context.bound)
    .regions()
    .map((region) => ({ ...region, address: region.address ?? windowOf(context.bound, region) }))
    .sort(byAddress)
    .map(({ node, kind, address, size, partitions }) => {
      const overlapping = new Set(overlapsAmong(partitions).flat());
      const rowOf = (partition: Partition): MemoryPartition => ({
        path: partition.node.path,
        name: partition.node.displayName,
        roles: [...(partition.node.properties.get('label')?.strings ?? []), ...aliasesOf(partition.node)],
        offset: hex(partition.offset),
        size: hex(partition.size),
        depth: depthOf(partition),
        fault:
          partition.excess > 0n || partition.isMisplaced
            ? 'outside'
            : overlapping.has(partition)
              ? 'overlap'
              : undefined,
        change: changeOf(context.snapshot, partition.node).change,
        place: placeOfNode(context, partition.node),
      });
      return {
        node: node.path,
        name: node.displayName,
        kind,
        address: address === undefined ? undefined : hex(address),
        size: size === undefined ? undefined : hex(size),
        isActive: isActive(node),
        partitions: partitions.map(rowOf),
      };
    });
}

function depthOf({ within }: Partition): number {
  return within ? depthOf(within) + 1 : 0;
}
