/** Reports flash partitions that overlap or do not fit. */
import { isActive } from '../../../hardware/activity';
import { partitionedRegionsOf, type Region } from '../../../hardware/memory';
import { extentOf, overlapsAmong, type Partition } from '../../../hardware/partitions';
import { isEmulated } from '../../../hardware/placeholders';
import { possibleFix, type Fix } from '../../../text/edit';
import { memo } from '../../../text/memo';
import { byteSize, hex, listOf } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { alignmentFindings } from './flash/partition-alignment';
import { mappingFindings } from './partition-mapping';
import { canCompare, blame, chosenValue, placeOfValue, type Party } from './blame';

export const partitionLayout: DevicetreeRule = {
  code: 'partition-layout',
  explanation:
    'Two partitions overlap, and your files have a part in it; or one reaches past the end of its flash, or of the partition that it is in. ' +
    'Or it starts or ends inside an erase block, or MCUboot cannot swap the two slots, or has them elsewhere than its application. ' +
    'Or a `zephyr,mapped-partition` is outside its flash for want of `ranges`, or a node among such partitions lacks their compatible. ' +
    "Where Nordic's Partition Manager is on, it says that the devicetree's partitions are not used, and checks `pm_static.yml` instead: an error where Partition Manager stops.",
  dialects: ['zephyr'],
  *check(context) {
    for (const region of context.hasFullZephyrTree ? partitionedRegionsOf(context.bound) : []) {
      if (region.partitions.length === 0 || !isActive(region.node)) continue;
      yield* overruns(context, region);
      yield* overlaps(context, region);
      yield* mappingFindings(context, region);
      yield* alignmentFindings(context, region);
    }
  },
};

type Side = Party & Partition;

const sideOf = (partition: Partition): Side => ({ ...partition, property: partition.node.properties.get('reg') });

function* overruns(context: Context, region: Region): Generator<Finding, void, void> {
  for (const partition of region.partitions.filter(({ excess }) => excess > 0n).map(sideOf)) {
    const { node, property, within, excess, offset, size } = partition;
    if (!property || !canCompare(context, node)) continue;
    const limit = within ? sideOf(within).property : region.sizedBy;
    const room = `${(within ?? region).node.displayName}, which has ${byteSize((within ?? region).size ?? 0n)}`;
    const base = within ? 0n : (region.address ?? 0n);
    const isAbsolute = base > 0n && offset >= base && offset - base < (region.size ?? 0n);
    const isInBits = !within && limit?.number === (region.size ?? 0n) * 8n;
    const place = chosenValue(context, property) ?? chosenValue(context, limit) ?? placeOfValue(context, property);
    yield {
      severity: 'warning',
      message: isAbsolute
        ? `${node.displayName} lies outside ${room}. Its reg counts from the start of the flash: write ${hex(offset - base)}.`
        : `${node.displayName} ends ${byteSize(excess)} past the end of ${room}.${isInBits ? ' Its size property counts bits.' : ''}`,
      places: [place],
      node,
      related: [
        ...related(limit?.valueSpan, 'The size is given here'),
        ...related(property.valueSpan, `${node.displayName} is placed here`),
      ],
      fixes: () => [shrink(partition, size - excess)],
    };
  }
}

/** There is one report for each line at fault, however many partitions it runs into. */
function* overlaps(context: Context, { node: memory, partitions }: Region): Generator<Finding, void, void> {
  const byCulprit = new Map<Partition['node'], { own: Side; span: Span; others: Side[] }>();
  for (const [first, second] of overlapsAmong(partitions)) {
    const blamed = blame(context, [sideOf(first), sideOf(second)]);
    if (blamed) memo(byCulprit, blamed.own.node, () => ({ ...blamed, others: [] })).others.push(blamed.other);
  }
  for (const { own, span, others } of byCulprit.values()) {
    const names = others.map((other) => `${other.node.displayName} (${extentOf(other)})`);
    const [next] = others;
    // A simulated flash holds no firmware, so the board's partitions in it are only an offer.
    const isSpare =
      [memory, ...memory.ancestors].some(isEmulated) && others.every(({ property }) => !chosenValue(context, property));
    yield {
      severity: isSpare ? 'info' : 'warning',
      message: `${own.node.displayName} (${extentOf(own)}) overlaps ${listOf(names, 'and', 4)}. Writing to one destroys the other's data.`,
      places: [span],
      node: own.node,
      related: others.flatMap(({ node, property }) =>
        related(property?.valueSpan, `${node.displayName} is placed here`),
      ),
      fixes: () => [next && shrink(own, next.offset - own.offset)],
    };
  }
}

/** The fix is not preferred, since the size may be what the user wanted, and a neighbour the one to move. */
function shrink({ node, property }: Side, size: bigint): Fix | undefined {
  const cell = property?.cells?.length === 2 ? property.cells[1] : undefined;
  if (!cell || size <= 0n) return undefined;
  return possibleFix(`Shrink ${node.displayName} to ${byteSize(size)}`, { span: cell.span, text: hex(size) });
}
