/** Reports a SPI device that has no line to select it. */
import { isActive } from '../../../hardware/activity';
import { addressesOn, type BusAddress } from '../../../hardware/bus-addresses';
import { chipSelectsOf, ownChipSelectsOf, type OwnChipSelects } from '../../../hardware/chip-selects';
import { hardwareOf } from '../../../hardware/hardware';
import { pinClaimsOf } from '../../../hardware/pins/claims';
import { isEmulated, isPlaceholder } from '../../../hardware/placeholders';
import { lazy } from '../../../text/memo';
import type { Span } from '../../../text/source';
import { countOf, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { canCompare, chosenValue, enablingLines, placeOfValue } from './blame';

export const chipSelect: DevicetreeRule = {
  code: 'chip-select',
  explanation:
    "Nothing selects a SPI device: its `reg` has no entry in the controller's `cs-gpios`, and no chip select of the controller's own is on a pin. " +
    'Write `<0>` for its entry to say that this is meant.',
  dialects: ['zephyr'],
  *check(context) {
    for (const bus of context.hasFullZephyrTree ? hardwareOf(context.bound).addressedBuses() : []) {
      const { type, controller } = bus;
      if (type !== 'spi' || isPlaceholder(controller) || isEmulated(controller)) continue;
      const addresses = addressesOn(bus).filter(({ node }) => isActive(node) && !isPlaceholder(node));
      const selection: BusChipSelects = {
        own: lazy(() => ownChipSelectsOf(pinClaimsOf(context.snapshot), controller)),
        inUse: lazy(() => [...new Set(addresses.map(({ value }) => value))].sort((a, b) => Number(a - b))),
      };
      for (const address of addresses) {
        const place = placeOf(context, address);
        if (!place) continue;
        const verdict = controller.properties.has('cs-gpios')
          ? pastTheList(context, address, selection)
          : withoutList(address, selection);
        if (verdict && canCompare(context, address.node, controller)) yield findingOf(address, place, verdict);
      }
    }
  },
};

type Verdict = Pick<Finding, 'severity' | 'message'>;

/** What all devices on a bus have in common. */
interface BusChipSelects {
  readonly own: () => OwnChipSelects;
  /** From the lowest. */
  readonly inUse: () => bigint[];
}

function pastTheList(
  context: Context,
  { bus: { controller }, node, value }: BusAddress,
  { own }: BusChipSelects,
): Verdict | undefined {
  const list = chipSelectsOf(context.bound, controller);
  if (!list || list.slip || value < list.entries.length) return undefined;
  const { lines } = own();
  if (lines.some(({ number }) => number === value)) return undefined;
  const start = `${node.displayName} is on chip select ${value}, but cs-gpios of ${controller.displayName} has ${countOf(list.entries.length, 'entry', 'entries')}, counted from 0.`;
  const only = lines.find(({ number }) => number === undefined);
  return only
    ? { severity: 'info', message: `${start} The controller's own line, ${only.pin}, will select it.` }
    : { severity: 'warning', message: `${start} Nothing selects it. Add its pin to cs-gpios.` };
}

/** A device that is alone on its bus may have its chip select tied low, and an LED strip has none. */
function withoutList({ bus, node, value }: BusAddress, { own, inUse }: BusChipSelects): Verdict | undefined {
  if (node.properties.has('chain-length')) return undefined;
  const { lines, hasNoOtherLines } = own();
  // A controller with one line drives it for any device, so the first one can have it.
  const isFirst = inUse()[0] === value;
  if (!hasNoOtherLines || lines.some(({ number }) => (number === undefined ? isFirst : number === value)))
    return undefined;
  if (lines.length > 0) {
    const names = lines.map(({ number, pin }) => (number === undefined ? `one, on ${pin}` : `${number}, on ${pin}`));
    return {
      severity: 'warning',
      message: `${node.displayName} is on chip select ${value}, but ${bus.controller.displayName} has no cs-gpios, and its pinctrl has only ${listOf(names, 'and')}. Add cs-gpios, with a pin for each device.`,
    };
  }
  const start = `Nothing selects ${node.displayName}: ${bus.controller.displayName} has no cs-gpios, and no chip select in its pinctrl.`;
  return inUse().length > 1
    ? { severity: 'warning', message: `${start} Add cs-gpios, with a pin for each device.` }
    : { severity: 'info', message: `${start} Add cs-gpios, unless the device's chip select is tied.` };
}

function placeOf(context: Context, { bus, node, property }: BusAddress): Span | undefined {
  const list = bus.controller.properties.get('cs-gpios');
  return (
    chosenValue(context, property) ??
    chosenValue(context, list) ??
    enablingLines(context, node)[0] ??
    (list && placeOfValue(context, property))
  );
}

function findingOf({ bus, node, property }: BusAddress, place: Span, verdict: Verdict): Finding {
  const list = bus.controller.properties.get('cs-gpios');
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
