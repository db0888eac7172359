/** The part of `partition-layout` that tells whether MCUboot can swap the two slots. It follows `boot_slots_compatible()`. */
import { blockSizeIn, eraseBlocksOf } from '../../../../hardware/erase-blocks';
import { partitionedRegionsOf } from '../../../../hardware/memory';
import { overlapsAmong, type Partition } from '../../../../hardware/partitions';
import { byteSize } from '../../../../text/phrases';
import type { Span } from '../../../../text/source';
import type { Context } from '../../../context';
import type { KconfigContext } from '../../../kconfig/context';
import { related, type Finding, type KconfigRule } from '../../../rule';
import { canCompare, chosenValue } from '../blame';
import { isOn, knowsBuild, lineThatSets } from '../options';

export interface SwapMode {
  readonly name: string;
  /** The option in MCUboot's own build, and then those that tell an application about it. */
  readonly options: readonly string[];
  /** The slot that may have one sector more. A mode with none swaps through the scratch partition. */
  readonly larger?: 0 | 1;
}

const TOLD = 'MCUBOOT_BOOTLOADER_MODE_SWAP';
const MODES: readonly SwapMode[] = [
  { name: 'move', options: ['BOOT_SWAP_USING_MOVE', `${TOLD}_USING_MOVE`, `${TOLD}_WITHOUT_SCRATCH`], larger: 0 },
  { name: 'offset', options: ['BOOT_SWAP_USING_OFFSET', `${TOLD}_USING_OFFSET`], larger: 1 },
  { name: 'scratch', options: ['BOOT_SWAP_USING_SCRATCH', `${TOLD}_SCRATCH`] },
];

export function swapModeOf(context: KconfigContext): SwapMode | undefined {
  return MODES.find(({ options }) => options.some((name) => isOn(context, name)));
}

interface Slot extends Partition {
  /** The size of its sectors, where that is known and the same for all. */
  readonly sector: bigint | undefined;
  readonly hasMixedSectors: boolean;
}

export const mcubootSlots: KconfigRule = {
  code: 'partition-layout',
  dialects: ['zephyr'],
  curedBy: 'values',
  *check(context) {
    const { devicetree } = context;
    const mode = knowsBuild(context) ? swapModeOf(context) : undefined;
    if (!mode) return;
    const [first, second, scratch] = ['slot0', 'slot1', 'scratch'].map((each) =>
      slotOf(devicetree, `${each}_partition`),
    );
    const choice = mode.options.map((name) => lineThatSets(context, name)).find(Boolean);
    if (first && choice) yield* lackingSecondSlot(devicetree, first, choice);
    if (!first || !second) return;
    const regs = [second, first].map(({ node }) => node.properties.get('reg'));
    const places = [
      ...regs.map((reg) => chosenValue(devicetree, reg)),
      choice && devicetree.isUsers(choice) ? choice : undefined,
    ];
    // Without sysbuild an application only guesses how its boot loader was built, so any mode that fits will do.
    const isSure = choice !== undefined || isOn(context, 'MCUBOOT') === true;
    const obstacles = (isSure ? [mode] : [mode, ...MODES]).map((each) =>
      obstacleTo(context, each, [first, second], scratch),
    );
    if (!places.some(Boolean) || obstacles.includes(undefined)) return;
    yield {
      severity: 'warning',
      message: `MCUboot cannot swap ${first.node.displayName} and ${second.node.displayName} using ${mode.name}, so it will refuse every update. ${obstacles[0]}`,
      places,
      node: second.node,
      related: [second, first].flatMap(({ node }, index) =>
        related(regs[index]?.valueSpan, `${node.displayName} is placed here`),
      ),
    };
  },
};

function* lackingSecondSlot(context: Context, first: Slot, choice: Span): Generator<Finding, void, void> {
  if (context.tree.withLabel('slot1_partition')) return;
  const deletion = context.tree.draft.deletions.get('slot1_partition');
  const places = [deletion, chosenValue(context, first.node.properties.get('reg')), choice];
  yield {
    severity: 'warning',
    message: `MCUboot is set to swap ${first.node.displayName} with slot1_partition, but there is none. Add it, or choose the mode for a single application.`,
    places: places.filter((span) => span && context.isUsers(span)),
    node: first.node,
  };
}

/** Returns undefined also for a slot whose place has a mistake of its own. */
function slotOf(context: Context, label: string): Slot | undefined {
  for (const { node, size, partitions } of partitionedRegionsOf(context.bound)) {
    const slot = partitions.find((each) => each.node.labels.includes(label));
    if (!slot) continue;
    if (slot.excess > 0n || overlapsAmong(partitions).flat().includes(slot) || !canCompare(context, slot.node)) break;
    const blocks = eraseBlocksOf(node, size);
    if (blocks && [slot.offset, slot.offset + slot.size].some((edge) => blocks.at(edge).start !== edge)) break;
    if (!blocks || blocks.mayBeGrouped)
      return { ...slot, sector: node.properties.get('erase-block-size')?.number, hasMixedSectors: false };
    const sector = blockSizeIn(blocks, slot);
    return { ...slot, sector, hasMixedSectors: sector === undefined };
  }
  return undefined;
}

/** Returns the sentences that say what is in the way and what to do, or undefined when the swap may work. */
function obstacleTo(
  context: KconfigContext,
  { larger }: SwapMode,
  slots: readonly [Slot, Slot],
  scratch: Slot | undefined,
): string | undefined {
  const [first, second] = slots;
  const sizes = `They have ${byteSize(first.size)} and ${byteSize(second.size)}.`;
  if (larger === undefined) {
    // A compressed update is smaller than the image that it becomes.
    const mayDiffer = ['BOOT_DECOMPRESSION', 'MCUBOOT_COMPRESSED_IMAGE_SUPPORT_ENABLED'].some((each) =>
      isOn(context, each),
    );
    if (first.size !== second.size && !mayDiffer) return `${sizes} Give them the same size.`;
    if (!context.devicetree.tree.withLabel('scratch_partition'))
      return 'There is no scratch_partition. Add one, or choose another mode.';
    const sector = slots.map((each) => each.sector ?? 0n).find((size) => scratch && size > scratch.size);
    return sector === undefined
      ? undefined
      : `Their sectors have ${byteSize(sector)}. Make scratch_partition at least as large.`;
  }
  const areUnlike = first.sector !== undefined && second.sector !== undefined && first.sector !== second.sector;
  if (areUnlike || slots.some((each) => each.hasMixedSectors))
    return 'Their sectors are not all of one size. Move them, or swap using a scratch partition.';
  const sector = first.sector ?? second.sector;
  const surplus = larger === 0 ? first.size - second.size : second.size - first.size;
  if (surplus === 0n || (sector === undefined ? surplus > 0n : surplus === sector)) return undefined;
  const more = `one sector${sector === undefined ? '' : ` (${byteSize(sector)})`} more`;
  return `${sizes} Give them the same size, or ${slots[larger].node.displayName} ${more}.`;
}
