/** Reports a node that the code names and the tree lacks. */
import { describeLack, type CRule } from './context';
import { respellingOf } from './respelling';

const CURES: Record<string, string | undefined> = {
  alias: ' Add it to /aliases in an overlay.',
  chosen: ' Add it to /chosen in an overlay.',
};

export const undefinedLabel: CRule = {
  code: 'undefined-label',
  explanation:
    'The code uses an alias, a node label, a chosen node, a path or an instance that this board lacks, or a name in `device_get_binding` that no device has.',
  *check(context) {
    const { names } = context.unit.setup;
    for (const { lack, places } of context.lacks()) {
      const isOnlyDisabled = lack.kind === 'compatible' && names.instancesOf(lack.name).length > 0;
      if (lack.kind === 'property' || isOnlyDisabled) continue;
      const respelling = respellingOf(lack, places[0]);
      yield {
        severity: 'warning',
        message: `${describeLack(lack, context.board)}.${respelling?.advice ?? CURES[lack.kind] ?? ''}`,
        places,
        fixes: () => respelling?.fixes ?? [],
      };
    }
  },
};
