/** Reports an entry of `io-channels` whose channel has no node, so that `adc_channel_setup_dt()` refuses it. */
import path from 'node:path';
import type { Node } from '../../../../devicetree/node';
import { withProperty } from '../../../../devicetree/sieve';
import { possibleFix } from '../../../../text/edit';
import { lazy } from '../../../../text/memo';
import { listOf } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { addingChannel } from '../../../fixes/authored';
import type { KconfigContext } from '../../../kconfig/context';
import { related, type KconfigRule, type Severity } from '../../../rule';
import { driverOn, knowsBuild } from '../options';
import { channelNodesOf, channelUses } from './channel-uses';

const users = withProperty('io-channels');

export const adcChannelNodes: KconfigRule = {
  code: 'adc-channel',
  dialects: ['zephyr'],
  *check(context) {
    const { devicetree } = context;
    const setup = lazy(() => setupIn(devicetree));
    for (const use of knowsBuild(context) ? channelUses(devicetree, users, 'io-channel') : []) {
      const { node, controller, channel, entry } = use;
      const isConverter = devicetree.bound.bindingOf(controller)?.child?.properties.has('zephyr,gain');
      const nodes = isConverter ? channelNodesOf(controller) : undefined;
      const severity = nodes?.has(channel) === false && severityFor(context, node, nodes.size > 0, setup);
      if (!nodes || !severity) continue;
      const name = `channel@${channel.toString(16)}`;
      const others = [...nodes.keys()].map(String);
      const cell = entry.provider === controller ? entry.cells[0] : undefined;
      yield {
        severity,
        message:
          `${controller.displayName} has no ${name} with reg = <${channel}>, so adc_channel_setup_dt() will fail with -ENOTSUP. ` +
          `Add that node${others.length > 0 ? `, or use channel ${listOf(others, 'or', 6)}` : ', unless the code sets the channel up itself'}.`,
        places: [entry.span],
        node,
        related: [...nodes.values()].flatMap((each) => related(each.nameSpans[0], `${each.name} is here`)),
        fixes: () => [
          ...(others.length === 1 && cell
            ? others.map((text) => possibleFix(`Use channel ${text}`, { span: cell.span, text }))
            : []),
          addingChannel(devicetree, controller, 'adc', channel, `Add ${name} to ${controller.displayName}`),
        ],
      };
    }
  },
};

type Setup = 'from-nodes' | 'by-hand' | 'unknown';

/** Zephyr's own users of a channel have compatibles with no vendor, and read the node. A vendor's driver may not. */
function severityFor(
  context: KconfigContext,
  user: Node,
  hasOthers: boolean,
  setup: () => Setup,
): Severity | undefined {
  const owner = user.compatibles.length === 0 && user.parent?.parent ? user.parent : user;
  if (owner.compatibles.some((each) => each.includes(','))) return undefined;
  if (driverOn(context, owner) !== undefined || setup() === 'from-nodes') return 'warning';
  if (setup() === 'by-hand') return undefined;
  return hasOthers ? 'warning' : 'info';
}

/** Tells how the application's code sets its channels up, by the functions that it names. */
function setupIn({ snapshot: { plan, files } }: Context): Setup {
  const sources = plan.application === undefined ? [] : files.walk(path.join(plan.application, 'src'), /\.(c|cpp)$/);
  const calls = (pattern: RegExp): boolean => sources.some((file) => pattern.test(files.read(file)?.text ?? ''));
  if (calls(/\badc_channel_setup\s*\(/)) return 'by-hand';
  return calls(/\badc_channel_setup_dt\s*\(/) ? 'from-nodes' : 'unknown';
}
