/** Completes options and their values in a Kconfig fragment. */
import { gateOf } from '../../kconfig/causes';
import { spellValue } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { baseOf, spellNumber } from '../../kconfig/numbers';
import type { KconfigContext } from '../../rules/kconfig/context';
import { needs, optionName } from '../../rules/kconfig/wording';
import type { Source, Span } from '../../text/source';
import {
  Blanks,
  literal,
  NOTHING,
  plainItem,
  whole,
  type Completion,
  type Completions,
} from '../completion/completion';
import { helpAsMarkdown, likeliestOptions } from '../completion/options';
import { wordAround } from '../cursor/word';
import { escaped, paragraphs } from '../markdown';

export function completeInFragment(context: KconfigContext, source: Source, offset: number): Completions {
  const before = source.text.slice(source.lineStart(offset), offset);
  const after = source.text.slice(offset, source.lineEnd(offset));
  const [, name, typedValue = ''] = /^(?:SB_)?CONFIG_(\w+)=(.*)$/.exec(before) ?? [];
  if (name !== undefined) {
    const symbol = context.model.symbols.get(name);
    const span = source.span(offset - typedValue.length, offset + after.trimEnd().length);
    return symbol ? whole(valuesFor(context, symbol, span)) : NOTHING;
  }
  const typed = /^(?:# (?=(?:SB_)?CONFIG_))?(\w*)$/.exec(before)?.[1];
  if (typed === undefined) return NOTHING;
  const span = wordAround(source, offset);
  const needsValue = !before.startsWith('#') && after.trim() === after.slice(0, span.end - offset);
  return symbolsFor(context, span, typed, needsValue);
}

/** First come the options that can be set now, then those that a few more lines or an enabled node would allow. */
function symbolsFor(context: KconfigContext, span: Span, typed: string, needsValue: boolean): Completions {
  const { configuration, model } = context;
  const wanted = model.prefix.startsWith(typed.toUpperCase()) ? '' : typed.toUpperCase().replace(/^(SB_)?CONFIG_/, '');
  const offered = likeliestOptions(
    model,
    wanted,
    (symbol) => symbol.prompt !== undefined && (!symbol.isForeign || context.isForAnyArchitecture),
    (symbol) => configuration.outcomeOf(symbol).visibility > 0,
  );
  const items = offered.flatMap(({ symbol, rank, isFavoured }): Completion[] => {
    const isKnown = context.canExplain(symbol);
    const causes = isFavoured || !isKnown ? [] : context.causesOf(gateOf(symbol));
    if (causes.some(({ kind }) => kind === 'fixed')) return [];
    const { value, isWritten } = configuration.outcomeOf(symbol);
    const current = isKnown && (isWritten || symbol.isSwitch) ? `, now ${spellValue(symbol, value)}` : '';
    return [
      {
        label: optionName(symbol),
        kind: 'option',
        span,
        rank,
        snippet: literal(optionName(symbol)) + (needsValue ? `=${valueSnippet(symbol, value, context.isLinux)}` : ''),
        detail: `${symbol.prompt} (${symbol.type}${current})`,
        documentation: paragraphs(
          causes.length > 0 && escaped(`Needs ${needs(context, causes, symbol)}.`),
          helpAsMarkdown(symbol),
        ),
        isDeprecated: model.isDeprecated(symbol),
      },
    ];
  });
  return { items, isPartial: true };
}

function valueSnippet(symbol: KconfigSymbol, value: string, isLinux: boolean): string {
  const blanks = new Blanks();
  if (isLinux && symbol.type === 'tristate') return blanks.choice(['y', 'm', 'n']);
  if (symbol.isSwitch) return value === 'n' || symbol.choice ? 'y' : blanks.choice(['y', 'n']);
  return symbol.type === 'string' ? `"${blanks.next(spellValue(symbol, value).slice(1, -1))}"` : blanks.next(value);
}

function valuesFor({ configuration }: KconfigContext, symbol: KconfigSymbol, span: Span): Completion[] {
  const values = new Map<string, string | undefined>();
  const fallback = symbol.defaults.find(({ condition }) => configuration.levelOf(condition) > 0);
  const { range } = configuration.outcomeOf(symbol);
  const base = baseOf(symbol.type);
  if (symbol.isSwitch) for (const each of symbol.type === 'bool' ? 'yn' : 'ymn') values.set(each, undefined);
  if (fallback) values.set(spellValue(symbol, configuration.textOf(fallback.value)), 'default');
  else if (symbol.type === 'string') values.set('""', undefined);
  for (const [detail, limit] of range ? Object.entries({ lowest: range.low, highest: range.high }) : [])
    if (!values.has(spellNumber(limit, base))) values.set(spellNumber(limit, base), detail);
  return Array.from(values, ([label, detail]) => plainItem('value', label, span, detail));
}
