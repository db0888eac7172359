/** Reports a driver of the user's own whose `DT_DRV_COMPAT` is missing, or matches no binding. */
import { asToken } from '../../../c/names';
import type { Token } from '../../../preprocessor/lexer';
import type { Macro } from '../../../preprocessor/macro';
import { insertBefore, possibleFix } from '../../../text/edit';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import { respellings } from '../../fixes/spelling';
import type { Finding } from '../../rule';
import type { CContext, CRule } from './context';

const MACRO = 'DT_DRV_COMPAT';
const NEEDS_MACRO = /^(DT_DRV_INST|DT_INST_\w+|\w*DEVICE_DT_INST_\w+)$/;

export const driverCompatible: CRule = {
  code: 'unknown-compatible',
  explanation:
    'A driver uses `DT_INST_` macros, and its `DT_DRV_COMPAT` is missing or matches no binding. It then defines no device.',
  *check(context) {
    const { unit } = context;
    if (!unit.source.text.includes('_INST')) return;
    const defined = unit.definitions.everyDefinitionOf(MACRO);
    for (const { macro, isSure } of defined) if (isSure) yield* unmatched(context, macro, defined.length === 1);
    const use = unit.mentions().all.find(({ token, isCall }) => isCall && NEEDS_MACRO.test(token.text));
    if (!use || defined.length > 0 || unit.definitions.hasUnseenHeader) return;
    if (!context.headers().mayDefine(MACRO) && !context.ownCode.isInCmake(MACRO)) yield missing(context, use.token);
  },
};

/** A driver for several compatibles may have one that only another release knows, so there it takes a near miss. */
function* unmatched(
  context: CContext,
  { replacement, definition: { body } }: Macro,
  isOnly: boolean,
): Generator<Finding, void> {
  const { unit } = context;
  const known = unit.setup.names.compatible();
  const span = context.spelled(body);
  // A name in capitals may be another macro.
  if (!span || known.has(replacement) || unit.definitions.has(replacement) || replacement.includes('(')) return;
  const token = asToken(replacement.replace(/["\s]/g, ''));
  if (/^[A-Z\d_]+$/.test(replacement) && !known.has(token)) return;
  const spellings = known.has(token) ? [token] : nearestNames(token, known.keys());
  if (!isOnly && spellings.length === 0) return;
  const advice = known.has(token)
    ? ` In C it is written ${token}: in lower case, with underscores.`
    : didYouMean(spellings);
  yield {
    severity: 'warning',
    message: `${MACRO} is ${replacement}, which no binding or node has as its compatible, so this driver has no instance.${advice}`,
    places: [span],
    fixes: () => respellings(span, spellings),
  };
}

/** The likely compatibles are those of the user's own bindings that have a node, and that no other driver has taken. */
function missing(context: CContext, use: Token): Finding {
  const { unit, devicetree } = context;
  const own = devicetree.tree.nodes.flatMap((node) => {
    const binding = node.isEnabled ? devicetree.bound.bindingOf(node) : undefined;
    const isOwn = binding?.file !== undefined && !devicetree.snapshot.isVendor(binding.file);
    return (isOwn && binding.compatible) || [];
  });
  const free = [...new Set(own.map(asToken))].filter(
    (each) => /^\w+$/.test(each) && !context.ownCode.matches(each, new RegExp(`${MACRO}\\s+${each}\\b`)),
  );
  const lines = free.slice(0, 4).map((each) => `#define ${MACRO} ${each}`);
  const { source } = unit;
  const at = Math.max(source.text.search(/^[ \t]*#/m), 0);
  const advice = lines.length === 1 ? `Add ${lines.join()}` : 'Define it as the compatible, with underscores,';
  return {
    severity: 'warning',
    message: `${use.text} finds no instance, since this file does not define ${MACRO}. ${advice} at its top.`,
    places: context.placesOf(use),
    fixes: () =>
      lines.map((line) => ({
        ...possibleFix(`Add ${line}`, insertBefore(source.span(at, at), line + source.lineEnding.repeat(2))),
        isPreferred: free.length === 1,
      })),
  };
}
