import { asToken } from '../../../c/names';
import { supplying } from '../../fixes/authored';
import { related } from '../../rule';
import { describeLack, type CRule } from './context';
import { respellingOf } from './respelling';

export const missingProperty: CRule = {
  code: 'missing-property',
  explanation:
    'The code reads a property that the node does not set, or that no binding declares. Zephyr makes macros only for those that have both, or a default.',
  *check(context) {
    const { devicetree, unit, board } = context;
    for (const { lack, places } of context.lacks()) {
      const { owner: node, kind, name } = lack;
      if (kind !== 'property' || !node) continue;
      const declared = unit.setup.names.propertiesOf(node).get(asToken(name));
      const spec = declared?.kind === 'property' ? declared.spec : undefined;
      if (spec && devicetree.isReportedMissing(node, spec.name)) continue;
      const hidden = spec ? undefined : [...node.properties.keys()].find((each) => asToken(each) === name);
      const respelling = hidden === undefined ? respellingOf(lack, places[0]) : undefined;
      yield {
        severity: 'warning',
        message:
          hidden === undefined
            ? `${describeLack(lack, board)}.${respelling?.advice ?? (spec ? ' Set it in an overlay.' : '')}`
            : `${node.displayName} sets ${hidden}, but C cannot see it, since no binding declares it for this node.`,
        places,
        node,
        mistake: `${node.path} ${name}`,
        related: related(node.nameSpans[0], 'The node is here'),
        fixes: () =>
          respelling?.fixes ?? [
            spec && supplying(devicetree, node, [spec], `Add ${spec.name} to ${node.displayName}`, false),
          ],
      };
    }
  },
};
