import { listOf } from '../../../text/phrases';
import { setStatus } from '../../fixes/node-edits';
import { related, type Rule } from '../../rule';
import { devicesOn, idleBlock, judgedNodesToCheck } from '../../status';

export const nodeDisabled: Rule = {
  code: 'node-disabled',
  explanation:
    'An overlay sets up a node, or puts a device on it, but the node stays disabled. Write `status = "disabled";` to say that this is meant.',
  *check(context) {
    for (const node of judgedNodesToCheck(context)) {
      const block = idleBlock(context, node);
      if (!block) continue;
      const devices = devicesOn(context, node).map((device) => device.displayName);
      const consequence =
        devices.length > 0 ? `${listOf(devices, 'and', 4)} will not be built` : 'these settings have no effect';
      yield {
        severity: 'warning',
        message: `${node.displayName} is disabled, so ${consequence}. Add status = "okay".`,
        places: [block.name.span],
        node,
        related: related(node.properties.get('status')?.assignment.span, 'It is disabled here'),
        fixes: () => [setStatus(context, [node], 'okay')],
      };
    }
  },
};
