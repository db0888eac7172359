/** What a driver reads from the devicetree, and the tree lacks. The compiler calls that an undeclared `DT_N_...` name. */
import { asToken } from '../../../c/names';
import type { Node } from '../../../devicetree/node';
import { gapBehind, type Gap } from '../../../program/generated/gaps';
import type { ReadFile } from '../../../program/program';
import type { Undeclared } from '../../../program/unit-facts';
import { supplying } from '../../fixes/authored';
import { related, type Finding } from '../../rule';
import type { ProgramContext, ProgramRule } from './context';

const STOPS = 'so it does not compile';

export const absentFromTree: ProgramRule = {
  code: 'missing-property',
  explanation:
    'A driver that this build compiles reads a property, an entry, a cell, a child or a chosen node that the tree lacks, although no binding requires it.',
  *check(context) {
    for (const file of context.files) {
      for (const each of file.facts.undeclared) {
        const gap = gapBehind(context.macros, each.name);
        const finding = !gap
          ? ofValue(context, file, each)
          : gap.node
            ? onNode(context, file, gap, gap.node)
            : ofNode(context, file, gap);
        if (!finding) continue;
        const places = context.usersAmong(each.span, finding.places, context.linesSetting(file.compiled.options));
        yield { ...finding, places, related: related(each.span, 'The driver reads it here') };
      }
    }
  },
};

function onNode(context: ProgramContext, file: ReadFile, { name, detail, isChild, macro }: Gap, node: Node): Finding {
  const { devicetree } = context;
  const spec = [...(isChild ? [] : devicetree.bound.specsOf(node).values())].find(
    (each) => asToken(each.name) === asToken(name),
  );
  const property = spec?.name ?? name;
  const isUndeclared = !spec && [...node.properties.keys()].some((each) => asToken(each) === asToken(name));
  const message = detail
    ? `${context.nameOf(file)} reads ${detail} in ${property} of ${node.displayName}, which has none, ${STOPS}.`
    : `${node.displayName} lacks ${isChild ? 'the child ' : ''}${property}, which ${context.nameOf(file)} reads, ${STOPS}.${isUndeclared ? ' C sees only what a binding declares.' : ''}`;
  return {
    severity: 'error',
    message,
    places: [...context.linesBehind([macro]), ...context.usersAmong(node.nameSpans), ...context.linesMaking(node)],
    node,
    mistake: `${node.path} ${property}`,
    fixes: () =>
      spec && !node.properties.has(property)
        ? [supplying(devicetree, node, [spec], `Add ${property} to ${node.displayName}`, false)]
        : [],
  };
}

function ofNode(context: ProgramContext, file: ReadFile, { name, detail, macro }: Gap): Finding {
  // A chosen name is nearly always a vendor's prefix, a comma, and words with hyphens.
  const spelt =
    detail === 'chosen node' && name.startsWith('zephyr_') ? name.replace('_', ',').replaceAll('_', '-') : name;
  return {
    code: 'undefined-label',
    severity: 'error',
    message: `${context.nameOf(file)} needs the ${detail} ${spelt}, which this devicetree lacks, ${STOPS}.`,
    places: [...context.linesSetting(file.compiled.options.slice(0, 1)), ...context.linesBehind([macro])],
    mistake: `${detail} ${name}`,
  };
}

/** The name was pasted together from a value, which must be the one that the driver has just read. */
function ofValue(context: ProgramContext, file: ReadFile, { name, restsOn }: Undeclared): Finding | undefined {
  const value = /(?<=[A-Z_])\d+(?=(_[A-Za-z]+)?$)/.exec(name)?.[0];
  const macro = restsOn.find((each) => value !== undefined && context.macros.get(each)?.trim() === value);
  const places = context.linesBehind(macro ? [macro] : []);
  if (!macro || places.length === 0) return undefined;
  const message = `${context.nameOf(file)} has no setting for the value ${value}, ${STOPS}: ${name} is not defined for this chip.`;
  return { code: 'invalid-value', severity: 'error', message, places, node: context.nodesBehind([macro])[0] };
}
