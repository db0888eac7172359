// Says what an option needs, in terms of what the user can do or should know.
import { isZero, type Cause } from '../../kconfig/causes';
import { termsOf } from '../../kconfig/expression';
import { spellAssignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { memo } from '../../text/memo';
import { listOf } from '../../text/phrases';
import { inWords, isAboutToolchain, moduleOf, optionName } from './conditions';
import type { KconfigContext } from './context';

export { optionName };

type Fixed = Cause & { kind: 'fixed' };

/** Returns what follows "it needs": each root cause, and the chain that leads to it from `subject`. */
export function needs(context: KconfigContext, causes: readonly Cause[], subject: KconfigSymbol): string {
  if (causes.length === 0) return 'its dependencies to be y, not m';
  // What cannot be changed makes the rest beside the point.
  const fixed = obstaclesAmong(causes);
  const phrases = (fixed.length > 0 ? fixed.slice(0, 2) : causes).map((cause) => {
    const through = cause.through.length > 0 ? ` (for ${cause.through.map(optionName).reverse().join(', for ')})` : '';
    return need(context, cause, subject) + through;
  });
  const unique = [...new Set(phrases)];
  // A clause that starts with "which" needs a comma to end it.
  return unique.length === 2 && /, which [^(]*$/.test(unique[0] ?? '')
    ? unique.join(', and ')
    : listOf(unique, 'and', 5);
}

const isModule = ({ expression, shouldHold }: Fixed): boolean =>
  shouldHold && (isZero(expression) || moduleOf(expression, undefined) !== undefined);
const isChip = ({ expression }: Fixed): boolean =>
  expression.kind === 'symbol' && /^(SOC|BOARD)_/.test(expression.name);

/** Returns the name of the absent module that is at the root of these causes, if one is. */
export function absentModuleAmong(causes: readonly Cause[], subject: KconfigSymbol): string | undefined {
  const cause = obstaclesAmong(causes).find(isModule);
  return cause && moduleOf(cause.expression, cause.through.at(-1) ?? subject);
}

/** Returns the causes that are out of the user's hands. An absent module explains all others but the wrong chip. */
function obstaclesAmong(causes: readonly Cause[]): Fixed[] {
  const fixed = causes.flatMap((cause) => (cause.kind === 'fixed' ? rootsOf(cause) : []));
  const absent = fixed.find(isModule);
  return absent ? [absent, ...fixed.filter(isChip)] : fixed;
}

/** Looks behind a lone alternative, and behind a hidden option that only stands for a module or the toolchain. */
function rootsOf(cause: Fixed): Fixed[] {
  const ways = waysOf(cause);
  const [first = []] = ways;
  if (cause.expression.kind !== 'symbol') return ways.length === 1 ? first : [cause];
  const isOutside = (each: Fixed): boolean => isModule(each) || isAboutToolchain(each.expression);
  return ways.length > 0 && ways.every((way) => way.some(isOutside)) && !isChip(cause)
    ? first.filter(isOutside)
    : [cause];
}

const knownWays = new WeakMap<Cause, Fixed[][]>();

/** Returns the obstacles on each way. A module that is there has each entry twice, and the copy under `if 0` is no way. */
function waysOf(cause: Fixed): Fixed[][] {
  return memo(knownWays, cause, () => {
    const all = cause.ways ?? [];
    const live = all.filter((way) => !way.some((each) => each.kind === 'fixed' && isZero(each.expression)));
    return (live.length > 0 ? live : all.slice(0, 1)).map(obstaclesAmong).filter((way) => way.length > 0);
  });
}

function need(context: KconfigContext, cause: Cause, subject: KconfigSymbol): string {
  const { configuration, devicetree } = context;
  if (cause.kind === 'setting') {
    const contrary = configuration.requests.get(cause.symbol)?.assignment;
    const where = contrary ? ` (${devicetree.snapshot.describe(contrary.span)} sets it otherwise)` : '';
    return spellAssignment(cause.symbol, cause.value) + where;
  }
  if (cause.kind === 'hardware') {
    const nodes = context.nodesWith(cause.compatibles);
    const compatibles = listOf(
      (nodes[0] ? cause.compatibles.filter((each) => nodes[0]?.compatibles.includes(each)) : cause.compatibles).map(
        (each) => `"${each}"`,
      ),
      'or',
      4,
    );
    const names = listOf(
      nodes.map((node) => node.displayName),
      'and',
      4,
    );
    const wanted = compatibles.includes(' or ') ? `node of ${compatibles}` : `${compatibles} node`;
    return `an enabled ${wanted} (${nodes.length === 0 ? 'the devicetree has none' : `${names} ${nodes.length > 1 ? 'are' : 'is'} disabled`})`;
  }
  return obstacle(context, cause, subject);
}

function obstacle(context: KconfigContext, cause: Fixed, subject: KconfigSymbol): string {
  const { expression, shouldHold, through } = cause;
  const owner = through.at(-1) ?? subject;
  if (isModule(cause)) return absentModule(context, moduleOf(expression, owner));
  if (expression.kind !== 'symbol') {
    const alternatives = alternativesIn(cause);
    if (alternatives.length === 0) return inWords(context, expression, shouldHold, owner);
    const options = alternatives.flatMap((each) =>
      each.expression.kind === 'symbol' && each.shouldHold && !isModule(each) ? each.expression : [],
    );
    if (options.length === alternatives.length) return unavailable(context, [...new Set(options)]);
    return listOf([...new Set(alternatives.map((each) => obstacle(context, each, subject)))], 'or', 3);
  }
  if (shouldHold) return selectedOnlyIf(context, expression) ?? unavailable(context, [expression]);
  const { reason } = context.configuration.outcomeOf(expression);
  return `${optionName(expression)} to be off (${'push' in reason ? `${optionName(reason.push.by)} turns it on` : 'it cannot be turned off here'})`;
}

/** Returns the first obstacle on each way. */
function alternativesIn(cause: Fixed): Fixed[] {
  return waysOf(cause).flatMap(([first]) => {
    const inner = first && first.expression.kind !== 'symbol' ? alternativesIn(first) : [];
    return inner.length > 0 ? inner : (first ?? []);
  });
}

/** Describes an option that something which is on would select, but for the condition on that line. */
function selectedOnlyIf(context: KconfigContext, symbol: KconfigSymbol): string | undefined {
  const { configuration, isLinux } = context;
  const push = isLinux ? undefined : symbol.selectedBy.find(({ by }) => configuration.levelOf(by) > 0);
  const unmet = push ? termsOf(push.condition, 'and').filter((term) => configuration.levelOf(term) === 0) : [];
  if (!push || unmet.length === 0 || unmet.some(isZero)) return undefined;
  const conditions = unmet.map((term) => inWords(context, term, true, push.by));
  return `${optionName(symbol)}, for which ${optionName(push.by)} needs ${listOf(conditions, 'and', 4)}`;
}

function absentModule({ devicetree }: KconfigContext, name: string | undefined): string {
  if (name === undefined) return 'a module that this workspace lacks';
  const plain = (each: string): string => each.toLowerCase().replace(/^hal_|[^a-z\d]/g, '');
  const project = devicetree.snapshot.plan.absentProjects.find((each) => plain(each) === plain(name));
  return project === undefined
    ? `the module ${name}, which this workspace lacks`
    : `the module ${project}, which "west update ${project}" fetches`;
}

/** Describes options with no prompt, of which any one would do. */
function unavailable({ isLinux }: KconfigContext, options: readonly KconfigSymbol[]): string {
  const names = listOf(options.map(optionName), 'or', 4);
  if (options.every(({ isForeign }) => isForeign)) return `${names}, which only other architectures have`;
  const isOfBoard = ({ name, isDefined, defaults, selectedBy }: KconfigSymbol): boolean =>
    /^(SOC|BOARD)_/.test(name) ||
    (isDefined && defaults.length === 0 && selectedBy.every(({ by }) => by.prompt === undefined));
  if (!isLinux && options.every(isOfBoard)) return `${names}, which this board does not provide`;
  return `${names}, which nothing in this build ${options.some(({ isDefined }) => isDefined) ? 'turns on' : 'defines'}`;
}
