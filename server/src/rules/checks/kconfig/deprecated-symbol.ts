import { helpOf, type KconfigSymbol, type Model } from '../../../kconfig/model';
import { possibleFix } from '../../../text/edit';
import { optionName } from '../../kconfig/wording';
import { related, type KconfigRule } from '../../rule';

export const deprecatedSymbol: KconfigRule = {
  code: 'deprecated-symbol',
  explanation:
    'An option that is turned on selects `DEPRECATED`. `CONFIG_WARN_DEPRECATED=n` silences this, as it does in the build.',
  scope: 'options',
  *check({ model, configuration }) {
    const warns = model.find('WARN_DEPRECATED');
    if (warns && configuration.outcomeOf(warns).level === 0) return;
    for (const push of model.find('DEPRECATED')?.selectedBy ?? []) {
      const request = configuration.requests.get(push.by);
      if (request?.value !== 'y' || configuration.forceOf(push) === 0) continue;
      const { nameSpan } = request.assignment;
      const successor = successorOf(model, push.by);
      yield {
        severity: 'warning',
        message: `${optionName(push.by)} is deprecated.${successor ? ` Use ${optionName(successor)}.` : ''}`,
        places: [nameSpan],
        related: related(push.span, 'It is deprecated here'),
        fixes: () => [
          successor &&
            possibleFix(`Replace with ${optionName(successor)}`, { span: nameSpan, text: optionName(successor) }),
        ],
      };
    }
  },
};

/** Help texts say it in prose. */
function successorOf(model: Model, symbol: KconfigSymbol): KconfigSymbol | undefined {
  const pattern =
    /\b(?:[Uu]se|favou?r of|replaced (?:by|with)|renamed to)\s+(?:the\s+)?(?::kconfig:option:)?[`'"]*([A-Z]\w+)/g;
  const mentioned = Array.from(helpOf(symbol).replace(/\s+/g, ' ').matchAll(pattern), ([, name = '']) =>
    model.find(name),
  );
  return mentioned.find((each) => each !== symbol && each?.type === symbol.type && each?.prompt !== undefined);
}
