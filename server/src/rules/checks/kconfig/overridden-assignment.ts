import { askedValue } from '../../../kconfig/fragment';
import type { Choice, KconfigSymbol } from '../../../kconfig/model';
import { possibleFix, remove } from '../../../text/edit';
import { lineOf, textOf } from '../../../text/source';
import type { KconfigContext, Setting } from '../../kconfig/context';
import { forcedAgainst, throughSysbuild } from '../../kconfig/forced';
import { related, type Finding, type KconfigRule } from '../../rule';

export const overriddenAssignment: KconfigRule = {
  code: 'overridden-assignment',
  explanation:
    "A later line of the same file gives the symbol another value, or picks another member of its choice. A later file's doing so is not reported. " +
    'Or sysbuild forces another value on the image: the message then names the `SB_CONFIG_` option to set instead.',
  scope: 'options',
  holdsInAnySdk: true,
  *check(context) {
    yield* overriddenBySysbuild(context);
    const later = new Map<KconfigSymbol | Choice, Setting>();
    for (const setting of context.settings().toReversed()) {
      const { symbol, assignment, fragment } = setting;
      const value = askedValue(symbol, assignment);
      if (value === undefined) continue;
      const keys = symbol.choice && value === 'y' ? [symbol, symbol.choice] : [symbol];
      const rivals = keys.flatMap((key) => later.get(key) ?? []).filter((other) => other.fragment === fragment);
      const winner = rivals.find(
        (other) => other.symbol !== symbol || askedValue(symbol, other.assignment) !== value,
      )?.assignment;
      for (const key of keys) if (later.get(key)?.fragment !== fragment) later.set(key, setting);
      if (!winner) continue;
      yield {
        severity: 'warning',
        message: `This has no effect: line ${lineOf(winner.span)} has ${textOf(winner.span)}${winner.name === symbol.name ? '' : ', from the same choice'}.`,
        places: [assignment.span],
        related: related(winner.span, 'This line wins'),
        fixes: () => [possibleFix('Remove this line', remove(assignment.span))],
      };
    }
  },
};

function* overriddenBySysbuild(context: KconfigContext): Generator<Finding, void> {
  const { configuration, devicetree } = context;
  const { plan, handed } = devicetree.snapshot;
  for (const { symbol, assignment, fragment } of plan.sysbuild ? context.settings() : []) {
    const value = askedValue(symbol, assignment);
    const winner = value === undefined ? undefined : forcedAgainst(context, symbol, value);
    const { role } = plan.fragments[configuration.fragments.indexOf(fragment)] ?? {};
    // A board's defaults are there to be overridden.
    if (!winner || value === undefined || role === 'board' || handed.optionAt(assignment.span)?.isForced) continue;
    if (role !== undefined && !devicetree.isUsers(assignment.span)) continue;
    const instead = throughSysbuild(context, symbol, value);
    const removal = remove(assignment.span);
    yield {
      severity: 'warning',
      message: `This has no effect: sysbuild sets ${textOf(winner.span)}.${instead ? ` ${instead.advice} instead.` : ''}`,
      places: [assignment.span],
      related: related(handed.optionAt(winner.span)?.origin, 'Sysbuild sets it here'),
      fixes: () => [
        instead && possibleFix(`Set ${instead.line} for sysbuild instead`, removal, ...instead.edits),
        possibleFix('Remove this line', removal),
      ],
    };
  }
}
