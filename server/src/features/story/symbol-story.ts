/** Tells why a Kconfig symbol has its value. */
import { compatibleIn, gateOf } from '../../kconfig/causes';
import type { ChosenMember } from '../../kconfig/configuration';
import { isGranted } from '../../kconfig/conflicts';
import { and, LEVEL_NAMES, mentionsIn, termsOf, YES, type Expression } from '../../kconfig/expression';
import { spellAssignment, spellValue } from '../../kconfig/fragment';
import { helpOf, type Default, type KconfigSymbol } from '../../kconfig/model';
import { baseOf, spellNumber } from '../../kconfig/numbers';
import { inWords } from '../../rules/kconfig/conditions';
import type { KconfigContext } from '../../rules/kconfig/context';
import { needs, optionName } from '../../rules/kconfig/wording';
import { listOf } from '../../text/phrases';
import { textOf } from '../../text/source';
import { shortened } from '../excerpts';
import { sourceOfForced } from './across-images';
import { deeper, line, type Story, type StoryLine } from './story';

const MOST_LINKS = 6;
const MOST_PLACES = 4;
const MOST_CHARACTERS = 200;

export function symbolStory(context: KconfigContext, symbol: KconfigSymbol): Story {
  const { value, isInDoubt, isWritten } = context.configuration.outcomeOf(symbol);
  const isKnown = context.canExplain(symbol);
  const hasValue = isKnown && symbol.type !== undefined && (symbol.isSwitch || isWritten);
  const kind = symbol.type ?? 'no type';
  const why = isKnown ? valueLines(context, symbol) : whyUnknown(context, symbol);
  return {
    title: hasValue ? spellAssignment(symbol, value) : optionName(symbol),
    help: helpOf(symbol) || undefined,
    lines: [
      line(
        symbol.prompt === undefined ? `No prompt, so it cannot be assigned (${kind}).` : `${symbol.prompt} (${kind})`,
      ),
      ...why,
      ...(isKnown && isInDoubt ? [line(whyInDoubt(context, symbol))] : []),
      ...definitionLines(context, symbol),
    ],
  };
}

function whyInDoubt({ configuration }: KconfigContext, { name }: KconfigSymbol): string {
  return configuration.facts.unknowns?.includes(name)
    ? 'Sysbuild may set it to a value that only the real build can work out.'
    : 'This may change once the errors in this build are mended.';
}

function whyUnknown(
  { isLinux, hasValues, hasFullModel, devicetree }: KconfigContext,
  symbol: KconfigSymbol,
): StoryLine[] {
  if (!isLinux) return [line('Its value depends on the board, and none is known.')];
  if (symbol.isForeign) return [line(`It is not defined for ${devicetree.snapshot.plan.architecture}.`)];
  if (!hasValues) return [];
  return [
    line(`Its value is unknown: it may depend on ${hasFullModel ? 'the toolchain' : 'a line that could not be read'}.`),
  ];
}

function valueLines(context: KconfigContext, symbol: KconfigSymbol): StoryLine[] {
  const { configuration } = context;
  const { range, visibility, reason } = configuration.outcomeOf(symbol);
  const request = configuration.requests.get(symbol);
  const lines = reasonLines(context, symbol, []);
  lines.push(...defaultLines(context, symbol));
  const isShut = symbol.prompt !== undefined && visibility === 0 && reason.kind !== 'unset';
  if (isShut) lines.push(line(`To be set, it needs ${needs(context, context.causesOf(gateOf(symbol)), symbol)}.`));
  if (request && !isGranted(configuration, symbol))
    lines.push(line(`The assignment of ${spellValue(symbol, request.value)} has no effect.`, request.assignment.span));
  if (range) {
    const [low, high] = [range.low, range.high].map((each) => spellNumber(each, baseOf(symbol.type)));
    lines.push(line(`Its range is ${low} to ${high}.`, range.source.span));
  }
  return lines;
}

/** Tells which default applies and why. Where the value is the default's, the reason has named that line already. */
function defaultLines(context: KconfigContext, symbol: KconfigSymbol): StoryLine[] {
  const { configuration } = context;
  const { reason } = configuration.outcomeOf(symbol);
  if (!symbol.type || reason.kind === 'unset' || compatibleIn(symbol) !== undefined) return [];
  if (symbol.choice) {
    if (!('selection' in reason) || !reason.selection.request || symbol.choice.isOptional) return [];
    const { member, default: fallback } = configuration.defaultOf(symbol.choice);
    return member ? [line(`The default of that choice is ${optionName(member)}.`, fallback?.span)] : [];
  }
  const [first, ...later] = symbol.defaults.filter(({ condition }) => configuration.levelOf(condition) > 0);
  const implied = symbol.impliedBy.find((push) => configuration.forceOf(push) > 0);
  const valueOf = ({ value }: Default): string =>
    symbol.isSwitch ? LEVEL_NAMES[configuration.levelOf(value)] : configuration.textOf(value);
  if (reason.kind === 'implied') return [];
  if (implied && reason.kind === 'assigned' && (!first || valueOf(first) === 'n'))
    return [line(`It would be on by default, since ${optionName(implied.by)} implies it.`, implied.span)];
  if (!first) {
    const why = symbol.defaults.length > 0 ? 'none of its defaults applies' : 'it has no default';
    const isTelling = symbol.prompt !== undefined && reason.kind !== 'clamped';
    return isTelling ? [line(`It would ${symbol.isSwitch ? 'be off' : 'have no value'} otherwise: ${why}.`)] : [];
  }
  // What the option needs in any case says nothing about this default.
  const usual = new Set(termsOf(gateOf(symbol), 'and'));
  const terms = termsOf(first.condition, 'and').filter((term) => term !== YES && !usual.has(term));
  const condition = shortened(inWords(context, terms.reduce(and, YES), true, symbol), MOST_CHARACTERS);
  const rival = later.find((each) => valueOf(each) !== valueOf(first));
  const why = [
    ...(terms.length > 0 ? [line(`That applies because of ${condition}.`)] : []),
    ...(rival ? [line(`It comes before ${quoted(rival)}, and the first that applies wins.`, rival.span)] : []),
  ];
  if (reason.kind === 'default' || reason.kind === 'clamped') return deeper(why);
  const value = spellValue(symbol, valueOf(first));
  const source = quoted(first) === `“default ${value}”` ? '' : `, from ${quoted(first)}`;
  return [line(`Its default is ${value}${source}.`, first.span), ...deeper(why)];
}

function quoted({ span }: Default): string {
  return `“${shortened(textOf(span).replace(/\s*\\\s+/g, ' '), MOST_CHARACTERS)}”`;
}

/** `above` holds the symbols whose values this one explains. */
export function reasonLines(
  context: KconfigContext,
  symbol: KconfigSymbol,
  above: readonly KconfigSymbol[],
): StoryLine[] {
  const { reason, value } = context.configuration.outcomeOf(symbol);
  const name = above.length === 0 ? 'It' : optionName(symbol);
  const behind = (each: KconfigSymbol): StoryLine[] =>
    above.length < MOST_LINKS && !above.includes(each) ? deeper(reasonLines(context, each, [...above, symbol])) : [];
  const compatible = compatibleIn(symbol);
  if (compatible !== undefined) return [hardwareLine(context, compatible)];
  const request =
    reason.kind === 'assigned' ? reason.request : reason.kind === 'chosen' ? reason.selection.request : undefined;
  const handed = request && context.devicetree.snapshot.handed.optionAt(request.assignment.span);
  if (handed?.isForced) {
    const source = sourceOfForced(context, symbol);
    const why = source ? deeper(reasonLines(source.context, source.symbol, [...above, symbol])) : [];
    return [
      line(`${name} is set to ${spellValue(symbol, value)} by sysbuild, whatever a fragment says.`, handed.origin),
      ...why,
    ];
  }
  switch (reason.kind) {
    case 'assigned':
      return [line(`${name} is assigned ${spellValue(symbol, value)}.`, reason.request.assignment.span)];
    case 'selected':
    case 'implied':
      return [
        line(`${name} is ${reason.kind} by ${optionName(reason.push.by)}.`, reason.push.span),
        ...behind(reason.push.by),
      ];
    case 'chosen':
    case 'passed-over':
      return [choiceLine(name, symbol, reason.selection)];
    case 'default':
    case 'clamped': {
      const written = reason.default ? quoted(reason.default) : '0';
      const text = `${name} follows ${written}${reason.kind === 'clamped' ? ', kept within its range' : ''}.`;
      const isFollowed = above.length < 2 && reason.default;
      return [line(text, reason.default?.span), ...(isFollowed ? deciders(context, isFollowed).flatMap(behind) : [])];
    }
    case 'unset':
      return [line(`${name} ${whyUnset(context, symbol)}.`)];
  }
}

/** Returns the few symbols that make a default apply: those on its own line, and the devices that it depends on. */
function deciders({ configuration }: KconfigContext, { value, condition, span }: Default): KconfigSymbol[] {
  const words = new Set(textOf(span).match(/\w+/g));
  const symbolsIn = (expression: Expression): KconfigSymbol[] =>
    [...mentionsIn(expression)].filter((each): each is KconfigSymbol => each.kind === 'symbol' && each.isDefined);
  const holding = symbolsIn(condition).filter(
    (each) => (words.has(each.name) || compatibleIn(each) !== undefined) && configuration.levelOf(each) > 0,
  );
  return [...new Set([...symbolsIn(value), ...holding])].slice(0, 3);
}

function hardwareLine(context: KconfigContext, compatible: string): StoryLine {
  const nodes = context.nodesWith([compatible]);
  const node = nodes.find((each) => each.isEnabled) ?? nodes[0];
  if (!node) return line(`The devicetree has no "${compatible}" node.`);
  const place = node.properties.get('status')?.assignment.span ?? node.nameSpans[0];
  return line(`The "${compatible}" node ${node.displayName} is ${node.isEnabled ? 'enabled' : node.status}.`, place);
}

function choiceLine(
  name: string,
  symbol: KconfigSymbol,
  { member, request, default: fallback }: ChosenMember,
): StoryLine {
  const choice = `the choice "${symbol.choice?.prompt ?? symbol.choice?.name ?? ''}"`;
  const place = request?.assignment.span ?? fallback?.span;
  if (member !== symbol)
    return line(`${name} is off, since ${choice} has ${member ? optionName(member) : 'no member on'}.`, place);
  return line(
    `${name} is ${request ? 'picked for' : fallback ? 'the default of' : 'the first member of'} ${choice}.`,
    place,
  );
}

function whyUnset(context: KconfigContext, symbol: KconfigSymbol): string {
  const state = symbol.isSwitch ? 'is off' : 'has no value';
  const causes = context.causesOf(gateOf(symbol));
  if (causes.length > 0) return `${state}: it needs ${needs(context, causes, symbol)}`;
  if (symbol.prompt !== undefined) return `${state}: nothing assigns it, and no default applies`;
  const pushers = [...new Set([...symbol.selectedBy, ...symbol.impliedBy].map(({ by }) => optionName(by)))];
  return pushers.length > 0
    ? `${state}: it would be selected by ${listOf(pushers, 'or', 5)}`
    : `${state}: no default applies`;
}

function definitionLines(context: KconfigContext, symbol: KconfigSymbol): StoryLine[] {
  const { model, configuration } = context;
  const gate = gateOf(symbol);
  const terms = termsOf(gate, 'and').filter((term) => term !== YES && term.kind !== 'choice');
  // A lone dependency that is off has just been named.
  const isTold =
    terms.length === 1 && terms[0]?.kind === 'symbol' && configuration.levelOf(gate) === 0 && !model.isLinux;
  const hasTerms = terms.length > 0 && !isTold && (symbol.prompt !== undefined || symbol.entries.length === 1);
  const condition = inWords(context, terms.reduce(and, YES), true, symbol);
  const selected = model.defined.filter(({ selectedBy }) => selectedBy.some(({ by }) => by === symbol));
  // Boards and SoCs add hundreds of definitions that only give a default.
  const telling = symbol.entries.filter(
    ({ prompt, help, dependencies }) =>
      prompt !== undefined || help !== undefined || configuration.levelOf(dependencies) > 0,
  );
  const entries = (telling.length > 0 ? telling : symbol.entries)
    .filter(
      ({ span }, index, all) =>
        span.source.path !== '' &&
        index === all.findIndex((other) => other.span.source === span.source && other.span.start === span.start),
    )
    .toSorted((a, b) => Number(b.prompt !== undefined) - Number(a.prompt !== undefined));
  return [
    ...(hasTerms ? [line(`It depends on ${shortened(condition, MOST_CHARACTERS)}.`)] : []),
    ...(selected.length > 0 ? [line(`It can select ${listOf(selected.map(optionName), 'and', 8)}.`)] : []),
    ...entries
      .slice(0, MOST_PLACES)
      .map(({ span }, index) => line(index === 0 ? 'It is defined here.' : 'It is also defined here.', span)),
  ];
}
