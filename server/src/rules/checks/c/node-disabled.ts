import type { Evaluation } from '../../../c/evaluator';
import type { Node } from '../../../devicetree/node';
import type { Fix } from '../../../text/edit';
import type { Context } from '../../context';
import { enabling } from '../../fixes/authored';
import { related } from '../../rule';
import { isDisabled } from '../../status';
import type { CContext, CRule } from './context';

export const nodeDisabled: CRule = {
  code: 'node-disabled',
  explanation:
    '`DEVICE_DT_GET`, or a macro such as `GPIO_DT_SPEC_GET` that uses it, takes the device of a node that is not enabled. The fix edits the overlay.',
  *check(context) {
    for (const { use, node } of [...context.devices(), ...onlyInstances(context)]) {
      if (node.isEnabled) continue;
      const cure = isDisabled(node) ? ' Add status = "okay" in an overlay.' : '';
      yield {
        severity: 'warning',
        message: `${node.displayName} is ${node.status}, so ${use.call.name.text} finds no device for it.${cure}`,
        places: [context.placeOf(use)],
        node,
        // A node that is off is one mistake, however often the code takes its device.
        mistake: node.path,
        related: related(node.properties.get('status')?.assignment.span, 'Its status is set here'),
        fixes: () => [enablingWithBus(context.devicetree, node)],
      };
    }
  },
};

/** With its bus, if that is off too. A node that is reserved or has failed is left alone. */
export function enablingWithBus(context: Context, node: Node): Fix | undefined {
  const bus = context.bound.busOf(node);
  return isDisabled(node) ? enabling(context, bus && isDisabled(bus) ? [bus, node] : [node]) : undefined;
}

/** Where the code asks for any node with a compatible, and all of those are off. */
function onlyInstances(context: CContext): { use: Evaluation; node: Node }[] {
  return context.lacks().flatMap(({ use, lack }) => {
    const [node] = lack.kind === 'compatible' ? context.unit.setup.names.instancesOf(lack.name) : [];
    return node ? { use, node } : [];
  });
}
