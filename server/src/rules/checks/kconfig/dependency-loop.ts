import { loopsFrom } from '../../../kconfig/loops';
import type { KconfigSymbol, Model } from '../../../kconfig/model';
import { memo } from '../../../text/memo';
import { listOf } from '../../../text/phrases';
import type { KconfigRule } from '../../rule';

const known = new WeakMap<Model, KconfigSymbol[]>();

export const dependencyLoop: KconfigRule = {
  code: 'dependency-loop',
  explanation: 'Symbols depend on each other in a circle, through `depends on`, `select`, `imply`, defaults or ranges.',
  *check({ model, configuration, devicetree, hasOwnKconfig }) {
    if (!hasOwnKconfig) return;
    // A loop that vendors' files make by themselves would stop every build.
    const isUsers = ({ entries, selectedBy, impliedBy }: KconfigSymbol): boolean =>
      [entries, selectedBy, impliedBy].some((list) => list.some(({ span }) => devicetree.isUsers(span)));
    const suspects = memo(known, model, () => loopsFrom(model.defined.filter(isUsers)).flat().filter(isUsers));
    for (const loop of loopsFrom(suspects, (condition) => configuration.isVoid(condition))) {
      const pushes = loop
        .flatMap(({ selectedBy, impliedBy }) => [...selectedBy, ...impliedBy])
        .filter(({ by }) => loop.includes(by));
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
