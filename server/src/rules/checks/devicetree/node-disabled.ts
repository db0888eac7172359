import { listOf } from '../../../text/phrases';
import { enabling } from '../../fixes/authored';
import { related, type DevicetreeRule } from '../../rule';
import { devicesOn, idleBlock, canCheckStatus } from '../../status';

export const nodeDisabled: DevicetreeRule = {
  code: 'node-disabled',
  explanation:
    'An overlay sets up a node, or puts a device on it, but the node stays disabled. Write `status = "disabled";` to say that this is meant.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const node of nodes.all.filter((each) => canCheckStatus(context, each))) {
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
        fixes: () => [enabling(context, [node])],
      };
    }
  },
};
