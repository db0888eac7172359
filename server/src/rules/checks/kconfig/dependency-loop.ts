import { KCONFIG_LIMITS } from '../../../kconfig/limits';
import { DependencyGraph } from '../../../kconfig/loops';
import type { KconfigSymbol, Model } from '../../../kconfig/model';
import { memo } from '../../../text/memo';
import { listOf } from '../../../text/phrases';
import type { KconfigRule } from '../../rule';

const known = new WeakMap<Model, { suspects: KconfigSymbol[]; farEnd: KconfigSymbol | undefined }>();

export const dependencyLoop: KconfigRule = {
  code: 'dependency-loop',
  explanation:
    'Symbols depend on each other in a circle, through `depends on`, `select`, `imply`, defaults or ranges. ' +
    'A chain that is too long to follow is a warning.',
  scope: 'options',
  *check({ model, configuration, devicetree, hasOwnKconfig }) {
    if (!hasOwnKconfig) return;
    // A loop that vendors' files make by themselves would stop every build.
    const isUsers = ({ entries, selectedBy, impliedBy }: KconfigSymbol): boolean =>
      [entries, selectedBy, impliedBy].some((list) => list.some(({ span }) => devicetree.isUsers(span)));
    const { suspects, farEnd } = memo(known, model, () => {
      const graph = new DependencyGraph(model.defined.filter(isUsers));
      return { suspects: graph.loops().flat().filter(isUsers), farEnd: graph.endOfLongChain(KCONFIG_LIMITS.chain) };
    });
    if (farEnd)
      yield {
        severity: 'warning',
        message: `${farEnd.name} rests on a chain of more than ${KCONFIG_LIMITS.chain} symbols, so its value may not be worked out.`,
        places: [...farEnd.entries, ...farEnd.selectedBy, ...farEnd.impliedBy].map(({ span }) => span),
      };
    for (const loop of new DependencyGraph(suspects, (condition) => configuration.isVoid(condition)).loops()) {
      const members = new Set(loop);
      const pushes = loop
        .flatMap(({ selectedBy, impliedBy }) => [...selectedBy, ...impliedBy])
        .filter(({ by }) => members.has(by));
      const names = listOf(
        loop.map(({ name }) => name),
        'and',
        8,
      );
      const advice = pushes.length > 0 ? ' A symbol that is selected depends on the one that selects it.' : '';
      yield {
        severity: 'error',
        message:
          (loop.length > 1 ? `${names} depend on each other in a circle.` : `${names} depends on itself.`) + advice,
        places: [...loop.flatMap(({ entries }) => entries), ...pushes]
          .map(({ span }) => span)
          .filter((span) => devicetree.isUsers(span)),
      };
    }
  },
};
