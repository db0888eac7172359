import type { StrayWord } from '../../../devicetree/statements';
import { insertBefore, sureFix } from '../../../text/edit';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { addInclude } from '../../fixes/add-include';
import { respellings } from '../../fixes/spelling';
import { related, type Finding, type Rule } from '../../rule';
import { isUnquotedString } from './syntax-error';

export const undefinedMacro: Rule = {
  code: 'undefined-macro',
  explanation:
    'A name is left over after preprocessing. Its header is not included, it is misspelt, or it is a label without its `&`.',
  *check(context) {
    const { layers, hasBoard, missingIncludes } = context.snapshot;
    const isGarbled = layers.some((layer) => layer.problems.some((problem) => problem.losesStructure));
    if (!hasBoard || !context.isZephyr || missingIncludes.length > 0) return;
    const awaitingHeader = new Set<string>();
    for (const word of layers.flatMap((layer) => layer.document.strayWords)) {
      if (isUnquotedString(context, word) || awaitingHeader.has(word.text) || (isGarbled && word.place !== 'statement'))
        continue;
      if (!context.tree.withLabel(word.text)) awaitingHeader.add(word.text);
      yield { severity: 'error', places: [word.span], ...diagnose(context, word) };
    }
  },
};

function diagnose(
  { snapshot, tree }: Context,
  { text, span, place }: StrayWord,
): Pick<Finding, 'message' | 'fixes' | 'related'> {
  const subject = span.macro === undefined ? text : `${text}, which ${span.macro} uses,`;
  if (place !== 'statement' && tree.withLabel(text)) {
    const message = `${subject} is a label, and a reference to it needs an ampersand: &${text}.`;
    return { message, fixes: () => [sureFix(`Change to &${text}`, insertBefore(span, '&'))] };
  }
  const macro = snapshot.macros.get(text);
  if (macro) {
    const lacksArguments =
      macro.definition.parameters && !/^\s*\(/.test(span.source.text.slice(span.end, span.end + 20));
    const message = lacksArguments
      ? `${subject} needs its arguments: ${macro.signature}.`
      : `${subject} is not defined yet at this point.`;
    return { message, related: related(macro.span, `${text} is defined here`) };
  }
  const headers = snapshot.headers().defining(text);
  if (headers.length > 0) {
    const fixes = headers.slice(0, 8).map((header) => ({
      title: `Add #include <${header}>`,
      edits: [addInclude(span, header)],
      isPreferred: headers.length === 1,
    }));
    return {
      message: `${subject} is not defined. Include ${listOf(
        headers.map((header) => `<${header}>`),
        'or',
        3,
      )}.`,
      fixes: () => fixes,
    };
  }
  const labels =
    /[a-z]/.test(text) && place !== 'statement' ? nearestNames(text, tree.labels).map((label) => `&${label}`) : [];
  const nearest = labels.length > 0 ? labels : nearestNames(text, snapshot.macros.keys());
  const advice = text.startsWith('CONFIG_')
    ? ' Devicetree is read before Kconfig, so it cannot use options.'
    : didYouMean(nearest);
  return { message: `${subject} is not defined.${advice}`, fixes: () => respellings(span, nearest) };
}
