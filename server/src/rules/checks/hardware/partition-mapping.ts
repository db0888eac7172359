/** The mistakes of `partition-layout` that only mapped partitions allow. */
import type { Node } from '../../../devicetree/node';
import {
  enclosingPartitionOf,
  isMappedPartition,
  MAPPED_PARTITION,
  nvMemoryAbove,
  storageOf,
} from '../../../devicetree/partitions';
import type { Region } from '../../../hardware/memory';
import { isPartitionTable, type Partition } from '../../../hardware/partitions';
import type { Fix } from '../../../text/edit';
import { hex } from '../../../text/phrases';
import type { Context } from '../../context';
import { addLines } from '../../fixes/node-edits';
import { related, type Finding } from '../../rule';
import { canCompare, chosenValue } from './blame';

export function* mappingFindings(context: Context, region: Region): Generator<Finding, void, void> {
  const mapped = region.partitions.filter(({ node }) => isMappedPartition(node) && canCompare(context, node));
  const [first] = mapped;
  if (!first) return;
  if (!nvMemoryAbove(first.node)) {
    const message = `${first.node.displayName} is a ${MAPPED_PARTITION}, but no node above it is a soc-nv-flash. A flash that is not mapped into memory takes fixed-partitions.`;
    const places = mapped.map(({ node }) => node.properties.get('compatible')?.valueSpan);
    return yield { severity: 'warning', message, places, node: first.node };
  }
  yield* misplaced(context, region, mapped);
  for (const { node } of region.partitions) {
    const isFixed = node.ancestors.some(isPartitionTable) || enclosingPartitionOf(node) !== undefined;
    if (isFixed || node.properties.has('compatible') || !canCompare(context, node)) continue;
    if (context.mayBeMistyped(node, 'compatible')) continue;
    const line = `compatible = "${MAPPED_PARTITION}";`;
    yield {
      severity: 'warning',
      message: `Zephyr does not take ${node.displayName} for a partition. Like the others of ${region.node.displayName}, it needs ${line}`,
      places: node.nameSpans,
      node,
      fixes: () => [addition(context, node, line)],
    };
  }
}

/** One report for each `ranges` at fault, however many partitions lie below it. */
function* misplaced(context: Context, region: Region, mapped: readonly Partition[]): Generator<Finding, void, void> {
  const reported = new Set<Node>();
  for (const { node, within } of mapped.filter(({ isMisplaced }) => isMisplaced)) {
    const room = (within ?? region).node;
    const between = node.ancestors.slice(0, node.ancestors.indexOf(room) + 1);
    const gap = between.find(({ properties }) => !properties.has('ranges'));
    const culprit = gap ?? between.find(({ properties }) => properties.get('ranges')?.cells?.length) ?? room;
    if (reported.has(culprit)) continue;
    reported.add(culprit);
    const ranges = culprit.properties.get('ranges');
    const cause = gap ? `${gap.displayName} has no ranges` : `the ranges of ${culprit.displayName} do not lead there`;
    const ownReg = chosenValue(context, node.properties.get('reg'));
    const roomReg = chosenValue(context, room.properties.get('reg'));
    yield {
      severity: 'warning',
      message: `${node.displayName} gets the address ${hex(storageOf(node)?.address ?? 0n)}, outside ${room.displayName}, since ${cause}.`,
      places: gap
        ? [gap.draft.deletedProperties?.get('ranges'), ...gap.nameSpans, ownReg]
        : [chosenValue(context, ranges), roomReg, ownReg, ranges?.nameSpan],
      node,
      related: related(ranges?.nameSpan, 'The ranges are here'),
      fixes: () => [gap && addition(context, gap, gap === room ? rangesOver(room) : 'ranges;')],
    };
  }
}

/** Maps the offsets below a memory or a partition onto its own `reg`. Undefined where a number takes several cells. */
function rangesOver(node: Node): string | undefined {
  const { localAddress, size, cells } = storageOf(node) ?? {};
  const isNarrow = cells?.length === 2 && node.cellCount('address') === 1 && node.cellCount('size') === 1;
  if (!isNarrow || localAddress === undefined || size === undefined) return undefined;
  return `ranges = <0x0 ${hex(localAddress)} ${hex(size)}>;`;
}

function addition(context: Context, node: Node, line: string | undefined): Fix | undefined {
  const edit = line === undefined ? undefined : addLines(context, node, [line], 'first');
  return edit && { title: `Add ${line} to ${node.displayName}`, edits: [edit], isPreferred: true };
}
