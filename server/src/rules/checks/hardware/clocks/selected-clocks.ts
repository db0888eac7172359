/** Checks the clock that each STM32 peripheral selects. Its driver refuses to start on one that does not run. */
import type { Node } from '../../../../devicetree/node';
import { Sieve } from '../../../../devicetree/sieve';
import { isActive, runsByItself } from '../../../../hardware/activity';
import { arithmeticOf, frequency } from '../../../../hardware/clocks/arithmetic';
import { stm32ClocksOf, type Selection, type Stm32Clocks } from '../../../../hardware/clocks/stm32-clocks';
import type { Span } from '../../../../text/source';
import { setStatus } from '../../../fixes/node-edits';
import type { KconfigContext } from '../../../kconfig/context';
import { related, type Finding, type KconfigRule } from '../../../rule';
import { canCheckStatus, idleBlock, isDisabled } from '../../../status';
import { chosenValue, enablingLines } from '../blame';
import { driverOn, isOn, knowsBuild } from '../options';
import { canCheckRate, ownInputsOf, retuning } from './retuning';

const USB_RATE = 48e6;
/** Under these options, the USB drivers compare their clock with 48 MHz. */
const USB_CHECKS = ['UDC_STM32_CLOCK_CHECK', 'USB_DC_STM32_CLOCK_CHECK'];
const FULL_SPEED_USB = ['st,stm32-usb', 'st,stm32-otgfs'];
const USB_TOLERANCE = 0.0025;

/** A selection is a second clock, after the one that opens the peripheral's gate. */
const selecting = new Sieve(
  ({ properties }) =>
    properties.get('status')?.string !== 'disabled' && (properties.get('clocks')?.references.length ?? 0) > 1,
);

interface Use extends Selection {
  readonly node: Node;
  /** The lines by which the user chose this clock, or enabled the peripheral. */
  readonly own: readonly (Span | undefined)[];
}

export const selectedClocks: KconfigRule = {
  code: 'clock-config',
  dialects: ['zephyr'],
  curedBy: 'values',
  *check(context) {
    const { devicetree } = context;
    const clocks = knowsBuild(context) ? stm32ClocksOf(devicetree.bound) : undefined;
    if (!clocks) return;
    for (const node of selecting.nodesIn(devicetree.tree)) {
      if (!(isActive(node) || runsByItself(devicetree.bound, node)) || !canCheckStatus(devicetree, node)) continue;
      const own = [chosenValue(devicetree, node.properties.get('clocks')), ...enablingLines(devicetree, node)];
      for (const selection of clocks.selectionsOf(node)) {
        const use = { ...selection, node, own };
        const finding =
          stoppedSource(context, clocks, use) ?? lackingOutput(context, use) ?? usbRate(context, clocks, use);
        if (finding?.places.some(Boolean) && driverOn(context, node)) yield finding;
      }
    }
  },
};

function stoppedSource({ devicetree }: KconfigContext, clocks: Stm32Clocks, use: Use): Finding | undefined {
  const { node, source, cell, own } = use;
  // A source of the system clock that is off, or one that is set up and left off, has a report already.
  const isTold = clocks.chainFrom(clocks.controller).includes(source) || idleBlock(devicetree, source) !== undefined;
  if (!isDisabled(source) || isTold || !canCheckStatus(devicetree, source)) return undefined;
  const status = source.properties.get('status');
  const turnedOff = chosenValue(devicetree, status) && status?.assignment.span;
  return {
    code: 'reference-disabled',
    severity: 'warning',
    message: `${source.displayName} is disabled, but ${node.displayName} takes its clock from it, and will fail to start. Enable ${source.displayName}, or select another source in the clocks of ${node.displayName}.`,
    places: [turnedOff, ...own],
    node,
    related: [
      ...related(cell.span, 'It is selected here'),
      ...related(source.properties.get('status')?.assignment.span, 'It is disabled here'),
    ],
    fixes: () => [setStatus(devicetree, [source], 'okay', !turnedOff)],
  };
}

function lackingOutput({ devicetree }: KconfigContext, { node, source, output, cell, own }: Use): Finding | undefined {
  if (output === undefined || source.properties.has(output) || !source.isEnabled) return undefined;
  if (!devicetree.bound.specsOf(source).has(output) || devicetree.isReportedMissing(source, output)) return undefined;
  const deletion = source.draft.deletedProperties?.get(output);
  return {
    severity: 'warning',
    message: `${node.displayName} takes its clock from output ${output.slice(-1).toUpperCase()} of ${source.displayName}, which is off, so it will fail to start. Give ${source.displayName} a ${output}.`,
    places: [deletion && devicetree.isUsers(deletion) ? deletion : undefined, ...own],
    node,
    related: related(cell.span, 'It is selected here'),
  };
}

function usbRate(context: KconfigContext, clocks: Stm32Clocks, use: Use): Finding | undefined {
  const { devicetree } = context;
  const { node, output, cell, own } = use;
  const rate = node.compatibles.some((each) => FULL_SPEED_USB.includes(each)) ? clocks.selected(use) : undefined;
  if (!rate || Math.abs(rate.hertz / USB_RATE - 1) <= USB_TOLERANCE || !canCheckRate(devicetree, rate))
    return undefined;
  // The PLLCLK of the oldest families passes one more divider on its way to USB.
  const isDirect = output !== undefined || rate.steps.length === 0;
  // When the core's rate is wrong too, the cause is further up, and has its report.
  const stated = Number(clocks.controller.properties.get('clock-frequency')?.number ?? 0);
  const isCoreRight = Math.abs((clocks.core()?.hertz ?? stated) / stated - 1) <= USB_TOLERANCE;
  if (!isDirect || !isCoreRight || !USB_CHECKS.some((name) => isOn(context, name))) return undefined;
  const change = retuning(devicetree, rate, USB_RATE, rate.steps.at(-1));
  return {
    severity: 'warning',
    message: `${node.displayName} needs a clock of 48 MHz, but gets ${frequency(rate.hertz)} (${arithmeticOf(rate)}), so it will fail to start. ${change ? `Set ${change.text}` : 'Change the dividers'}, or select another source.`,
    places: [...ownInputsOf(devicetree, rate).reverse(), ...own],
    node,
    related: related(cell.span, 'The clock is selected here'),
    fixes: () => [change?.fix()],
  };
}
