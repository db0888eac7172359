import { askedValue } from '../../../kconfig/fragment';
import type { Choice, KconfigSymbol } from '../../../kconfig/model';
import { possibleFix, remove } from '../../../text/edit';
import { lineOf, textOf } from '../../../text/source';
import type { Setting } from '../../kconfig/context';
import { related, type KconfigRule } from '../../rule';

export const overriddenAssignment: KconfigRule = {
  code: 'overridden-assignment',
  explanation:
    "A later line of the same file gives the symbol another value, or picks another member of its choice. A later file's doing so is not reported.",
  *check(context) {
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
