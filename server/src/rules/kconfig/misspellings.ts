import type { Model } from '../../kconfig/model';
import { memo } from '../../text/memo';
import { isSureSpelling, nearestNames } from '../../text/nearest-name';
import { textOf } from '../../text/source';
import { askedValue } from '../../kconfig/fragment';
import type { KconfigContext } from './context';

const nearestByModel = new WeakMap<Model, Map<string, string[]>>();

export function nearestSymbols(model: Model, name: string): string[] {
  const known = memo(nearestByModel, model, () => new Map<string, string[]>());
  return memo(known, name, () => {
    const doubled = model.find(name)?.name;
    return doubled
      ? [doubled]
      : nearestNames(
          name,
          model.defined.map((symbol) => symbol.name),
        );
  });
}

/** Whether a name can only be a slip of the fingers for this symbol, with or without prefixes. */
export function isSlip(written: string, meant: string): boolean {
  const bare = (name: string): string => name.replace(/^((SB_)?CONFIG_)+/i, '');
  return isSureSpelling(bare(written), bare(meant));
}

/** The symbols that lines with an error were meant to set. What waits for them is no second mistake. */
export function botchedNames({ model, configuration: { fragments } }: KconfigContext): Set<string> {
  const inMalformed = fragments.flatMap(({ malformed }) =>
    malformed.flatMap((span) => /^\s*(?:(?:SB_)?CONFIG_)?(\w+)/.exec(textOf(span))?.[1] ?? []),
  );
  const inAssignments = fragments
    .flatMap(({ assignments }) => assignments)
    .flatMap((assignment) => {
      const { name } = assignment;
      const symbol = model.symbols.get(name);
      if (!symbol?.isDefined) return nearestSymbols(model, name).filter((each) => isSlip(name, each));
      return askedValue(symbol, assignment) === undefined ? name : [];
    });
  return new Set([...inMalformed, ...inAssignments]);
}
