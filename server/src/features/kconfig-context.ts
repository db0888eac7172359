/** Gives features the view of a build's Kconfig that the rules have. */
import type { Build } from '../build/build';
import { Context } from '../rules/context';
import { KconfigContext } from '../rules/kconfig/context';

/** Returns undefined until the build's Kconfig has been read. */
export function kconfigContextOf(build: Build): KconfigContext | undefined {
  const configuration = build.kconfig.current();
  return configuration && new KconfigContext(new Context(build.current()), configuration);
}
