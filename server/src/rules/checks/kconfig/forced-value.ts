import { gateOf } from '../../../kconfig/causes';
import { isGranted } from '../../../kconfig/conflicts';
import type { KconfigSymbol } from '../../../kconfig/model';
import { possibleFix, remove } from '../../../text/edit';
import { listOf } from '../../../text/phrases';
import type { KconfigContext } from '../../kconfig/context';
import { needs, optionName } from '../../kconfig/wording';
import { related, type KconfigRule } from '../../rule';

export const forcedValue: KconfigRule = {
  code: 'forced-value',
  explanation:
    'An option stays on although it is set to n: another selects it, or it is the only member of its choice that is picked.',
  curedBy: 'values',
  *check(context) {
    const { configuration } = context;
    for (const { symbol, assignment } of context.judgedSettings()) {
      const { level, visibility, value } = configuration.outcomeOf(symbol);
      const isLowered = configuration.requests.get(symbol)?.value === 'n' || visibility > 0;
      if (level === 0 || !isLowered || isGranted(configuration, symbol)) continue;
      // That is an unmet dependency.
      if (context.isLinux && value === 'm' && configuration.requests.get(symbol)?.value === 'y') continue;
      const pushes = symbol.choice ? [] : symbol.selectedBy.filter((push) => configuration.forceOf(push) > 0);
      const selectors = [...new Set(pushes.map(({ by }) => by))];
      let why = `it is selected by ${listOf(
        selectors.map((each) => chainTo(context, each)),
        'and',
        4,
      )}`;
      if (symbol.choice) why = 'it belongs to a choice. Set another member to y instead';
      else if (selectors.length === 0)
        why =
          visibility > 0
            ? 'modules are not enabled'
            : `changing it needs ${needs(context, context.causesOf(gateOf(symbol)), symbol)}`;
      yield {
        severity: 'warning',
        message: `${optionName(symbol)} stays ${value}: ${why}.`,
        places: [assignment.span],
        related: pushes.slice(0, 4).flatMap(({ by, span }) => related(span, `${optionName(by)} selects it here`)),
        fixes: () => [possibleFix('Remove this line', remove(assignment.span))],
      };
    }
  },
};

/** The selector, and the option at the start of its chain when that is another one. */
function chainTo({ configuration }: KconfigContext, selector: KconfigSymbol): string {
  const chain = new Set([selector]);
  for (const each of chain) {
    const { reason } = configuration.outcomeOf(each);
    if ('push' in reason) chain.add(reason.push.by);
  }
  const root = [...chain].at(-1) ?? selector;
  return root === selector ? optionName(selector) : `${optionName(selector)} (for ${optionName(root)})`;
}
