import type { Cause } from '../../kconfig/causes';
import { spellExpression } from '../../kconfig/expression';
import { spellAssignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { listOf } from '../../text/phrases';
import type { KconfigContext } from './context';

export const optionName = ({ name }: KconfigSymbol): string => `CONFIG_${name}`;

/** What follows "it needs": each root cause, and the chain that leads to it. */
export function needs(context: KconfigContext, causes: readonly Cause[]): string {
  // What cannot be changed makes the rest beside the point.
  const fixed = causes.filter((cause) => cause.kind === 'fixed');
  const shown = fixed.length > 0 ? fixed.slice(0, 2) : causes;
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
    return `an enabled ${compatibles} node (${nodes.length === 0 ? 'the devicetree has none' : `${names} ${nodes.length > 1 ? 'are' : 'is'} disabled`})`;
  }
  const { expression, shouldHold } = cause;
  if (expression.kind !== 'symbol') {
    const text = spellExpression(expression);
    return `${text.length > 120 ? `${text.slice(0, 116)} ...` : text} to be ${shouldHold}`;
  }
  const { reason } = configuration.outcomeOf(expression);
  if (!shouldHold)
    return `${optionName(expression)} to be off (${'push' in reason ? `${optionName(reason.push.by)} turns it on` : 'it cannot be turned off here'})`;
  const module = /^ZEPHYR_(\w+)_MODULE$/.exec(expression.name)?.[1];
  if (module) return `the module ${module.toLowerCase()}, which this workspace lacks`;
  return `${optionName(expression)}, which ${expression.isDefined ? 'this board does not provide' : 'nothing in this build defines'}`;
}
