/** Reports an entry of `pwms` whose channel does not exist, or reaches no pin. */
import { withProperty } from '../../../../devicetree/sieve';
import { pwmOutputsOf, type PwmOutputs } from '../../../../hardware/channels';
import { pinClaimsOf } from '../../../../hardware/pins/claims';
import { possibleFix } from '../../../../text/edit';
import { listOf } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { addingChannel } from '../../../fixes/authored';
import { related, type DevicetreeRule, type Finding } from '../../../rule';
import { channelNodesOf, channelUses, type ChannelUse } from './channel-uses';

const users = withProperty('pwms');
/** No controller that is known here has more channels. */
const MOST_CHANNELS = 32;

export const pwmChannel: DevicetreeRule = {
  code: 'pwm-channel',
  explanation:
    "An entry of `pwms` names a channel that the controller does not have, that its pinctrl connects to no pin, or that lacks the controller's child node.",
  dialects: ['zephyr'],
  *check(context) {
    for (const use of context.hasFullZephyrTree ? channelUses(context, users, 'pwm') : []) {
      const outputs = pwmOutputsOf(use.controller);
      const finding = outputs && (withoutPin(context, use, outputs) ?? withoutNode(context, use, outputs));
      if (finding) yield { ...finding, severity: 'warning', places: [use.entry.span], node: use.node };
    }
  },
};

type Report = Pick<Finding, 'message' | 'related' | 'fixes'>;

function withoutPin(context: Context, use: ChannelUse, outputs: PwmOutputs): Report | undefined {
  const { controller, channel, flags, entry } = use;
  const { firstChannel, lastChannel = Infinity, pattern } = outputs;
  const claims = pinClaimsOf(context.snapshot);
  const pins = claims
    .of(controller)
    .filter(({ kind, mode }) => kind === 'pinctrl' && mode === 'function')
    .map((claim) => ({ claim, output: pattern.exec(claim.signal)?.[1] }));
  const wanted = outputs.outputOf(channel, flags);
  const exists = channel >= firstChannel && channel <= lastChannel;
  // A setting whose name says nothing might be the wanted one.
  const arePinsKnown = pins.length > 0 && pins.every(({ output }) => output) && !claims.isUndecoded(controller);
  if (exists && (!arePinsKnown || pins.some(({ output }) => output === wanted))) return undefined;

  const connected = Array.from({ length: MOST_CHANNELS }, (_, each) => each).flatMap((each) => {
    const pin = pins.find(({ output }) => output === outputs.outputOf(each, flags))?.claim.pin;
    return pin ? { channel: each, name: `${each} (${pin.name})` } : [];
  });
  const name = controller.displayName;
  const range = lastChannel === Infinity ? `count from ${firstChannel}` : `are ${firstChannel} to ${lastChannel}`;
  const cause = exists
    ? `Channel ${channel} of ${name} reaches no pin, since its pinctrl has no ${wanted}.`
    : `${name} has no channel ${channel}: its channels ${range}.`;
  const others = listOf(
    connected.map((each) => each.name),
    'or',
    4,
  );
  const present = listOf(
    pins.map(({ claim }) => claim.signal),
    'and',
    4,
  );
  const cure = others
    ? ` Use channel ${others}${exists ? `, or add a pin for ${wanted}` : ''}.`
    : exists
      ? ` It has ${present}. Add a pin for ${wanted}, or change the channel or its flags.`
      : '';
  const cell = entry.provider === controller ? entry.cells[0] : undefined;
  return {
    message: cause + cure,
    related: pins.flatMap(({ claim }) => related(claim.pick ?? claim.span, `${claim.signal} is on ${claim.pin.name}`)),
    fixes: () => [
      ...connected.map(
        (each) => cell && possibleFix(`Use channel ${each.name}`, { span: cell.span, text: String(each.channel) }),
      ),
      exists && wanted === outputs.outputOf(channel, 0)
        ? addingChannel(context, controller, 'pwm', channel, `Give ${wanted} a free pin`)
        : undefined,
    ],
  };
}

function withoutNode(
  context: Context,
  { controller, channel }: ChannelUse,
  { needsNodes }: PwmOutputs,
): Report | undefined {
  if (!needsNodes || channelNodesOf(controller)?.has(channel) !== false) return undefined;
  return {
    message: `${controller.displayName} sets up only the channels that have a node, and channel ${channel} has none. Add a child with reg = <${channel}>.`,
    fixes: () => [
      addingChannel(context, controller, 'pwm', channel, `Add channel ${channel} to ${controller.displayName}`),
    ],
  };
}
