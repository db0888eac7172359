/** The lines of a symbol's story that lead from sysbuild to an image, or back. */
import type { Sysbuild } from '../../build/sysbuild';
import { controlFor, effectsOf } from '../../build/sysbuild-controls';
import type { KconfigSymbol } from '../../kconfig/model';
import type { KconfigContext } from '../../rules/kconfig/context';
import { listOf } from '../../text/phrases';
import { kconfigContextOf } from '../kconfig-context';
import { line, type StoryLine } from './story';

const MOST_OPTIONS = 6;

export function ownContextOf({ own }: Sysbuild): KconfigContext | undefined {
  return own && kconfigContextOf(own);
}

/** The option of sysbuild's that a forced value goes back to. */
export function sourceOfForced(
  { devicetree: { snapshot } }: KconfigContext,
  symbol: KconfigSymbol,
): { readonly context: KconfigContext; readonly symbol: KconfigSymbol } | undefined {
  const { sysbuild } = snapshot.handed;
  const context = sysbuild && ownContextOf(sysbuild);
  const changed = sysbuild && controlFor(sysbuild, snapshot.plan.sysbuild?.image ?? '', symbol)?.symbol;
  if (!context || !changed) return undefined;
  // Picking another member changed it, so the member that is picked now is the reason.
  const chosen = changed.choice && context.configuration.selectionOf(changed.choice).member;
  return { context, symbol: chosen ?? changed };
}

export function effectLines(sysbuild: Sysbuild, symbol: KconfigSymbol): StoryLine[] {
  return Array.from(effectsOf(sysbuild, symbol), ([image, lines]) => {
    const telling = lines.toSorted((a, b) => Number(a.endsWith('=n')) - Number(b.endsWith('=n')));
    const origin = sysbuild.image(image)?.forced.find((each) => each.line === telling[0])?.origin;
    return lines.length > 0
      ? line(`In the image ${image}, it gives ${listOf(telling, 'and', MOST_OPTIONS)}.`, origin)
      : line(`It adds the image ${image}.`);
  });
}
