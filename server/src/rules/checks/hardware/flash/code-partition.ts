/** Checks that the image is linked into the partition that `zephyr,code-partition` is meant to name. */
import type { Node } from '../../../../devicetree/node';
import type { Property } from '../../../../devicetree/property';
import { partitionedRegionsOf } from '../../../../hardware/memory';
import { sureFix, type Fix } from '../../../../text/edit';
import { hex } from '../../../../text/phrases';
import type { Span } from '../../../../text/source';
import type { Context } from '../../../context';
import { addBlock } from '../../../fixes/node-edits';
import { setProperty } from '../../../fixes/property-edits';
import type { KconfigContext } from '../../../kconfig/context';
import { findRemedy } from '../../../kconfig/remedy';
import { onlyWith, OtherBuilds } from '../../../other-builds';
import { related, type Finding, type KconfigRule } from '../../../rule';
import { chosenValue } from '../blame';
import { isOn, knowsBuild, lineThatSets } from '../options';
import { swapModeOf } from './mcuboot-slots';

const CHOSEN = 'zephyr,code-partition';
const USE = 'USE_DT_CODE_PARTITION';

export const codePartition: KconfigRule = {
  code: 'code-partition',
  explanation:
    'The `zephyr,code-partition` of `/chosen` is missing although the image is linked by it, is set although nothing uses it, ' +
    'or is not the partition that MCUboot or its application belongs in.',
  dialects: ['zephyr'],
  curedBy: 'values',
  *check(context) {
    const { tree } = context.devicetree;
    const chosen = tree.atPath('/chosen');
    if (!knowsBuild(context) || !chosen || !context.model.find(USE) || chosen.blocks.some(({ hasGap }) => hasGap))
      return;
    const property = chosen.properties.get(CHOSEN);
    const target = property?.isBroken === false ? tree.pathTarget(property) : undefined;
    const isUsed = isOn(context, USE);
    if (isUsed === undefined || (property && !target)) return;
    if (!property || !target) yield* isUsed ? missing(context, chosen) : [];
    else yield* isUsed ? wrong(context, chosen, property, target) : unused(context, property, target);
  },
};

/** Returns where the image is linked in its flash, or undefined if that is not known. */
function loadOffsetOf({ model, configuration }: KconfigContext): bigint | undefined {
  const symbol = model.find('FLASH_LOAD_OFFSET');
  const { value = '', isInDoubt } = symbol ? configuration.outcomeOf(symbol) : {};
  return isInDoubt || !/^(0x)?[\da-f]+$/i.test(value) ? undefined : BigInt(`0x${value.replace(/^0x/i, '')}`);
}

function* missing(context: KconfigContext, chosen: Node): Generator<Finding, void, void> {
  const { devicetree } = context;
  if (isOn(context, 'MCUBOOT') !== false || !isOn(context, 'XIP') || loadOffsetOf(context) !== 0n) return;
  const isChainLoaded = isOn(context, 'BOOTLOADER_MCUBOOT') === true;
  const slot = isChainLoaded ? devicetree.tree.withLabel('slot0_partition') : undefined;
  const places = [
    chosen.draft.deletedProperties?.get(CHOSEN),
    lineThatSets(context, USE),
    lineThatSets(context, 'BOOTLOADER_MCUBOOT'),
    ...chosen.nameSpans,
  ];
  yield {
    severity: 'warning',
    message:
      `/chosen has no ${CHOSEN}, so the image is linked at the start of the flash${isChainLoaded ? ', where MCUboot is' : ` despite CONFIG_${USE}`}. ` +
      (slot ? `Add ${CHOSEN} = ${slot.reference}.` : 'Name the partition that it belongs in.'),
    places: places.filter((span) => span && devicetree.isUsers(span)),
    node: chosen,
    fixes: () => [slot && choosing(devicetree, chosen, slot)],
  };
}

function* unused(context: KconfigContext, property: Property, target: Node): Generator<Finding, void, void> {
  const { devicetree, model, mainFragment: fragment } = context;
  // A board names its slot for the builds that have a boot loader, so only an overlay's choice says anything.
  const place = chosenValue(devicetree, property);
  if (!place || !devicetree.isInOverlay(place) || lineThatSets(context, USE) || !isOn(context, 'XIP')) return;
  const partitions = partitionedRegionsOf(devicetree.bound).flatMap((region) => region.partitions);
  const offset = partitions.find(({ node }) => node === target)?.offset;
  const [actual, symbol] = [loadOffsetOf(context), model.find(USE)];
  if (!symbol || !offset || actual !== 0n || lineThatSets(context, 'FLASH_LOAD_OFFSET')) return;
  const others = new OtherBuilds(devicetree.snapshot);
  const elsewhere = others.fileThatSets([USE]) ?? others.fileThatSets(['BOOTLOADER_MCUBOOT']);
  // An overlay that lays out MCUboot's slots is often also built without MCUboot.
  const mayBeMeant = elsewhere !== undefined || target.labels.includes('slot0_partition');
  yield {
    severity: mayBeMeant ? 'info' : 'warning',
    message: `The image is linked at the start of the flash, and not into ${target.displayName} at ${hex(offset)}, since CONFIG_${USE} is off. Set it to y.${onlyWith(elsewhere)}`,
    places: [place],
    node: target,
    related: related(symbol.entries[0]?.span, 'The option is defined here'),
    fixes: () => {
      const fix = fragment && findRemedy(context, { symbol, value: 'y' }, { fragment });
      return [fix && mayBeMeant ? { ...fix, isPreferred: false } : fix];
    },
  };
}

function* wrong(
  context: KconfigContext,
  chosen: Node,
  property: Property,
  target: Node,
): Generator<Finding, void, void> {
  const { devicetree } = context;
  const isBootLoader = isOn(context, 'MCUBOOT') === true;
  if (!isBootLoader && !isOn(context, 'BOOTLOADER_MCUBOOT')) return;
  const meant = devicetree.tree.withLabel(isBootLoader ? 'boot_partition' : 'slot0_partition');
  // A second boot loader runs from a partition of its own, and an image that is not swapped may run from either slot.
  const others = isBootLoader ? ['slot0', 'slot1'] : swapModeOf(context) ? ['boot', 'slot1'] : ['boot'];
  const isTaken = [...others, 'storage', 'scratch'].some((each) => target.labels.includes(`${each}_partition`));
  if (!meant || meant === target || !isTaken) return;
  const replacement =
    isBootLoader && !devicetree.isInOverlay(property.valueSpan) ? replacingOverlay(devicetree) : undefined;
  const cause = replacement
    ? `This file takes the place of MCUboot's own app.overlay, which chooses ${meant.displayName}. `
    : '';
  yield {
    severity: 'warning',
    message: `${cause}${isBootLoader ? 'MCUboot' : 'The application'} is linked into ${target.displayName}, where it will not start. Set ${CHOSEN} = ${meant.reference} in /chosen.`,
    places: [replacement ?? chosenValue(devicetree, property)],
    node: chosen,
    related: related(property.valueSpan, `${target.displayName} is chosen here`),
    fixes: () => [choosing(devicetree, chosen, meant, replacement !== undefined)],
  };
}

/** Returns the top of the user's overlay, when that is applied instead of the one that comes with the image. */
function replacingOverlay(context: Context): Span | undefined {
  const { layers, plan } = context.snapshot;
  const overlays = layers.filter((_, index) => plan.inputs[index]?.role === 'application');
  return overlays.map(({ input }) => input.firstLine).find((span) => context.isUsers(span));
}

/** The line of a board is left alone when `isForOneImage`, since the other images read it too. */
function choosing(context: Context, chosen: Node, partition: Node, isForOneImage = false): Fix | undefined {
  const line = `${CHOSEN} = ${partition.reference};`;
  const hasOwnBlock = chosen.nameSpans.some((span) => context.isInOverlay(span));
  const isOwnLine = !isForOneImage && chosenValue(context, chosen.properties.get(CHOSEN));
  const edit =
    isOwnLine || (hasOwnBlock && !isForOneImage)
      ? setProperty(context, chosen, CHOSEN, partition.reference)
      : addBlock(context, chosen, [line]);
  return edit && sureFix(`Set ${line}`, edit);
}
