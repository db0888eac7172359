import { isActive } from '../../../hardware/activity';
import { addressesOn, type BusAddress } from '../../../hardware/bus-addresses';
import { chipSelectsOf, ownChipSelectsOf } from '../../../hardware/chip-selects';
import { hardwareOf } from '../../../hardware/hardware';
import { pinClaimsOf } from '../../../hardware/pins/claims';
import { isEmulated, isPlaceholder } from '../../../hardware/placeholders';
import { countOf, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { related, type Finding, type Rule } from '../../rule';
import { areJudged, chosenValue, enablingLine, placeOfValue } from './users-part';

export const chipSelect: Rule = {
  code: 'chip-select',
  explanation:
    "Nothing selects a SPI device: its `reg` has no entry in the controller's `cs-gpios`, and no chip select of the controller's own is on a pin. " +
    'Write `<0>` for its entry to say that this is meant.',
  *check(context) {
    for (const bus of context.isWhole ? hardwareOf(context.bound).buses() : []) {
      const { type, controller } = bus;
      if (type !== 'spi' || isPlaceholder(controller) || isEmulated(controller)) continue;
      const addresses = addressesOn(bus).filter(({ node }) => isActive(node) && !isPlaceholder(node));
      for (const address of addresses) {
        const verdict = controller.properties.has('cs-gpios')
          ? pastTheList(context, address)
          : withoutList(context, address, addresses);
        if (verdict && areJudged(context, address.node, controller)) yield findingOf(context, address, verdict);
      }
    }
  },
};

type Verdict = Pick<Finding, 'severity' | 'message'>;

function pastTheList(context: Context, { bus: { controller }, node, value }: BusAddress): Verdict | undefined {
  const list = chipSelectsOf(context.bound, controller);
  if (!list || list.slip || value < list.entries.length) return undefined;
  const { lines } = ownChipSelectsOf(pinClaimsOf(context.snapshot), controller);
  if (lines.some(({ number }) => number === value)) return undefined;
  const start = `${node.displayName} is on chip select ${value}, but cs-gpios of ${controller.displayName} has ${countOf(list.entries.length, 'entry', 'entries')}, counted from 0.`;
  const only = lines.find(({ number }) => number === undefined);
  return only
    ? { severity: 'info', message: `${start} The controller's own line, ${only.pin}, will select it.` }
    : { severity: 'warning', message: `${start} Nothing selects it. Add its pin to cs-gpios.` };
}

/** A device that is alone on its bus may have its chip select tied low, and an LED strip has none. */
function withoutList(context: Context, address: BusAddress, all: readonly BusAddress[]): Verdict | undefined {
  const { bus, node, value } = address;
  if (node.properties.has('chain-length')) return undefined;
  const { lines, isComplete } = ownChipSelectsOf(pinClaimsOf(context.snapshot), bus.controller);
  // A controller with one line drives it for any device, so the first one can have it.
  const isFirst = all.every((other) => other.value >= value);
  if (!isComplete || lines.some(({ number }) => (number === undefined ? isFirst : number === value))) return undefined;
  if (lines.length > 0) {
    const names = lines.map(({ number, pin }) => (number === undefined ? `one, on ${pin}` : `${number}, on ${pin}`));
    return {
      severity: 'warning',
      message: `${node.displayName} is on chip select ${value}, but ${bus.controller.displayName} has no cs-gpios, and its pinctrl has only ${listOf(names, 'and')}. Add cs-gpios, with a pin for each device.`,
    };
  }
  const start = `Nothing selects ${node.displayName}: ${bus.controller.displayName} has no cs-gpios, and no chip select in its pinctrl.`;
  return all.some((other) => other.value !== value)
    ? { severity: 'warning', message: `${start} Add cs-gpios, with a pin for each device.` }
    : { severity: 'info', message: `${start} Add cs-gpios, unless the device's chip select is tied.` };
}

function findingOf(context: Context, { bus, node, property }: BusAddress, verdict: Verdict): Finding {
  const list = bus.controller.properties.get('cs-gpios');
  const place =
    chosenValue(context, property) ??
    chosenValue(context, list) ??
    enablingLine(context, node) ??
    (list && placeOfValue(context, property));
  return {
    ...verdict,
    places: [place],
    node,
    related: [
      ...related(list?.valueSpan, 'The chip selects are listed here'),
      ...related(property.valueSpan, `${node.displayName} picks its chip select here`),
    ],
  };
}
