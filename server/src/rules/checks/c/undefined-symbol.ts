/** Reports a `CONFIG_` name in C that is misspelt, lacks its prefix or has no value. */
import { CAPITALS, KEYWORD, type Mention } from '../../../c/mentions';
import { gateOf } from '../../../kconfig/causes';
import type { KconfigSymbol } from '../../../kconfig/model';
import type { Token } from '../../../preprocessor/lexer';
import { sureFix } from '../../../text/edit';
import { didYouMean } from '../../../text/phrases';
import { respellings } from '../../fixes/spelling';
import type { KconfigContext } from '../../kconfig/context';
import { botchedNames, symbolsMeantBy } from '../../kconfig/misspellings';
import { findRemedy } from '../../kconfig/remedy';
import { needs, optionName } from '../../kconfig/wording';
import { related, type Finding } from '../../rule';
import type { CContext, CRule } from './context';

const PREFIX = 'CONFIG_';
/** These macros hand all their arguments to the compiler, whatever the options. */
const KEEPS_ARGUMENTS =
  /^(MIN|MAX|CLAMP|BIT|BUILD_ASSERT|K_([MUN]SEC|SECONDS|MINUTES|HOURS|PRIO_(COOP|PREEMPT)|(THREAD(_STACK)?|MSGQ|SEM|HEAP|MEM_SLAB)_DEFINE))$/;
/** Other boards, SoCs, shields and modules define these, and their names are often one letter apart. */
const DEFINED_ELSEWHERE = /^(BOARD|SOC|SHIELD|DT_HAS)_|^ZEPHYR_\w+_MODULE$/;
/** Each search goes through every symbol, and so many unknown names are no slips. */
const MOST_UNKNOWN = 50;

/** A `test` is a condition, where an undefined name is 0. An `argument` may be dropped or tested by its macro. */
type Role = 'operand' | 'argument' | 'test';

export const undefinedSymbol: CRule = {
  code: 'undefined-symbol',
  explanation:
    'The code uses a `CONFIG_` name that is misspelt, lacks its prefix, or has no value in this build. It is an error where the compiler surely stops, and a warning in a condition.',
  *check(context) {
    const { unit, kconfig } = context;
    if (!kconfig?.hasFullModel) return;
    const uses = [
      ...unit.testedNames.map((token) => ({ token, mention: undefined })),
      ...unit.mentions().all.flatMap((mention) => (mention.isCall ? [] : { token: mention.token, mention })),
    ];
    const unknown = new Set<string>();
    for (const { token, mention } of uses) {
      const { text } = token;
      const hasPrefix = text.startsWith(PREFIX);
      const symbol = kconfig.model.symbols.get(hasPrefix ? text.slice(PREFIX.length) : text);
      if (hasPrefix ? symbol?.isDefined && (!mention || unit.isDefined(text) !== false) : !symbol?.isDefined) continue;
      if (unit.definitions.isInDoubt(text) || text === PREFIX) continue;
      if (!symbol?.isDefined && unknown.add(text).size > MOST_UNKNOWN) continue;
      const role = mention ? roleOf(context, mention) : 'test';
      const finding = !symbol?.isDefined
        ? misspelt(context, kconfig, token, role)
        : hasPrefix
          ? role === 'operand' && withoutValue(context, kconfig, token, symbol)
          : withoutPrefix(context, kconfig, token, symbol, role);
      if (!finding || context.mayDefine(text) || !context.trustsOptions()) continue;
      const isSure = finding.severity === 'error' && context.seesAllMacros();
      const places = context.placesOf(token);
      yield { ...finding, severity: isSure ? 'error' : 'warning', places, mistake: `${text} ${role}` };
    }
  },
};

type Problem = Omit<Finding, 'places'> | undefined;

function roleOf(context: CContext, { callees }: Mention): Role {
  if (callees.at(-1) === 'IS_ENABLED') return 'test';
  const { unit } = context;
  const isLogged = unit.isDefined('CONFIG_LOG') && unit.isDefined('CONFIG_LOG_MODE_MINIMAL') === false;
  const keeps = (callee: string): boolean =>
    callee === '' ||
    KEYWORD.test(callee) ||
    KEEPS_ARGUMENTS.test(callee) ||
    (isLogged === true && /^LOG_(ERR|WRN|INF|MODULE_(REGISTER|DECLARE))$/.test(callee)) ||
    !(CAPITALS.test(callee) || /^(_|assert$)/.test(callee) || context.mayBeMacro(callee));
  return callees.every(keeps) ? 'operand' : 'argument';
}

function isOwn({ devicetree }: KconfigContext, { entries }: KconfigSymbol): boolean {
  return entries.every(({ span }) => devicetree.isUsers(span));
}

function misspelt(context: CContext, kconfig: KconfigContext, token: Token, role: Role): Problem {
  const { model } = kconfig;
  const { text } = token;
  const name = text.slice(PREFIX.length);
  // A name that a Kconfig file mentions is real, and is defined for another board or SDK.
  const isReal = DEFINED_ELSEWHERE.test(name) || model.symbols.has(name);
  const meant = isReal ? undefined : symbolsMeantBy(model, name);
  const isLikely = (each: string): boolean => {
    const symbol = model.symbols.get(each);
    if (meant?.addsWords) return role === 'operand' && !context.unit.definitions.hasUnseenHeader;
    if (role === 'operand' || (symbol && isOwn(kconfig, symbol))) return true;
    return meant?.isSure === true && context.unit.isDefined(PREFIX + each) === true;
  };
  const nearest = meant?.names.filter(isLikely) ?? [];
  if (nearest.length === 0 && (role !== 'operand' || context.unit.definitions.hasUnseenHeader)) return undefined;
  // A vendor's HAL, which Zephyr's headers include, may have `CONFIG_` macros of its own. None is named like the user's.
  const family = name.replace(/_.*/, '_');
  const isOfKconfig =
    isReal ||
    (nearest.length > 0 && !meant?.addsWords) ||
    family === 'APP_' ||
    model.defined.some((each) => each.name.startsWith(family) && isOwn(kconfig, each));
  const spellings = nearest.map((each) => PREFIX + each);
  const span = context.spelled([token]);
  return {
    severity: role === 'operand' && isOfKconfig ? 'error' : 'warning',
    message: `${text} is not defined${role === 'test' ? ', so it always counts as off' : ' by any Kconfig file of this build'}.${didYouMean(spellings)}`,
    fixes: () => (span ? respellings(span, spellings, meant?.isSure) : []),
  };
}

function withoutValue(context: CContext, kconfig: KconfigContext, token: Token, symbol: KconfigSymbol): Problem {
  if (botchedNames(kconfig).has(symbol.name)) return undefined;
  const { mainFragment: fragment } = kconfig;
  const name = optionName(symbol);
  const causes = kconfig.causesOf(symbol.dependencies ?? gateOf(symbol));
  const cure = causes.length > 0 ? `It needs ${needs(kconfig, causes, symbol)}.` : 'Give it a default, or set it.';
  const span = context.spelled([token]);
  return {
    severity: 'error',
    message: symbol.isSwitch
      ? `${name} is off, so C has no macro of that name. Write IS_ENABLED(${name}), which is then 0.`
      : `${name} has no value in this build, so C has no macro of that name. ${cure}`,
    related: related(symbol.entries[0]?.span, 'The option is defined here'),
    fixes: () =>
      symbol.isSwitch
        ? [span && sureFix(`Change to IS_ENABLED(${name})`, { span, text: `IS_ENABLED(${name})` })]
        : [fragment && causes.length > 0 ? findRemedy(kconfig, { symbol }, { fragment }) : undefined],
  };
}

/** Libraries have macros such as `DEBUG` of their own, so a vendor's option counts only if the user has set it. */
function withoutPrefix(
  context: CContext,
  kconfig: KconfigContext,
  token: Token,
  symbol: KconfigSymbol,
  role: Role,
): Problem {
  const { text } = token;
  const request = kconfig.configuration.requests.get(symbol)?.assignment.span;
  const isSet = request !== undefined && kconfig.devicetree.isUsers(request);
  const isLikely = isOwn(kconfig, symbol)
    ? role !== 'argument'
    : isSet && role === 'test' && !context.unit.definitions.hasUnseenHeader;
  if (!isLikely || !text.includes('_') || (role === 'operand' && context.unit.definitions.hasUnseenHeader)) return;
  const span = context.spelled([token]);
  return {
    severity: role === 'operand' && text.startsWith('APP_') ? 'error' : 'warning',
    message: `${text} is not defined${role === 'test' ? ', so it always counts as off' : ''}. In C, the option is ${PREFIX}${text}.`,
    related: related(symbol.entries[0]?.span, 'The option is defined here'),
    fixes: () => (span ? respellings(span, [PREFIX + text]) : []),
  };
}
