/** Reports code that uses a function, or a format, which this build's options leave out. */
import { callAt } from '../../../c/calls';
import { FIRST_SIZES, floatOptionFor, isPrinter, USUAL_WAYS } from '../../../c/known-options';
import { Library, type Absence } from '../../../c/library';
import { CAPITALS, type Mention } from '../../../c/mentions';
import { gateOf } from '../../../kconfig/causes';
import type { KconfigSymbol } from '../../../kconfig/model';
import type { Fix } from '../../../text/edit';
import { memo } from '../../../text/memo';
import { listOf } from '../../../text/phrases';
import type { KconfigContext } from '../../kconfig/context';
import { botchedNames } from '../../kconfig/misspellings';
import { findRemedy } from '../../kconfig/remedy';
import { needs, optionName } from '../../kconfig/wording';
import { onlyWith, OtherBuilds } from '../../other-builds';
import { related, type Finding } from '../../rule';
import type { CContext, CRule } from './context';

const FLOAT_FORMAT = /%[-+ #0]*[\d*]*(\.[\d*]*)?[lL]?[fFeEgG]/;

export const missingOption: CRule = {
  code: 'missing-option',
  explanation:
    "The code calls a function of Zephyr's that this build does not compile, or prints floating point with no support for it. " +
    'It is an error where the call is sure to reach the linker. The fix edits `prj.conf`.',
  *check(context) {
    const { kconfig, unit } = context;
    if (!kconfig?.hasFullModel) return;
    const calls = unit.mentions().all.filter(({ isCall, isGuarded }) => isCall && !isGuarded);
    yield* absentFunctions(context, kconfig, calls);
    yield* floatFormats(context, kconfig, calls);
  },
};

function* absentFunctions(context: CContext, kconfig: KconfigContext, calls: Mention[]): Generator<Finding, void> {
  const library = Library.of(context.build, kconfig.configuration);
  const byName = new Map<string, Mention[]>();
  for (const call of calls) if (!CAPITALS.test(call.token.text)) memo(byName, call.token.text, () => []).push(call);
  const findings: Finding[] = [];
  for (const [name, mentions] of byName) {
    const absence = library.absenceOf(name, context.headers());
    if (!absence || context.unit.definitions.isInDoubt(name) || !context.trustsOptions()) continue;
    const { sure, likely } = context.reach();
    const call = mentions.find((each) => sure.has(each)) ?? mentions.find((each) => likely.has(each));
    const options = optionsToSet(kconfig, absence);
    if (!call || options.length === 0 || isBotched(kconfig, options)) continue;
    if ([name, absence.symbol].some((each) => context.ownCode.mayImplement(each))) continue;
    const elsewhere = fileThatSets(kconfig, options);
    const isSure = sure.has(call) && context.seesAllMacros();
    findings.push({
      severity: isSure ? 'error' : elsewhere === undefined ? 'warning' : 'info',
      message: `${name} is not part of this build, so the linker ${isSure ? 'stops' : 'will stop if this call is kept'}: undefined reference to ${absence.symbol}. ${advice(kconfig, options)}${onlyWith(elsewhere)}`,
      places: context.placesOf(call.token),
      // All the functions of one option are one mistake.
      mistake: options[0]?.name,
      related: related(absence.definition, 'The function is defined here'),
      fixes: () => remedies(kconfig, options),
    });
  }
  yield* findings.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
}

function* floatFormats(context: CContext, kconfig: KconfigContext, calls: Mention[]): Generator<Finding, void> {
  for (const mention of calls) {
    const { text: printer } = mention.token;
    const args = isPrinter(printer) ? (callAt(mention.tokens, mention.index)?.args ?? []) : [];
    const format = args.find(({ tokens }) => tokens.some(({ kind }) => kind === 'string'));
    const token = format?.tokens.find(
      ({ kind, text }) => kind === 'string' && FLOAT_FORMAT.test(text.replaceAll('%%', '')),
    );
    const name = token && format !== args.at(-1) ? floatOptionFor(printer, kconfig.configuration) : undefined;
    const option = name === undefined ? undefined : kconfig.model.find(name);
    if (!token || !option || context.unit.definitions.isInDoubt(printer) || isBotched(kconfig, [option])) continue;
    if (!context.trustsOptions() || !context.reach().likely.has(mention)) continue;
    const elsewhere = fileThatSets(kconfig, [option]);
    yield {
      severity: elsewhere === undefined ? 'warning' : 'info',
      message: `${printer} cannot format floating point in this build, so ${FLOAT_FORMAT.exec(token.text.replaceAll('%%', ''))?.[0]} prints no number. ${advice(kconfig, [option])}${onlyWith(elsewhere)}`,
      places: context.placesOf(token),
      mistake: option.name,
      fixes: () => remedies(kconfig, [option]),
    };
  }
}

/** An option with no prompt cannot be set, so those that select it stand in for it. */
export function optionsToSet({ model, configuration }: KconfigContext, { options }: Absence): KconfigSymbol[] {
  const found = (names: readonly string[]): KconfigSymbol[] => names.flatMap((name) => model.find(name) ?? []);
  const all = found(options);
  const usual = found(all.flatMap(({ name }) => USUAL_WAYS.get(name) ?? [])).filter(
    (each) => configuration.outcomeOf(each).level === 0,
  );
  const settable = (symbol: KconfigSymbol): KconfigSymbol[] => {
    const selectors = symbol.selectedBy.map(({ by }) => by).filter(({ prompt }) => prompt !== undefined);
    return symbol.prompt === undefined && selectors.length > 0 ? selectors : [symbol];
  };
  return usual.length > 0 ? usual : [...new Set(all.flatMap(settable))];
}

/** A line that was meant to set the option has its own error. */
function isBotched(kconfig: KconfigContext, options: readonly KconfigSymbol[]): boolean {
  const names = botchedNames(kconfig);
  return options.some(({ name }) => names.has(name));
}

function fileThatSets({ devicetree }: KconfigContext, options: readonly KconfigSymbol[]): string | undefined {
  const others = new OtherBuilds(devicetree.snapshot);
  return options.map(({ name }) => others.fileThatSets([name])).find(Boolean);
}

function advice(kconfig: KconfigContext, options: readonly KconfigSymbol[]): string {
  const [only] = options.length === 1 ? options : [];
  const causes = only ? kconfig.causesOf(gateOf(only)) : [];
  const needed = only && causes.length > 0 ? `, which needs ${needs(kconfig, causes, only)}` : '';
  const settings = options.map((each) => `${optionName(each)}${each.isSwitch ? '=y' : ' above 0'}`);
  return `It needs ${listOf(settings, 'or', 3)}${needed}.`;
}

/** A fix is applied unseen only where there is no other way. */
export function remedies(kconfig: KconfigContext, options: readonly KconfigSymbol[]): Fix[] {
  const { mainFragment: fragment } = kconfig;
  const fixes = options.slice(0, 3).flatMap((symbol) => {
    const value = symbol.isSwitch ? 'y' : FIRST_SIZES.get(symbol.name);
    return (fragment && value !== undefined && findRemedy(kconfig, { symbol, value }, { fragment })) || [];
  });
  return fixes.map((fix) => ({ ...fix, isPreferred: fix.isPreferred && fixes.length === 1 }));
}
