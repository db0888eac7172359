import type { Choice } from '../build/choice';
import { isCompiled } from '../c/compiled-files';
import type { Unit } from '../c/unit';
import { HEADER } from '../c/units';
import { lazy } from '../text/memo';
import { C_RULES } from './checks/c/all';
import { CContext } from './checks/c/context';
import { Context } from './context';
import type { Diagnostic } from './diagnose';
import { KconfigContext } from './kconfig/context';

/** Says nothing unless the board is certain, all of its devicetree is known, and the file is sure to be compiled. */
export function diagnoseC({ build, withoutBoard }: Choice, unit: Unit): Diagnostic[] {
  const snapshot = build.current();
  const { application, unread } = snapshot.plan;
  const devicetree = new Context(snapshot);
  const isBroken = snapshot.looseEnds > 0 || snapshot.layers.some(({ problems }) => problems.length > 0);
  if (withoutBoard || !snapshot.isFitForKconfig || !devicetree.hasFullZephyrTree || isBroken) return [];
  if (application === undefined || unread.some((each) => each.mayChangeDevicetree)) return [];
  const file = unit.source.path;
  if (HEADER.test(file) || !isCompiled(build, file)) return [];

  const { configuration } = unit.setup;
  const kconfig = configuration && unread.length === 0 ? new KconfigContext(devicetree, configuration) : undefined;
  const context = new CContext(unit, devicetree, kconfig);
  const found = new Map<string, Diagnostic>();
  for (const rule of C_RULES) {
    for (const { places, node, related = [], fixes, severity, message } of rule.check(context)) {
      const span = places.find((place) => place !== undefined);
      // A node that is off is one mistake, however often the code takes its device.
      const key = `${rule.code} ${node?.path ?? span?.start} ${rule.code === 'missing-property' ? message : ''}`;
      if (!span || found.has(key)) continue;
      found.set(key, {
        code: rule.code,
        severity,
        message,
        span,
        node: node?.path,
        related: related.filter((each) => each.span.source.path !== ''),
        fixes: lazy(() =>
          (fixes?.() ?? []).flatMap((fix) =>
            fix?.edits.every((edit) => devicetree.isUsers(edit.span) && edit.span.macro === undefined) ? fix : [],
          ),
        ),
      });
    }
  }
  return [...found.values()].sort((a, b) => a.span.start - b.span.start);
}
