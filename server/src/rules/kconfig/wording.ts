import { isZero, type Cause } from '../../kconfig/causes';
import { spellExpression } from '../../kconfig/expression';
import { spellAssignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { listOf } from '../../text/phrases';
import type { KconfigContext } from './context';

export const optionName = ({ prefix, name }: KconfigSymbol): string => prefix + name;

const DEVICETREE_NEEDS = new Map<string, (args: readonly string[]) => string>([
  [
    'dt_compat_any_has_prop',
    ([compatible, ...property]) => `an enabled "${compatible}" node with ${property.join(' = ')}`,
  ],
  ['dt_compat_on_bus', ([compatible, bus]) => `an enabled "${compatible}" node on ${bus}`],
  ['dt_chosen_enabled', ([name]) => `${name} in /chosen to name an enabled node`],
  ['dt_alias_enabled', ([name]) => `the alias ${name} to name an enabled node`],
  ['dt_nodelabel_enabled', ([label]) => `an enabled node with the label ${label}`],
]);

/** What follows "it needs": each root cause, and the chain that leads to it. */
export function needs(context: KconfigContext, causes: readonly Cause[]): string {
  if (causes.length === 0) return 'its dependencies to be y, not m';
  // What cannot be changed makes the rest beside the point.
  const fixed = causes.filter((cause) => cause.kind === 'fixed');
  const absent = fixed.find(({ expression }) => isZero(expression));
  const shown = absent ? [absent] : fixed.length > 0 ? fixed.slice(0, 2) : causes;
  const phrases = shown.map((cause) => {
    const through = cause.through.length > 0 ? ` (for ${cause.through.map(optionName).reverse().join(', for ')})` : '';
    return need(context, cause) + through;
  });
  return listOf(phrases, 'and', 5);
}

function need(context: KconfigContext, cause: Cause): string {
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
  const { expression, shouldHold } = cause;
  const call = shouldHold && expression.kind === 'computed' ? expression.text.call : undefined;
  const asked = call && DEVICETREE_NEEDS.get(call.name)?.(call.args);
  if (asked) return asked;
  if (expression.kind !== 'symbol') {
    const text = spellExpression(expression);
    return `${text.length > 120 ? `${text.slice(0, 116)} ...` : text} to be ${shouldHold}`;
  }
  const { reason } = configuration.outcomeOf(expression);
  if (!shouldHold)
    return `${optionName(expression)} to be off (${'push' in reason ? `${optionName(reason.push.by)} turns it on` : 'it cannot be turned off here'})`;
  if (isZero(expression)) return 'a module that this workspace lacks';
  const module = /^ZEPHYR_(\w+)_MODULE$/.exec(expression.name)?.[1];
  if (module) return `the module ${module.toLowerCase()}, which this workspace lacks`;
  if (expression.isForeign) return `${optionName(expression)}, which only other architectures have`;
  if (!expression.isDefined) return `${optionName(expression)}, which nothing in this build defines`;
  const isCapability =
    expression.defaults.length === 0 && expression.selectedBy.every(({ by }) => by.prompt === undefined);
  return `${optionName(expression)}, which ${isCapability && !context.isLinux ? 'this board does not provide' : 'nothing in this build turns on'}`;
}
