/** A `phandle` that is written out must be one cell, valid, and no other node's. */
import type { Node } from '../../../devicetree/node';
import { hex } from '../../../text/phrases';
import type { DevicetreeRule } from '../../rule';

export const explicitPhandle: DevicetreeRule = {
  code: 'duplicate-label',
  explanation: 'A `phandle` that is written out is taken or invalid.',
  dialects: ['linux'],
  *check({ tree, hasFullTree, snapshot }) {
    // A deletion that missed its node leaves that node's phandle behind.
    if (!hasFullTree || snapshot.layers.some(({ merged }) => merged.unresolved.length > 0)) return;
    const holders = new Map<bigint, Node>();
    for (const node of tree.nodes) {
      const [property, legacy] = ['phandle', 'linux,phandle'].flatMap((name) => node.properties.get(name) ?? []);
      if (!property || property.isBroken) continue;
      const { number, name, shape, references } = property;
      const other = number === undefined ? undefined : holders.get(number);
      let message: string | undefined;
      if (shape === 'phandle') {
        const target = references[0] && tree.resolve(references[0]);
        if (target && target !== node) message = `${name} may refer only to its own node.`;
      } else if (number === undefined) message = shape === 'bytes' ? undefined : `${name} is one number.`;
      else if (number === 0n || number === 0xffffffffn) message = `${name} may not be ${hex(number)}.`;
      else if (legacy?.number !== undefined && legacy.number !== number) message = 'phandle and linux,phandle differ.';
      else if (other) message = `${other.path} already has the phandle ${hex(number)}.`;
      else holders.set(number, node);
      if (message)
        yield {
          severity: 'error',
          message,
          node,
          places: [property.valueSpan, other?.properties.get(name)?.valueSpan],
        };
    }
  },
};
