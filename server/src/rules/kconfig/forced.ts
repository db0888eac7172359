/** Words and fixes for an option that sysbuild forces, which no fragment of the image can change. */
import path from 'node:path';
import { controlFor, type Control } from '../../build/sysbuild-controls';
import { readFragment, spellAssignment, type Assignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import type { Edit } from '../../text/edit';
import type { KconfigContext } from './context';
import { editsFor } from './fragment-edits';

/** The line of sysbuild's that keeps a symbol from having a value: for the symbol itself, or for a rival in its choice. */
export function forcedAgainst(context: KconfigContext, symbol: KconfigSymbol, value: string): Assignment | undefined {
  const { requests, picks } = context.configuration;
  const pick = value === 'y' && symbol.choice ? picks.get(symbol.choice) : undefined;
  const own = requests.get(symbol);
  const against = [own?.value === value ? undefined : own, pick && pick !== symbol ? requests.get(pick) : undefined];
  const { handed } = context.devicetree.snapshot;
  return against.find((each) => each && handed.optionAt(each.assignment.span)?.isForced)?.assignment;
}

/** The setting of sysbuild's that has the effect instead, a sentence on it, and the edits that make it. */
export function throughSysbuild(
  context: KconfigContext,
  symbol: KconfigSymbol,
  value: string,
): { readonly line: string; readonly advice: string; readonly edits: Edit[] } | undefined {
  const { snapshot } = context.devicetree;
  const { handed, plan, files } = snapshot;
  const own = handed.sysbuild?.own;
  const configuration = own?.kconfig.current();
  const control: Control | undefined =
    handed.sysbuild && plan.sysbuild && controlFor(handed.sysbuild, plan.sysbuild.image, symbol, value);
  if (!own || !configuration || !control) return undefined;
  const file = own.plan.fragments[0]?.file ?? path.join(own.plan.configFolder ?? '', 'sysbuild.conf');
  const fragment = readFragment(files.readOrEmpty(file), configuration.model.prefix);
  const line = spellAssignment(control.symbol, control.value);
  return {
    line,
    advice: `Set ${line} in ${snapshot.shortPath(file)}`,
    edits: editsFor(configuration, new Map([[control.symbol, control.value]]), { fragment }),
  };
}
