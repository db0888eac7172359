/** The part of `partition-layout` that compares two images: MCUboot must have the slots where its application has them. */
import type { Build } from '../../../../build/build';
import { optionValuesOf } from '../../../../build/option-values';
import { toolLayoutOf } from '../../../../build/tool-layout';
import { partitionedRegionsOf } from '../../../../hardware/memory';
import { extentOf, type Partition } from '../../../../hardware/partitions';
import { Context } from '../../../context';
import { report, type DiagnoseOptions, type Diagnostic } from '../../../report';
import { related, type Found } from '../../../rule';
import { canCompare, chosenValue } from '../blame';

const rule = { code: 'partition-layout' };
const SLOTS = ['slot0_partition', 'slot1_partition'];

/** The Kconfig of both builds must have been read. An `image` that is not MCUboot gives nothing. */
export function compareSlots(main: Build, image: Build, options: DiagnoseOptions): Diagnostic[] {
  const isOn = (build: Build, name: string): boolean => optionValuesOf(build.kconfig.current())(name) === 'y';
  if (!isOn(image, 'MCUBOOT') || !isOn(main, 'BOOTLOADER_MCUBOOT') || toolLayoutOf(main)) return [];
  const [application, bootLoader] = [new Context(main.current()), new Context(image.current())];
  const isUnsure = ({ snapshot }: Context): boolean =>
    !snapshot.isFitForKconfig || snapshot.plan.unread.some((each) => each.mayChangeDevicetree);
  if (isUnsure(application) || isUnsure(bootLoader)) return [];
  const name = image.plan.image ?? 'mcuboot';
  const found = SLOTS.flatMap((label): Found | [] => {
    const [own, other] = [slotOf(application, label), slotOf(bootLoader, label)];
    if (!own || !other || (own.offset === other.offset && own.size === other.size)) return [];
    const [ownReg, otherReg] = [own.node.properties.get('reg'), other.node.properties.get('reg')];
    const places = [chosenValue(application, ownReg), chosenValue(bootLoader, otherReg)];
    if (!places.some(Boolean)) return [];
    return {
      ...rule,
      rule,
      severity: 'warning',
      message: `${label} is ${extentOf(own)} for the application, but ${extentOf(other)} for ${name}, which has overlays of its own. Put the partitions in a file that both include, such as from sysbuild/${name}.overlay.`,
      places,
      mistake: 'slots',
      related: [
        ...related(ownReg?.valueSpan, 'The application has it here'),
        ...related(otherReg?.valueSpan, `${name} has it here`),
      ],
    };
  });
  return report(found, application, options);
}

function slotOf(context: Context, label: string): Partition | undefined {
  return partitionedRegionsOf(context.bound)
    .flatMap(({ partitions }) => partitions)
    .find(({ node }) => node.labels.includes(label) && canCompare(context, node));
}
