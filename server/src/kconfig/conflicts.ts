// Finds the selects that break a dependency, and the assignments that led to a value.
import { memo } from '../text/memo';
import type { Configuration, Request } from './configuration';
import { mentionsIn, NO } from './expression';
import type { KconfigSymbol, Push } from './model';

const known = new WeakMap<Configuration, Push[]>();

/** Gives one `select` for each symbol that is forced on while its dependencies are not met. Zephyr stops at these. */
export function brokenSelects(configuration: Configuration): Push[] {
  return memo(known, configuration, () => {
    const broken: Push[] = [];
    for (const symbol of configuration.model.defined) {
      if (symbol.selectedBy.length === 0 || symbol.choice || symbol.isForeign || !symbol.isSwitch) continue;
      const slack = configuration.model.dialect.boolMayDependOnModule && symbol.type === 'bool' ? 2 : 1;
      const push = symbol.selectedBy.find(
        (each) =>
          configuration.forceOf(each) > 0 &&
          configuration.forceOf(each) > slack * configuration.levelOf(symbol.dependencies ?? NO),
      );
      if (push) broken.push(push);
    }
    return broken;
  });
}

/** Gives the symbol itself, then those that its value goes back to, the nearest first. */
export function symbolsBehind(configuration: Configuration, start: KconfigSymbol): KconfigSymbol[] {
  const reached = new Set([start]);
  for (const symbol of reached) {
    const { reason } = configuration.outcomeOf(symbol);
    if ('push' in reason) reached.add(reason.push.by);
    const condition =
      'push' in reason ? reason.push.condition : 'default' in reason ? reason.default?.condition : undefined;
    for (const each of condition && reached.size < 100 ? mentionsIn(condition) : [])
      if (each.kind === 'symbol') reached.add(each);
  }
  return [...reached];
}

/** Gives the assignments that a symbol's value goes back to, the nearest first. */
export function requestsBehind(configuration: Configuration, start: KconfigSymbol): Request[] {
  return symbolsBehind(configuration, start).flatMap((symbol) => {
    const { reason } = configuration.outcomeOf(symbol);
    return (reason.kind === 'assigned' ? reason.request : 'selection' in reason && reason.selection.request) || [];
  });
}

export function isGranted(configuration: Configuration, symbol: KconfigSymbol): boolean {
  return configuration.requests.get(symbol)?.value === configuration.outcomeOf(symbol).value;
}
