/** Reports a name that is left over after preprocessing. */
import type { StrayWord } from '../../../devicetree/statements';
import { insertAfter, insertBefore, sureFix } from '../../../text/edit';
import { meantBy } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import { textOf, type Span } from '../../../text/source';
import type { Context } from '../../context';
import { addInclude } from '../../fixes/add-include';
import { respellings } from '../../fixes/spelling';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { brokenMacro } from './broken-names';
import { holderOf, isUnquotedString } from './stray-words';

const TOO_EARLY = ' Devicetree is read before Kconfig, so it cannot use options.';

export const undefinedMacro: DevicetreeRule = {
  code: 'undefined-macro',
  explanation:
    'A name is left over after preprocessing. Its header is not included, it is misspelt, or it is a label without its `&`.',
  curedBy: 'devicetree',
  *check(context) {
    const { layers, hasBoard, missingIncludes } = context.snapshot;
    const isGarbled = layers.some((layer) => layer.problems.some((problem) => problem.losesStructure));
    const knowsAllMacros =
      context.dialect === 'linux' ? hasBoard || context.isPlugin : hasBoard && context.dialect === 'zephyr';
    if (!knowsAllMacros || missingIncludes.length > 0) return;
    const awaitingHeader = new Set<string>();
    for (const word of layers.flatMap((layer) => layer.document.strayWords)) {
      if (isUnquotedString(context, word) || awaitingHeader.has(word.text) || (isGarbled && word.place !== 'statement'))
        continue;
      const broken = brokenMacro(context, word.span);
      if (broken) {
        yield broken;
        continue;
      }
      if (!context.tree.withLabel(word.text)) awaitingHeader.add(word.text);
      yield { severity: 'error', places: [word.span], ...(asChoice(context, word) ?? diagnose(context, word)) };
    }
    if (context.dialect !== 'linux') yield* optionsInConditions(context);
  },
};

/** Recognises `gain = <GAIN_1>;` where the binding lists "GAIN_1". */
function asChoice(context: Context, word: StrayWord): Pick<Finding, 'message' | 'fixes'> | undefined {
  const { text, span } = word;
  const { property, spec } = holderOf(context, word) ?? {};
  if (!property || !spec?.enum?.includes(text)) return undefined;
  const written = property.parts.length > 0 ? property.valueSpan : span;
  return {
    message: `${text} is no macro, but one of the strings that ${property.name} takes. Write "${text}".`,
    fixes: () => respellings(written, [`"${text}"`]),
  };
}

function* optionsInConditions(context: Context): Generator<Finding, void> {
  for (const source of context.snapshot.sources.filter((each) => context.isUsers(each.span(0, 0)))) {
    for (const { 0: line, 1: name = '', index } of source.text.matchAll(
      /^[ \t]*#[ \t]*(?:if|ifn?def|elif)\b[^\n/]*?\b(CONFIG_\w+)/gm,
    )) {
      const span = source.span(index + line.length - name.length, index + line.length);
      if (!context.snapshot.macros.get(name))
        yield { severity: 'warning', message: `${name} is never defined here.${TOO_EARLY}`, places: [span] };
    }
  }
}

/** A name that a macro pasted together, such as FUN_##name, is mended in the argument that the user wrote. */
function asArgument(
  span: Span,
  pasted: string,
  nearest: readonly string[],
): { span: Span; spellings: string[] } | undefined {
  const call = span.macro === undefined ? [] : [...textOf(span).matchAll(/(?<=[(,]\s*)\w+/g)];
  const argument = call.find(([text]) => pasted.endsWith(`_${text}`));
  if (!argument) return undefined;
  const prefix = pasted.slice(0, -argument[0].length);
  const start = span.start + argument.index;
  const spellings = argument[0].startsWith(prefix) ? [argument[0]] : nearest.filter((each) => each.startsWith(prefix));
  return {
    span: span.source.span(start, start + argument[0].length),
    spellings: spellings.map((each) => each.slice(prefix.length)),
  };
}

function diagnose(context: Context, word: StrayWord): Pick<Finding, 'message' | 'fixes' | 'related'> {
  const { snapshot, tree } = context;
  const { text, span, place } = word;
  const subject = span.macro === undefined ? text : `${text}, which ${span.macro} uses,`;
  if (place !== 'statement' && tree.withLabel(text)) {
    const message = `${subject} is a label, and a reference to it needs an ampersand: &${text}.`;
    const lacksBrackets = place === 'value' && holderOf(context, word)?.spec?.type.startsWith('phandle');
    const fix = lacksBrackets
      ? sureFix(`Change to <&${text}>`, insertBefore(span, '<&'), insertAfter(span, '>'))
      : sureFix(`Change to &${text}`, insertBefore(span, '&'));
    return { message, fixes: () => [fix] };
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
  // The mistake is then in how the vendor's file is used, and no line of it is to be changed.
  if (!context.isUsers(span))
    return { message: `${subject} is not defined. This file expects it from the board, or from a file before it.` };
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
  const labels = meantBy(text, /[a-z]/.test(text) && place !== 'statement' ? tree.labels : [], 'keeps-words');
  const meant = labels.names.length > 0 ? labels : meantBy(text, snapshot.macros.keys());
  const nearest = meant.names.map((each) => (meant === labels ? `&${each}` : each));
  // A pasted name may be mended with no guess at all, by dropping a prefix that the macro adds itself.
  const isSure = meant.isSure || nearest.length === 0;
  const mend = asArgument(span, text, nearest) ?? { span, spellings: nearest };
  const advice = text.startsWith('CONFIG_') ? TOO_EARLY : didYouMean(mend.spellings);
  return {
    message: `${subject} is not defined.${advice}`,
    fixes: () => respellings(mend.span, mend.spellings, isSure),
  };
}
