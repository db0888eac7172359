/** Reports the use of a pin that a Nordic chip keeps for its NFC antenna or for reset. */
import { pinClaimsOf } from '../../../../hardware/pins/claims';
import { dedicationsOf, type Dedication } from '../../../../hardware/pins/dedicated-pins';
import { possibleFix, sureFix, type Fix } from '../../../../text/edit';
import { listOf } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { deleteProperty, setProperty } from '../../../fixes/property-edits';
import type { KconfigContext } from '../../../kconfig/context';
import { related, type KconfigRule } from '../../../rule';
import { chosenValue } from '../blame';
import { isOn, knowsBuild } from '../options';
import { contributionTo, mayContribute } from './authorship';
import { isInTable } from './roles';

export const dedicatedPins: KconfigRule = {
  code: 'pin-range',
  dialects: ['zephyr'],
  curedBy: 'values',
  *check(context) {
    const { devicetree } = context;
    const dedications = knowsBuild(context) ? dedicationsOf(devicetree.bound) : [];
    for (const dedication of dedications.filter((each) => holds(context, each))) {
      const { purpose, pins, uicr, flag } = dedication;
      const setting = chosenValue(devicetree, uicr.properties.get(flag)) ?? uicr.draft.deletedProperties?.get(flag);
      const ownSetting = setting && devicetree.isInOverlay(setting) ? setting : undefined;
      if (!(ownSetting ?? mayContribute(devicetree)) || !devicetree.canCheck(uicr)) continue;
      if (devicetree.mayBeMistyped(uicr, flag)) continue;
      const uses = pinClaimsOf(devicetree.snapshot)
        .all()
        .filter((claim) => pins.includes(claim.pin.name) && !isInTable(claim) && devicetree.canCheck(claim.node))
        .flatMap((claim) => {
          const span = contributionTo(devicetree, claim)?.span ?? ownSetting;
          return span ? { claim, span } : [];
        });
      const [first] = uses;
      if (!first) continue;
      const names = [...new Set(uses.map(({ claim }) => claim.pin.name))].sort();
      const users = [...new Set(uses.map(({ claim }) => claim.node.displayName))];
      const [role, cure] =
        purpose === 'NFC'
          ? ['kept for the NFC antenna', `Add ${flag} to ${uicr.reference}`]
          : ['the reset pin', `Delete ${flag} from ${uicr.reference}`];
      const [verb, it, other] = names.length > 1 ? ['are', 'them', 'other pins'] : ['is', 'it', 'another pin'];
      yield {
        severity: 'warning',
        message: `${listOf(names, 'and')} ${verb} ${role}, so ${listOf(users, 'and', 3)} cannot use ${it}. ${cure}, or choose ${other}.`,
        places: [first.span],
        node: first.claim.node,
        related: [
          ...uses.flatMap(({ claim }) => related(claim.span, `${claim.node.displayName} takes ${claim.pin.name} here`)),
          ...related(uicr.properties.get(flag)?.nameSpan, 'It is made the reset pin here'),
        ],
        fixes: () => [freeing(devicetree, dedication, cure)],
      };
    }
  },
};

/** Older releases free the NFC pins with an option. A ready-made firmware starts from a boot loader that frees them. */
function holds(context: KconfigContext, { purpose, isInForce }: Dedication): boolean {
  if (purpose === 'reset') return isInForce;
  return isInForce && !context.devicetree.snapshot.plan.firmware && isOn(context, 'NFCT_PINS_AS_GPIOS') === false;
}

/** Giving up the reset pin also gives up the board's reset button, so that fix is only offered. */
function freeing(context: Context, { purpose, uicr, flag }: Dedication, title: string): Fix | undefined {
  const edit = purpose === 'NFC' ? setProperty(context, uicr, flag) : deleteProperty(context, uicr, flag);
  return edit && (purpose === 'NFC' ? sureFix : possibleFix)(title, edit);
}
