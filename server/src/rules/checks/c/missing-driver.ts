import type { Node } from '../../../devicetree/node';
import { gateOf } from '../../../kconfig/causes';
import { driversOf, isAutomatic } from '../../../kconfig/drivers';
import type { KconfigContext } from '../../kconfig/context';
import { driverOffFinding } from '../../kconfig/driver-off';
import type { Finding } from '../../rule';
import type { CRule } from './context';

/** The children of these only describe pins, and this is the macro that reads them. */
const PIN_LISTS: Record<string, string | undefined> = {
  'gpio-leds': 'GPIO_DT_SPEC_GET',
  'gpio-keys': 'GPIO_DT_SPEC_GET',
  'pwm-leds': 'PWM_DT_SPEC_GET',
};

export const missingDriver: CRule = {
  code: 'missing-driver',
  explanation:
    'The code takes the device of a node whose driver is off, which the linker reports as an undefined `__device_dts_ord_N`. The fix edits `prj.conf`.',
  *check(context) {
    const { kconfig, unit } = context;
    if (/DEVICE_DT_(INST_)?DEFINE/.test(unit.source.text)) return;
    for (const { use, node } of context.devices()) {
      if (!node.isEnabled) continue;
      const about = { places: [context.placeOf(use)], node, mistake: node.path };
      const reader = node.compatibles.length === 0 ? PIN_LISTS[node.parent?.compatibles[0] ?? ''] : undefined;
      const finding = kconfig?.hasFullModel ? driverProblem(kconfig, node) : undefined;
      if (finding) yield { ...finding, ...about };
      else if (typeof reader === 'string')
        yield { severity: 'warning', message: `${node.displayName} is not a device. Use ${reader}.`, ...about };
    }
  },
};

function driverProblem(context: KconfigContext, node: Node): Omit<Finding, 'places'> | undefined {
  const { configuration, model } = context;
  const drivers = driversOf(model, node.compatibles);
  const outcomes = drivers.map((each) => configuration.outcomeOf(each));
  if (outcomes.some(({ level, isInDoubt }) => level > 0 || isInDoubt)) return undefined;
  // An option that has to be asked for, or cannot be had, may be for something other than the device itself.
  const driver = drivers.find(
    (each) => isAutomatic(each) && context.causesOf(gateOf(each)).every(({ kind }) => kind !== 'fixed'),
  );
  return driver && driverOffFinding(context, node, { driver, causes: context.causesOf(gateOf(driver)) });
}
