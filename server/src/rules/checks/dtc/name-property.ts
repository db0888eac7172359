/** dtc still knows the `name` property of old trees, and refuses one that differs from its node's name. */
import type { DevicetreeRule } from '../../rule';

export const nameProperty: DevicetreeRule = {
  code: 'invalid-name',
  explanation: "A `name` property is not its node's name.",
  dialects: ['linux'],
  *check({ tree, hasFullTree }) {
    if (!hasFullTree) return;
    for (const node of tree.nodes) {
      const property = node.properties.get('name');
      const right = node.parent ? node.name.split('@')[0] : '';
      if (!property || property.isBroken || property.string === right) continue;
      const message = `The property "name" may only repeat its node's name, "${right}". Remove it, or use "label".`;
      yield { severity: 'error', message, node, places: [property.valueSpan] };
    }
  },
};
