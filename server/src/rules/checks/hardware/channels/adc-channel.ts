/** Reports the node of an ADC channel that the converter cannot set up, or that reaches no pin. */
import type { Node } from '../../../../devicetree/node';
import { withProperty } from '../../../../devicetree/sieve';
import { isActive } from '../../../../hardware/activity';
import { channelCountOf, resolutionsOf, startsAnalog } from '../../../../hardware/channels';
import { pinClaimsOf } from '../../../../hardware/pins/claims';
import { pinTableOf } from '../../../../hardware/pins/pin-table';
import { possibleFix, sureFix, type Fix } from '../../../../text/edit';
import { listOf } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { setProperty } from '../../../fixes/property-edits';
import { related, type DevicetreeRule, type Finding } from '../../../rule';
import { canCheckStatus } from '../../../status';
import { chosenValue } from '../blame';

const channels = withProperty('zephyr,gain');

export const adcChannel: DevicetreeRule = {
  code: 'adc-channel',
  explanation:
    'An entry of `io-channels` has no `channel@N` node. Or such a node has no pin, or a number or a resolution that its converter lacks.',
  dialects: ['zephyr'],
  *check(context) {
    for (const node of context.hasFullZephyrTree ? channels.nodesIn(context.tree) : []) {
      const { parent: controller } = node;
      if (!controller || !isActive(node) || !canCheckStatus(context, node)) continue;
      const findings = [
        wrongResolution(context, node, controller),
        wrongNumber(context, node, controller) ??
          withoutInput(context, node, controller) ??
          withoutPin(context, node, controller),
      ];
      for (const finding of findings) if (finding) yield { severity: 'warning', ...finding, node };
    }
  },
};

type Report = (Omit<Finding, 'severity'> & Partial<Pick<Finding, 'severity'>>) | undefined;

function wrongResolution(context: Context, node: Node, controller: Node): Report {
  const property = node.properties.get('zephyr,resolution');
  const place = chosenValue(context, property);
  const allowed = place && resolutionsOf(controller);
  const bits = Number(property?.number ?? 0);
  if (!allowed || !bits || property?.isBroken || allowed.includes(bits)) return undefined;
  const nearest = allowed.reduce((best, each) => (Math.abs(each - bits) <= Math.abs(best - bits) ? each : best));
  const choices = allowed[0] === 1 ? `at most ${allowed.at(-1)}` : listOf(allowed.map(String), 'or');
  return {
    message: `${controller.displayName} has no resolution of ${bits} bits, so every read will fail. Use ${choices}.`,
    places: [place],
    related: related(controller.properties.get('resolutions')?.nameSpan, 'Its resolutions are listed here'),
    fixes: () => {
      const edit = setProperty(context, node, 'zephyr,resolution', `<${nearest}>`);
      return [edit && possibleFix(`Change to ${nearest} bits`, edit)];
    },
  };
}

function wrongNumber(context: Context, node: Node, controller: Node): Report {
  const reg = node.properties.get('reg');
  const [place, count] = [chosenValue(context, reg), channelCountOf(controller)];
  if (!place || count === undefined || reg?.number === undefined || reg.number < count) return undefined;
  return {
    message: `${controller.displayName} has no channel ${reg.number}: its channels are 0 to ${count - 1}. Any of them can take any pin, through zephyr,input-positive.`,
    places: [place],
  };
}

/** A channel with no input gets the value 0. That is "not connected" in the releases whose first input is 1. */
function withoutInput(context: Context, node: Node, controller: Node): Report {
  const name = 'zephyr,input-positive';
  const firstInput = context.snapshot.macros.get('NRF_SAADC_AIN0')?.replacement;
  if (!controller.compatibles.includes('nordic,nrf-saadc') || firstInput !== '1') return undefined;
  if (node.properties.has(name) || context.mayBeMistyped(node, name)) return undefined;
  return {
    message: `${node.displayName} is connected to no pin, since its number does not select one. Add ${name}, such as <NRF_SAADC_AIN0>.`,
    places: [node.draft.deletedProperties?.get(name), node.nameSpans.at(-1)].filter(
      (span) => span && context.isUsers(span),
    ),
  };
}

/** An internal channel, such as the temperature sensor's, has no entry in the table of pins. */
function withoutPin(context: Context, node: Node, controller: Node): Report {
  const reg = node.properties.get('reg');
  const pinctrl = controller.properties.get('pinctrl-0');
  const place = chosenValue(context, reg);
  if (!place || !pinctrl || pinctrl.isBroken || reg?.number === undefined) return undefined;
  const signal = new RegExp(`^(${controller.labels.join('|')}|ADC)_INP?${reg.number}$`, 'i');
  const entries = pinTableOf(context.tree).filter((entry) => signal.test(entry.signal));
  // A pad whose name ends in _C is wired to the converter alone, and needs no setting.
  if (entries.length === 0 || entries.some(({ label }) => label.endsWith('_c'))) return undefined;
  const claims = pinClaimsOf(context.snapshot);
  const isSetUp = entries.some(({ pin }) =>
    claims.all().some((claim) => claim.pin.name === pin && claim.mode === 'analog'),
  );
  if (isSetUp || claims.isUndecoded(controller)) return undefined;
  const labels = entries.map(({ label }) => `&${label}`);
  const isTaken = claims.all().some((claim) => entries.some(({ pin }) => pin === claim.pin.name));
  const addition = (label: string): Fix | undefined => {
    const all = [...pinctrl.references.map(({ target }) => `&${target}`), label];
    const edit = setProperty(context, controller, 'pinctrl-0', `<${all.join(' ')}>`);
    const isByLabel = pinctrl.references.every(({ target }) => !target.includes('/'));
    const isSure = labels.length === 1 && !isTaken;
    return edit && isByLabel ? (isSure ? sureFix : possibleFix)(`Add ${label} to pinctrl-0`, edit) : undefined;
  };
  return {
    severity: isTaken || !startsAnalog(context.tree) ? 'warning' : 'info',
    message: `Channel ${reg.number} of ${controller.displayName} is on ${listOf(
      entries.map(({ pin }) => pin),
      'or',
    )}, which nothing makes an analog input. Add ${listOf(labels, 'or')} to the pinctrl-0 of ${controller.displayName}.`,
    places: [place],
    related: related(pinctrl.valueSpan, 'The pins are set here'),
    fixes: () => labels.map(addition),
  };
}
