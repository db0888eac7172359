/** The part of `partition-layout` that compares partitions with the blocks in which their flash is erased. */
import { eraseBlocksOf } from '../../../../hardware/erase-blocks';
import type { Region } from '../../../../hardware/memory';
import { endOf, overlapsAmong } from '../../../../hardware/partitions';
import { byteSize, hex } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { related, type Finding } from '../../../rule';
import { canCompare, chosenValue } from '../blame';

export function* alignmentFindings(context: Context, region: Region): Generator<Finding, void, void> {
  const blocks = eraseBlocksOf(region.node, region.size);
  if (!blocks) return;
  const overlapping = new Set(overlapsAmong(region.partitions).flat());
  const code = context.tree.atPath('/chosen')?.properties.get('zephyr,code-partition');
  const isBlocks = (offset: bigint): boolean => blocks.at(offset).start === offset;
  for (const partition of region.partitions) {
    const { node, offset, within, excess, isMisplaced } = partition;
    const reg = node.properties.get('reg');
    const place = chosenValue(context, reg) ?? chosenValue(context, blocks.statedBy);
    // A partition that is misplaced in another way has its report. One within another only names a part of it.
    if (!place || within || excess > 0n || isMisplaced || overlapping.has(partition)) continue;
    // The firmware never erases a read-only partition, its boot loader, or the code that it runs from, unless that is a slot.
    const isCode =
      code && context.tree.pathTarget(code) === node && !node.labels.some((each) => each.startsWith('slot'));
    const isKept = node.properties.has('read-only') || node.labels.includes('boot_partition') || isCode;
    if (isKept || !canCompare(context, node)) continue;
    const edge = [offset, endOf(partition)].find((each) => !isBlocks(each) && each !== region.size);
    if (edge === undefined) continue;
    const { start, size } = blocks.at(edge);
    const block = blocks.statedBy
      ? `a block of ${region.node.displayName}, whose erase-block-size is ${byteSize(size)}`
      : `a sector of ${region.node.displayName} that has ${byteSize(size)}`;
    const side = edge === offset ? 'start' : 'end';
    yield {
      severity: 'warning',
      message: `${node.displayName} ${side}s at ${hex(edge)}, inside ${block}. Erasing it will fail, or wipe its neighbour. Let it ${side} at ${hex(start)} or ${hex(start + size)}.`,
      places: [place],
      node,
      // Two neighbours that meet inside a block are one mistake.
      mistake: `${region.node.path} ${edge}`,
      related: [
        ...related(blocks.statedBy?.valueSpan, 'The size of a block is given here'),
        ...related(reg?.valueSpan, `${node.displayName} is placed here`),
      ],
    };
    if (!chosenValue(context, reg)) return;
  }
}
