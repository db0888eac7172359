/** Words an ignored assignment whose option belongs to another core of the chip. */
import { optionValuesOf } from '../../build/option-values';
import { readFragment } from '../../kconfig/fragment';
import { SDKS } from '../../project/sdks/all';
import { possibleFix, remove, type Fix } from '../../text/edit';
import { textOf } from '../../text/source';
import { OtherBuilds } from '../other-builds';
import { related, type Finding } from '../rule';
import type { KconfigContext, Setting } from './context';
import { optionName } from './wording';

/** Meeting such an option's dependencies would turn its feature on in the wrong core. */
export function forOtherCore(context: KconfigContext, { symbol, assignment, fragment }: Setting): Finding | undefined {
  const { project, configuration, devicetree } = context;
  const { snapshot } = devicetree;
  if (!project || context.isLinux) return undefined;
  const option = optionValuesOf(configuration);
  const started = snapshot.handed.sysbuild?.current().images ?? [];
  const [core] = SDKS.flatMap((sdk) => sdk.otherCoreFor?.(symbol.name, project, snapshot.plan, option, started) ?? []);
  if (!core) return undefined;
  const source = core.file === undefined ? undefined : snapshot.files.readOrEmpty(core.file);
  const there =
    source && readFragment(source, context.model.prefix).assignments.find(({ name }) => name === symbol.name);
  const shown = source && snapshot.shortPath(source.path);
  const cure = there
    ? `${shown} sets it for that core.`
    : `Set it in ${shown ?? 'the image that you build for that core'}.`;
  // The fragment that all boards share needs the line for those that have one core.
  const isShared = fragment === context.mainFragment && new OtherBuilds(snapshot).hasOtherBoards;
  const fix = (): Fix | undefined => {
    if (!source || there) return undefined;
    const { text, lineEnding } = source;
    const line = (/[^\n]$/.test(text) ? lineEnding : '') + textOf(assignment.span) + lineEnding;
    const addition = { span: source.span(text.length, text.length), text: line };
    return isShared
      ? possibleFix(`Copy to ${shown}`, addition)
      : possibleFix(`Move to ${shown}`, addition, remove(assignment.span));
  };
  return {
    severity: there && isShared ? 'info' : 'warning',
    message: `${optionName(symbol)} is ignored here: ${core.why}. ${cure}`,
    places: [assignment.span],
    related: related(there?.span, 'It is set for that core here'),
    fixes: () => [fix()],
  };
}
