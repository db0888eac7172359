/** Completes devicetree names and `CONFIG_` options in C. */
import { asToken, type Named } from '../../c/names';
import { isGenerated } from '../../c/referent';
import { printValue } from '../../devicetree/print';
import type { Configuration } from '../../kconfig/configuration';
import { spellValue } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { countOf } from '../../text/phrases';
import { textOf, type Span } from '../../text/source';
import { literal, narrowed, plainItem, type Completion, type Completions } from '../completion/completion';
import { helpAsMarkdown, likeliestOptions } from '../completion/options';
import { shortened } from '../excerpts';
import { prose } from '../markdown';
import { documentationOf, isGeneric, summaryOf } from '../property-docs';
import type { Scene } from './scene';

export const OPTION_PREFIX = 'CONFIG_';

type Offer = Pick<Completion, 'kind' | 'rank' | 'detail' | 'documentation'>;

export function completeName(scene: Scene): Completions | undefined {
  const { word: span, offset, isDriverCompatible, within } = scene.cursor;
  const choices = isDriverCompatible ? scene.evaluator.names.compatible() : scene.slot?.choices;
  if (!choices?.size) return undefined;
  const wantsPins = within?.call.name.text.includes('GPIO') === true;
  const offers = [...choices]
    .filter(([, named]) => !wantsPins || named.kind !== 'property' || named.name.endsWith('gpios'))
    .map(([label, named]): Completion => ({ label, snippet: literal(label), span, ...offerOf(scene, named) }));
  return narrowed(offers, textOf({ ...span, end: offset }));
}

function offerOf({ evaluator: { names } }: Scene, named: Named): Offer {
  switch (named.kind) {
    case 'node': {
      const { path, status, isEnabled } = named.node;
      return { kind: 'node', rank: Number(!isEnabled), detail: isEnabled ? path : `${path} (${status})` };
    }
    case 'property': {
      const { node, spec } = named;
      const property = node && names.bound.propertiesOf(node).get(spec.name);
      const value = property && shortened(printValue(property, { isReadable: true }), 80);
      const isUnset = node !== undefined && isGenerated(names.bound, node, spec) === false;
      return {
        kind: 'property',
        rank: (property ? 0 : isUnset ? 4 : 2) + Number(isGeneric(spec)),
        detail: value ? `${spec.type}: ${value}` : `${summaryOf(spec)}${isUnset ? ', not set' : ''}`,
        documentation: documentationOf(spec),
      };
    }
    case 'compatible': {
      const { length } = names.instancesOf(asToken(named.name));
      const detail = length > 0 ? `${named.name} (${countOf(length, 'node')})` : named.name;
      return { kind: 'compatible', rank: Number(length === 0), detail };
    }
    case 'word':
      return { kind: 'value', rank: 0 };
  }
}

/** Until the prefix is typed and Kconfig is read, only the prefix, which makes the editor ask again at the next key. */
export function completeOption(configuration: Configuration | undefined, span: Span, typed: string): Completions {
  if (!configuration) {
    const label = typed.length > OPTION_PREFIX.length ? typed : OPTION_PREFIX;
    return { items: [{ label, kind: 'option', snippet: label, span, rank: 9, leadsOn: true }], isPartial: true };
  }
  const isSet = (symbol: KconfigSymbol): boolean => {
    const { value, isWritten } = configuration.outcomeOf(symbol);
    return symbol.isSwitch ? value !== 'n' : isWritten;
  };
  const offered = likeliestOptions(configuration.model, typed.slice(OPTION_PREFIX.length), () => true, isSet);
  const items = offered.map(({ symbol, isFavoured, rank }): Completion => ({
    ...plainItem('option', OPTION_PREFIX + symbol.name, span),
    rank,
    detail: `${symbol.type}, ${isFavoured ? `now ${spellValue(symbol, configuration.textOf(symbol))}` : 'not set'}`,
    documentation: helpAsMarkdown(symbol) || prose(symbol.prompt),
  }));
  return { items, isPartial: true };
}
