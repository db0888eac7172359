import type { Model } from '../../kconfig/model';
import { memo } from '../../text/memo';
import { nearestNames } from '../../text/nearest-name';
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

/**
 * Whether a name can only be a slip of the fingers. A symbol that was removed, or that another SDK has, is often a letter
 * from an unrelated one, as USB is from UVB; so a changed acronym, word or digit does not count.
 */
export function isSlip(written: string, meant: string): boolean {
  const [a = [], b = []] = [written, meant].map((name) =>
    name
      .toUpperCase()
      .replace(/^((SB_)?CONFIG_)+/, '')
      .split(/[_-]+/),
  );
  if (a.join('') === b.join('')) return true;
  const differing = a.flatMap((word, index) => (word === b[index] ? [] : [[word, b[index] ?? '']]));
  const [[word = '', right = ''] = []] = differing;
  if (a.length !== b.length || differing.length > 1 || word.replace(/\D/g, '') !== right.replace(/\D/g, ''))
    return false;
  let [start, end] = [0, 0];
  while (word[start] === right[start]) start++;
  while (end < Math.min(word.length, right.length) - start && word.at(-1 - end) === right.at(-1 - end)) end++;
  const [dropped = '', added = ''] = [word, right].map((each) => each.slice(start, each.length - end));
  const isSwap = dropped.length === 2 && added === dropped.charAt(1) + dropped.charAt(0);
  return isSwap ? right.length > 3 : dropped.length < 2 && added.length < 2 && Math.max(word.length, right.length) > 4;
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
