/** Reports a device that an overlay adds or enables, and whose driver is off. */
import type { Node } from '../../../devicetree/node';
import { isActive } from '../../../hardware/activity';
import { isPlaceholder } from '../../../hardware/placeholders';
import { gateOf, type Cause } from '../../../kconfig/causes';
import { driversOf, isAutomatic, labelsNeededBy } from '../../../kconfig/drivers';
import type { KconfigSymbol } from '../../../kconfig/model';
import { isFirmwares } from '../../../project/plan';
import { lazy, memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import type { KconfigContext } from '../../kconfig/context';
import { driverOffFinding, type DriverOff } from '../../kconfig/driver-off';
import { botchedNames } from '../../kconfig/misspellings';
import type { KconfigRule } from '../../rule';
import { canCheckStatus, ownStatus } from '../../status';

/** Code usually drives these pins or reads these ADC channels itself, with no driver for the node. */
const WORK_WITHOUT_DRIVER = [
  'gpio-leds',
  'gpio-keys',
  'pwm-leds',
  'voltage-divider',
  'current-sense-shunt',
  'current-sense-amplifier',
];

export const missingDriver: KconfigRule = {
  code: 'missing-driver',
  explanation:
    'An overlay adds or enables a device whose driver is off. The fix edits `prj.conf`. Set the option to n there to say that this is meant. ' +
    'It is only an info when a fragment or scenario outside this build turns the driver on.',
  curedBy: 'values',
  *check(context) {
    const { devicetree } = context;
    const botched = lazy(() => botchedNames(context));
    const drivenDirectly = lazy(() => nodesDrivenDirectly(context));
    const lacks = new Map<string, DriverOff | undefined>();
    for (const node of context.hasFullModel && !context.lacksChip ? nodesInOverlays(devicetree) : []) {
      const place = placeOf(context, node);
      const lack =
        place &&
        canCheckStatus(devicetree, node) &&
        memo(lacks, node.compatibles.join(' '), () => lackOf(context, node, botched));
      if (!lack || drivenDirectly().has(node)) continue;
      yield { ...driverOffFinding(context, node, lack), places: [place] };
    }
  },
};

/** It holds for every node with the same compatibles. */
function lackOf(context: KconfigContext, node: Node, botched: () => Set<string>): DriverOff | undefined {
  const { configuration, model } = context;
  const drivers = driversOf(model, node.compatibles);
  if (drivers.some((each) => configuration.outcomeOf(each).level > 0 || configuration.outcomeOf(each).isInDoubt))
    return undefined;
  const known = new Map<KconfigSymbol, Cause[]>();
  const causesFor = (option: KconfigSymbol): Cause[] => memo(known, option, () => context.causesOf(gateOf(option)));
  const driver = likeliestDriver(context, node, drivers, causesFor);
  if (!driver) return undefined;
  const causes = causesFor(driver);
  const involved = [
    ...drivers,
    ...causes.flatMap((cause) => [...cause.through, ...(cause.kind === 'setting' ? [cause.symbol] : [])]),
  ];
  // The user has turned it off, or has asked for it and is told on that line.
  const isSpokenFor =
    involved.some(({ name }) => botched().has(name)) ||
    context.judgedSettings().some(({ symbol }) => involved.includes(symbol) || declines(context, symbol, involved));
  return isSpokenFor || (causes.length === 0 && driver.prompt === undefined) ? undefined : { driver, causes };
}

/** A compatible with no vendor, such as `fixed-clock`, mostly just describes something, and unrelated drivers ask for it. */
export function likeliestDriver(
  { model }: KconfigContext,
  node: Node,
  drivers: readonly KconfigSymbol[],
  causesFor: (driver: KconfigSymbol) => Cause[],
): KconfigSymbol | undefined {
  const isInReach = (driver: KconfigSymbol): boolean => causesFor(driver).every(({ kind }) => kind === 'setting');
  const isCurrent = (driver: KconfigSymbol): boolean =>
    [driver, ...causesFor(driver).flatMap((cause) => (cause.kind === 'setting' ? cause.symbol : []))].every(
      (each) => !model.isDeprecated(each),
    );
  if (node.compatibles.some((each) => each.includes(',')))
    return drivers.filter(isInReach).find(isCurrent) ?? drivers.find(isInReach) ?? drivers[0];
  return drivers.filter(isAutomatic).find(isInReach);
}

/** The user has set to n an option that would have turned the driver on. */
function declines({ configuration }: KconfigContext, option: KconfigSymbol, needed: readonly KconfigSymbol[]): boolean {
  const isDeclined = configuration.requests.get(option)?.value === 'n';
  return isDeclined && needed.some(({ selectedBy }) => selectedBy.some(({ by }) => by === option));
}

/** The application has turned on an option for each of these very nodes, and so uses it through a HAL. */
function nodesDrivenDirectly({ configuration, devicetree }: KconfigContext): Set<Node | undefined> {
  const labels = [...configuration.requests.keys()].flatMap((symbol) =>
    labelsNeededBy(symbol).filter(() => configuration.outcomeOf(symbol).level > 0),
  );
  return new Set(labels.map((label) => devicetree.tree.withLabel(label)));
}

function nodesInOverlays({ snapshot: { layers, plan }, tree }: Context): Set<Node> {
  // A firmware's shields describe all that may be fitted, and leave it to each user to turn the drivers on.
  const stock: (string | undefined)[] = plan.firmware ? ['board', 'shield'] : ['board'];
  const placements = layers.flatMap(({ merged }, index) =>
    stock.includes(plan.inputs[index]?.role) ? [] : merged.placements,
  );
  return new Set(
    placements.flatMap(({ address }) => tree.at(address) ?? []).filter((node) => !isFirmwares(plan, node.compatibles)),
  );
}

/** Returns where the user's overlay adds the device or turns it on, and undefined for one that is off, or is not the user's doing. */
function placeOf({ devicetree }: KconfigContext, node: Node): Span | undefined {
  const [first] = node.blocks;
  const status = node.properties.get('status');
  const wasOff =
    status?.history.some(({ nameSpan, string }) => !devicetree.isInOverlay(nameSpan) && string !== 'okay') &&
    status.overrides?.string !== 'okay';
  const place =
    first && devicetree.isInOverlay(first.name.span)
      ? first.name.span
      : wasOff
        ? ownStatus(devicetree, node)
        : undefined;
  const isWorking = place && isActive(node) && devicetree.bound.bindingOf(node);
  return isWorking && !isPlaceholder(node) && !node.compatibles.some((each) => WORK_WITHOUT_DRIVER.includes(each))
    ? place
    : undefined;
}
