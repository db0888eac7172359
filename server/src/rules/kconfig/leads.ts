/** Gives a lead for an option that is not defined: a module that has it, its successor, or a name that is like it. */
import { gateOf } from '../../kconfig/causes';
import { askedValue, type Assignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { fatesOf, type Fate } from '../../project/release-notes';
import { strayModulesOf } from '../../project/stray-modules';
import type { Fix } from '../../text/edit';
import { didYouMean, listOf } from '../../text/phrases';
import { addModule } from '../fixes/add-module';
import { respellings } from '../fixes/spelling';
import { related, type Related } from '../rule';
import { optionName } from './conditions';
import type { KconfigContext } from './context';
import { symbolsMeantBy } from './misspellings';

export interface Lead {
  /** This is a sentence to append. */
  readonly advice: string;
  readonly related?: readonly Related[];
  /** Options that share this have one cure, and get one report. */
  readonly mistake?: string;
  readonly fixes: () => (Fix | undefined)[];
}

/** An option may have been renamed more than once. */
const MOST_RENAMINGS = 4;
const MOST_NAMED = 3;

/** What the disk states comes before what a name suggests. */
export function leadFor(context: KconfigContext, assignment: Assignment): Lead | undefined {
  // A vendor's line is not misspelt. Its symbol is in a module that is absent, or in another release.
  if (!context.devicetree.isUsers(assignment.nameSpan)) return undefined;
  if (!context.hasFullModel) return bySpelling(context, assignment);
  if (context.isLinux) return bySpelling(context, assignment) ?? byLongerName(context, assignment);
  return (
    byModule(context, assignment) ??
    byReleaseNotes(context, assignment) ??
    bySpelling(context, assignment) ??
    byLongerName(context, assignment)
  );
}

function byModule({ devicetree, model, project }: KconfigContext, { name }: Assignment): Lead | undefined {
  const { files, plan } = devicetree.snapshot;
  // Another copy of a module that the build has would replace it.
  const isAbsent = (wanted: string): boolean => project?.modules.every((each) => each.name !== wanted) === true;
  const [first, ...others] = (plan.isSysbuild ? [] : strayModulesOf(files, plan)).filter(
    ({ module, options }) => isAbsent(module.name) && !model.sources.has(module.kconfig ?? '') && options().has(name),
  );
  if (!first) return undefined;
  const { advice, fix } = addModule(devicetree, first.module, others.length === 0);
  const source = files.readOrEmpty(first.options().get(name) ?? '');
  const start = Math.max(0, source.text.search(new RegExp(`(?<=config[ \\t]+)${name}\\b`)));
  return {
    advice,
    related: related(source.span(start, start + name.length), 'It is defined here'),
    mistake: first.module.folder,
    fixes: () => [fix()],
  };
}

function byReleaseNotes(context: KconfigContext, assignment: Assignment): Lead | undefined {
  const { model, devicetree } = context;
  const { snapshot } = devicetree;
  const { files, plan } = snapshot;
  // One list may call an option deprecated, and another say that it only has a new name.
  const about = (option: string): Fate[] =>
    (plan.zephyr ? fatesOf(files, plan.zephyr, option) : []).toSorted(
      (a, b) => Number(b.isRenamed) - Number(a.isRenamed),
    );
  const follow = (option: string, depth: number): { symbols: KconfigSymbol[]; isRenamed: boolean } => {
    const symbol = option.startsWith(model.prefix) ? model.find(option) : undefined;
    if (symbol) return { symbols: [symbol], isRenamed: true };
    const [best] = (depth < MOST_RENAMINGS ? about(option) : []).flatMap((fate) => {
      const each = fate.successors.map((successor) => follow(successor, depth + 1));
      const isRenamed = fate.isRenamed && each.every((one) => one.isRenamed);
      const symbols = each.flatMap((one) => one.symbols);
      return symbols.length > 0 ? { symbols, isRenamed } : [];
    });
    return best ?? { symbols: [], isRenamed: false };
  };
  const option = model.prefix + assignment.name;
  const fates = about(option);
  const fate =
    fates.find(({ successors }) => successors.some((each) => follow(each, 1).symbols.length > 0)) ?? fates[0];
  if (!fate) return undefined;
  const source = files.readOrEmpty(fate.file);
  const span = source.span(fate.offset, fate.offset + option.length);
  const { symbols, isRenamed } = follow(option, 0);
  const names = listOf(symbols.map(optionName), 'and', 5);
  const where = snapshot.describe(span);
  const takers = symbols.filter((each) => takes(each, assignment));
  const caveat = symbols.every(({ prompt }) => prompt === undefined) ? ', which cannot be assigned' : '';
  const isForThisBoard = (symbol: KconfigSymbol): boolean =>
    context.causesOf(gateOf(symbol)).every(({ kind }) => kind !== 'fixed');
  return {
    advice:
      symbols.length === 0
        ? ` See ${where} for what became of it.`
        : ` It was ${isRenamed ? 'renamed to' : 'replaced by'} ${names}${caveat}: see ${where}.`,
    related: related(span, 'The release notes say what became of it'),
    // A replacement may mean something else, or take another value.
    fixes: () => respellings(assignment.nameSpan, takers.map(optionName), isRenamed && takers.every(isForThisBoard)),
  };
}

function bySpelling({ model }: KconfigContext, { name, nameSpan }: Assignment): Lead | undefined {
  const { names, isSure, addsWords } = symbolsMeantBy(model, name);
  const options = names.map((each) => model.prefix + each);
  if (options.length === 0 || addsWords) return undefined;
  return { advice: didYouMean(options), fixes: () => respellings(nameSpan, options, isSure) };
}

/** Options often gain the name of their subsystem in front. Failing that, the name may have left out a word. */
function byLongerName({ model, configuration }: KconfigContext, assignment: Assignment): Lead | undefined {
  const { name, nameSpan } = assignment;
  const ending = `_${name}`;
  // A switch with one more word at its end is mostly a detail of the one that was asked for, unless that is a part's number.
  const isDetail = (each: KconfigSymbol): boolean =>
    each.isSwitch && each.name.startsWith(`${name}_`) && !/\d/.test(each.name.slice(name.length));
  const endings = model.defined.filter((each) => each.name.endsWith(ending) && takes(each, assignment));
  const fuller = symbolsMeantBy(model, name).names.flatMap((each) => model.find(each) ?? []);
  const all = endings.length > 0 ? endings : fuller.filter((each) => takes(each, assignment) && !isDetail(each));
  const shown = all.length > MOST_NAMED ? all.filter((each) => configuration.outcomeOf(each).visibility > 0) : all;
  const options = shown.map(optionName);
  if (options.length === 0 || options.length > MOST_NAMED) return undefined;
  return { advice: didYouMean(options), fixes: () => respellings(nameSpan, options, false) };
}

function takes(symbol: KconfigSymbol, assignment: Assignment): boolean {
  return symbol.prompt !== undefined && !symbol.isForeign && askedValue(symbol, assignment) !== undefined;
}
