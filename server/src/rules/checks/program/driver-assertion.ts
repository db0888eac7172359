/** A driver's own checks, in its own words. */
import type { Fix } from '../../../text/edit';
import { findRemedy } from '../../kconfig/remedy';
import { related } from '../../rule';
import type { ProgramContext, ProgramRule } from './context';

export const driverAssertion: ProgramRule = {
  code: 'driver-assertion',
  explanation:
    'A `BUILD_ASSERT` or an `#error` in a source file that this build compiles fails for a node or an option of yours.',
  *check(context) {
    for (const file of context.files) {
      for (const { span, words, restsOn, near } of file.facts.refusals) {
        const [nodes, nearby] = [context.nodesBehind(restsOn), context.nodesBehind(near)];
        const [node = nearby.find((each) => context.linesMaking(each).length > 0)] = nodes;
        const places = context.usersAmong(
          span,
          context.linesBehind(restsOn),
          nodes.flatMap((each) => context.linesMaking(each)),
          context.linesBehind(restsOn.length > 0 ? [] : near),
          (restsOn.length > 0 ? [] : nearby).flatMap((each) => context.linesMaking(each)),
          context.linesSetting(file.compiled.options),
        );
        const subject = node?.parent ? ` for ${node.displayName}` : '';
        yield {
          severity: 'error',
          message: `${context.nameOf(file)} refuses to compile${subject}${words ? `: "${words}"` : '. One of its assertions fails.'}`,
          places,
          node,
          related: related(span, 'The check is here'),
          fixes: () => [reordering(context, [...new Set(restsOn)])],
        };
      }
    }
  },
};

/** An assertion that rests on two priorities alone wants them in the other order. */
function reordering(context: ProgramContext, restsOn: readonly string[]): Fix | undefined {
  const { configuration, mainFragment: fragment } = context.kconfig;
  const priorities = restsOn
    .flatMap((name) => (/_PRIO(RITY)?$/.test(name) ? (context.symbolOf(name) ?? []) : []))
    .map((symbol) => ({ symbol, value: Number(configuration.outcomeOf(symbol).value) }));
  const [earlier, later] = priorities.sort((a, b) => a.value - b.value);
  if (!earlier || !later || !fragment || restsOn.length !== 2) return undefined;
  const fix = findRemedy(context.kconfig, { symbol: earlier.symbol, value: String(later.value + 1) }, { fragment });
  return fix && { ...fix, isPreferred: false };
}
