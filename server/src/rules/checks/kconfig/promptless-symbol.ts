import { termsOf } from '../../../kconfig/expression';
import { askedValue, spellAssignment, type Assignment } from '../../../kconfig/fragment';
import type { KconfigSymbol } from '../../../kconfig/model';
import { remove, sureFix, type Edit } from '../../../text/edit';
import { listOf } from '../../../text/phrases';
import type { KconfigContext } from '../../kconfig/context';
import { afterEdits } from '../../kconfig/fragment-edits';
import { optionName } from '../../kconfig/wording';
import { related, type KconfigRule } from '../../rule';

export const promptlessSymbol: KconfigRule = {
  code: 'promptless-symbol',
  explanation:
    "A symbol with no prompt gets its value from other symbols, and assigning to it stops the build. In Linux's files it is never an error.",
  scope: 'options',
  onlyWarnsIn: 'linux',
  curedBy: 'symbols',
  *check(context) {
    for (const { symbol, assignment } of context.isForAnyArchitecture ? [] : context.settings()) {
      const asked = askedValue(symbol, assignment);
      if (symbol.prompt !== undefined || asked === undefined || context.model.isIncomplete) continue;
      const { value, isInDoubt } = context.configuration.outcomeOf(symbol);
      const isNeedless = context.hasFullModel && context.hasValues && !isInDoubt && value === asked;
      // Linux passes over such a line, and a defconfig that is a whole .config has thousands that do no harm.
      if (context.isLinux && context.hasValues && (isNeedless || isInDoubt)) continue;
      const lever = isNeedless ? undefined : leverFor(context, symbol, asked, assignment);
      yield {
        severity: context.hasFullModel ? 'error' : 'warning',
        message: `${optionName(symbol)} has no prompt, so it cannot be assigned. ${isNeedless ? `It is ${value} already. ` : ''}${lever ? `Write ${lever.text} instead.` : source(context, symbol)}`,
        places: [assignment.nameSpan],
        related: related(symbol.entries[0]?.span, 'It is defined here'),
        fixes: () => [
          lever && sureFix(`Change to ${lever.text}`, lever),
          { title: 'Remove this line', edits: [remove(assignment.span)], isPreferred: isNeedless },
        ],
      };
    }
  },
};

/** A number that only mirrors a choice, as a log level does, is set by picking the member. */
function leverFor(
  { configuration }: KconfigContext,
  symbol: KconfigSymbol,
  asked: string,
  { span }: Assignment,
): Edit | undefined {
  const members = (symbol.isSwitch ? [] : symbol.defaults)
    .filter(({ value }) => configuration.textOf(value) === asked)
    .flatMap(({ condition }) => termsOf(condition, 'and'))
    .filter(
      (term): term is KconfigSymbol =>
        term.kind === 'symbol' && term.choice !== undefined && configuration.levelOf(term) === 0,
    );
  return members
    .map((member) => ({ span, text: spellAssignment(member, 'y') }))
    .find((edit) => afterEdits(configuration, [edit]).outcomeOf(symbol).value === asked);
}

function source({ configuration, isLinux }: KconfigContext, symbol: KconfigSymbol): string {
  if (symbol.name.startsWith('DT_HAS_')) return 'It follows the devicetree: enable a node with that compatible.';
  const pushers = [...new Set([...symbol.selectedBy, ...symbol.impliedBy].map(({ by }) => by))].filter(
    (by) => !by.isForeign,
  );
  const nearness = (each: KconfigSymbol): number =>
    configuration.outcomeOf(each).level * 4 +
    configuration.outcomeOf(each).visibility +
    Number(each.prompt !== undefined) / 2;
  const names = pushers.sort((a, b) => nearness(b) - nearness(a)).map(optionName);
  return names.length > 0
    ? `It is selected by ${listOf(names, 'or', 5)}.`
    : isLinux
      ? 'It follows its defaults.'
      : "Give it another default in your application's Kconfig file, above the source line.";
}
