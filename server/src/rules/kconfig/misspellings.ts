/** Finds the options that misspelt names and unreadable lines were meant to set. */
import { askedValue } from '../../kconfig/fragment';
import type { Model } from '../../kconfig/model';
import { memo } from '../../text/memo';
import { isSureSpelling, meantBy, withOtherSeparators, type Meant } from '../../text/nearest-name';
import { textOf } from '../../text/source';
import type { KconfigContext } from './context';

const meantByModel = new WeakMap<Model, Map<string, Meant>>();

const namesIn = (model: Model): string[] => model.defined.map((symbol) => symbol.name);

/** The names have no prefix. Among so many options, only a slip of the fingers or a shortened word is sure. */
export function symbolsMeantBy(model: Model, name: string): Meant {
  const known = memo(meantByModel, model, () => new Map<string, Meant>());
  return memo(known, name, () => {
    const doubled = model.find(name)?.name;
    if (doubled) return { names: [doubled], isSure: true };
    const meant = meantBy(name, namesIn(model));
    return {
      ...meant,
      isSure: meant.isSure && !meant.addsWords && meant.names.every((each) => isSureSpelling(name, each)),
    };
  });
}

/** Returns the option that a line such as `CONFIG-LOG=y` or `CONFIG_STACK SIZE=8` would set, but for its separators. */
export function symbolBrokenIn(model: Model, line: string): string | undefined {
  const written = /^\s*(?:SB.?)?CONFIG([^=]+)=/i.exec(line)?.[1];
  if (written === undefined || /^_\w+\s*$/.test(written)) return undefined;
  const name = written.replace(/^[\W_]+/, '');
  const [only, ...others] = model.find(name) ? [name] : withOtherSeparators(name, namesIn(model));
  return others.length === 0 ? only : undefined;
}

/** Returns the symbols that lines with an error were meant to set. What waits for them is no second mistake. */
export function botchedNames({ model, configuration: { fragments } }: KconfigContext): Set<string> {
  const inMalformed = fragments.flatMap(({ malformed }) =>
    malformed
      .map(textOf)
      .flatMap((line) => symbolBrokenIn(model, line) ?? /^\s*(?:(?:SB_)?CONFIG_)?(\w+)/.exec(line)?.[1] ?? []),
  );
  const inAssignments = fragments
    .flatMap(({ assignments }) => assignments)
    .flatMap((assignment) => {
      const { name } = assignment;
      const symbol = model.symbols.get(name);
      if (symbol?.isDefined) return askedValue(symbol, assignment) === undefined ? name : [];
      const { names, isSure, addsWords } = symbolsMeantBy(model, name);
      return names.filter((each) => isSure || (!addsWords && isSureSpelling(name, each)));
    });
  return new Set([...inMalformed, ...inAssignments]);
}
