/** Checks that an STM32's system clock has a source that runs, and the rate that the devicetree states. */
import { arithmeticOf, frequency } from '../../../../hardware/clocks/arithmetic';
import { stm32ClocksOf, type Stm32Clocks } from '../../../../hardware/clocks/stm32-clocks';
import { possibleFix } from '../../../../text/edit';
import type { Context } from '../../../context';
import { setStatus } from '../../../fixes/node-edits';
import { setProperty } from '../../../fixes/property-edits';
import { related, type DevicetreeRule, type Finding } from '../../../rule';
import { canCheckStatus, idleBlock, isDisabled, ownStatus } from '../../../status';
import { chosenValue } from '../blame';
import { canCheckRate, ownInputsOf, retuning } from './retuning';

/** The bindings round the rates of the MSI oscillator, and so do boards. */
const TOLERANCE = 0.005;

export const clockConfig: DevicetreeRule = {
  code: 'clock-config',
  explanation:
    "An STM32's oscillator, PLL and prescaler do not give the `clock-frequency` that `rcc` states, or the system clock's source is off. " +
    "Or a peripheral selects a PLL output that has no divider, or USB's clock is not 48 MHz.",
  dialects: ['zephyr'],
  *check(context) {
    const clocks = context.hasFullZephyrTree ? stm32ClocksOf(context.bound) : undefined;
    if (!clocks || !canCheckStatus(context, clocks.controller)) return;
    yield* stoppedSource(context, clocks);
    yield* wrongRate(context, clocks);
  },
};

function* stoppedSource(context: Context, clocks: Stm32Clocks): Generator<Finding, void, void> {
  const chain = clocks.chainFrom(clocks.controller);
  const index = chain.findIndex(isDisabled);
  const [user, source] = [chain[index - 1], chain[index]];
  const reference = user?.properties.get('clocks');
  if (!user || !source || !reference || !canCheckStatus(context, source)) return;
  // The rules about status speak where an overlay names the source, turns it off, or sets it up and leaves it off.
  if (context.isInOverlay(reference.valueSpan) || ownStatus(context, source) || idleBlock(context, source)) return;
  const choices = chain.slice(0, index).map((node) => chosenValue(context, node.properties.get('clocks')));
  const places = [chosenValue(context, source.properties.get('status')), ...choices.reverse()];
  yield {
    severity: 'warning',
    message: `The system clock comes from ${source.displayName}, which is disabled, so the chip will not start. Enable ${source.displayName}, or give ${user.displayName} another source.`,
    places,
    node: user,
    related: related(source.properties.get('status')?.assignment.span, 'It is disabled here'),
    fixes: () => [setStatus(context, [source], 'okay')],
  };
}

function* wrongRate(context: Context, clocks: Stm32Clocks): Generator<Finding, void, void> {
  const { controller } = clocks;
  const property = controller.properties.get('clock-frequency');
  const [stated, rate] = [Number(property?.number ?? 0), clocks.core()];
  if (!property || !stated || !rate || Math.abs(rate.hertz / stated - 1) <= TOLERANCE) return;
  const places = [chosenValue(context, property), ...ownInputsOf(context, rate)];
  if (!places.some(Boolean) || !canCheckRate(context, rate)) return;
  // After a change of crystal, the PLL's first divider restores every output at once.
  const isNewCrystal = chosenValue(context, rate.oscillator.node.properties.get('clock-frequency')) !== undefined;
  // A PLL is not sped up to make up for a prescaler, since that may take it past its limit.
  const isPrescaled = rate.steps.some(({ node, factor }) => node === controller && factor > 1);
  const names = [...(isNewCrystal ? ['div-m', 'prediv'] : []), ...(isPrescaled ? [] : ['mul-n', 'mul'])];
  const [change] = names.flatMap((name) => {
    const step = rate.steps.findLast((each) => each.property === name);
    return retuning(context, rate, stated, step) ?? [];
  });
  const actual = Math.round(rate.hertz);
  const isInMegahertz = actual % 1e6 === 0 && context.snapshot.macros.get('DT_FREQ_M') !== undefined;
  const value = isInMegahertz ? `<DT_FREQ_M(${actual / 1e6})>` : `<${actual}>`;
  yield {
    severity: 'warning',
    message:
      `The core will run at ${frequency(rate.hertz)} (${arithmeticOf(rate)}), but the clock-frequency of ${controller.displayName} says ${frequency(stated)}, ` +
      `so timers and baud rates will be wrong. ${change ? `Set ${change.text}` : 'Change the dividers'}, or state the real rate.`,
    places,
    node: controller,
    related: [
      ...related(property.valueSpan, 'The rate is stated here'),
      ...rate.inputs.flatMap(({ node, property: name }) =>
        related(node.properties.get(name)?.valueSpan, `${name} of ${node.displayName} is set here`),
      ),
    ],
    fixes: () => {
      const edit = setProperty(context, controller, 'clock-frequency', value);
      return [change?.fix(), edit && possibleFix(`Set clock-frequency = ${value} in ${controller.displayName}`, edit)];
    },
  };
}
