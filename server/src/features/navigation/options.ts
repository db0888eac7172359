/** Finds the definitions and the uses of a Kconfig option. */
import type { Configuration } from '../../kconfig/configuration';
import type { KconfigSymbol, Model } from '../../kconfig/model';
import { kindOf } from '../../project/file-kind';
import { Source, textOf, type Span } from '../../text/source';
import { wordAround } from '../cursor/word';
import { statementsOf } from '../kconfig-file/statements';
import { distinct } from './distinct';

interface SymbolMention {
  readonly symbol: KconfigSymbol;
  readonly span: Span;
}

const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;
const isReal = ({ source }: Span): boolean => source.path !== '';

/** In prose and fragments a name has `CONFIG_` before it. In Kconfig's own statements it has none. */
export function symbolAt(model: Model, source: Source, offset: number): SymbolMention | undefined {
  const before = source.text.slice(source.lineStart(offset), offset);
  const span = wordAround(source, offset);
  const isCode =
    kindOf(source.path) === 'kconfig' &&
    statementsOf(source).some(({ argument }) => holds(argument, span.start)) &&
    !before.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('"');
  const symbol = isCode || textOf(span).startsWith(model.prefix) ? model.find(textOf(span)) : undefined;
  return symbol && { symbol, span };
}

/** Returns the `source` lines of a file, with what each brings in. */
export function linksIn(model: Model, { path }: Source): Model['links'] {
  const own = model.links.filter(({ span }) => span.source.path === path);
  return [...new Map(own.map((link) => [link.span.start, link])).values()];
}

/** The definition with the prompt comes first, then those that count in this build. */
export function definitionsAt(configuration: Configuration, source: Source, offset: number): Span[] {
  const { model } = configuration;
  const link = linksIn(model, source).find(({ span }) => holds(span, offset));
  if (link) return link.files.map((file) => new Source(file, '').span(0, 0));
  const entries = symbolAt(model, source, offset)?.symbol.entries.filter(({ span }) => isReal(span)) ?? [];
  const prompted = entries.filter(({ prompt }) => prompt !== undefined);
  const applying = entries.filter(({ dependencies }) => configuration.levelOf(dependencies) > 0);
  const telling = [...new Set([...prompted, ...applying])];
  return distinct((telling.length > 0 ? telling : entries).map(({ span }) => span));
}

export function referencesAt(
  { model, fragments }: Configuration,
  source: Source,
  offset: number,
  withDefinitions: boolean,
): Span[] {
  const symbol = symbolAt(model, source, offset)?.symbol;
  if (!symbol) return [];
  const assignments = fragments.flatMap((fragment) => fragment.assignments).filter(({ name }) => name === symbol.name);
  const definitions = withDefinitions ? symbol.entries.map(({ span }) => span) : [];
  return distinct([...definitions, ...assignments.map(({ nameSpan }) => nameSpan), ...symbol.uses].filter(isReal));
}
