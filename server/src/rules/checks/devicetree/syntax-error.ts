/** Reports text that the preprocessor or the parser cannot read. */
import type { StrayWord } from '../../../devicetree/statements';
import { insertAfter, insertBefore, sureFix } from '../../../text/edit';
import type { Context } from '../../context';
import type { Finding, DevicetreeRule } from '../../rule';
import { brokenName } from './broken-names';
import { isCuredByQuotes, isUnquotedString } from './stray-words';

export const syntaxError: DevicetreeRule = {
  code: 'syntax-error',
  explanation: 'The preprocessor or the devicetree parser cannot read this text.',
  holdsInAnySdk: true,
  *check(context) {
    const { layers, hasBoard, missingIncludes } = context.snapshot;
    const knowsAllMacros = (hasBoard || context.isPlugin) && missingIncludes.length === 0;
    for (const { problems, document } of layers) {
      for (const { message, span, fix, unless } of problems) {
        if (unless === 'another-board' ? !knowsAllMacros : unless === 'not-zephyr' && context.dialect === 'unknown')
          continue;
        const origin = span.macro === undefined ? '' : ` This text comes from the macro ${span.macro}.`;
        const broken = context.isUsers(span) ? brokenName(context, span) : undefined;
        yield broken ?? { severity: 'error', message: message + origin, places: [span], fixes: () => [fix] };
      }
      for (const { message, span } of document.warnings) yield { severity: 'warning', message, places: [span] };
      for (const word of document.strayWords) if (isUnquotedString(context, word)) yield unquoted(context, word);
    }
    yield* missingHeader(context);
  },
};

function unquoted(context: Context, word: StrayWord): Finding {
  const { text, span } = word;
  const { hasBoard } = context.snapshot;
  if (/^(true|false)$/.test(text)) {
    const message = 'A boolean takes no value: write its name for true, and leave it out for false.';
    return { severity: 'error', message, places: [span] };
  }
  const fix = sureFix('Add quotes', insertBefore(span, '"'), insertAfter(span, '"'));
  return {
    severity: 'error',
    message: `A string needs quotes: "${text}".${hasBoard ? '' : ` A reference needs an ampersand: &${text}.`}`,
    places: [span],
    fixes: () => (hasBoard && isCuredByQuotes(context, word) ? [fix] : []),
  };
}

function* missingHeader({ snapshot, hasFullTree }: Context): Generator<Finding, void> {
  const [board] = snapshot.layers;
  if (!hasFullTree || !board || snapshot.layers.some(({ document }) => document.hasHeader)) return;
  const { input } = board;
  const fix = sureFix('Add /dts-v1/;', insertBefore(input.span(0, 0), `/dts-v1/;${input.lineEnding}`));
  yield {
    severity: 'error',
    message: "A board's devicetree must start with /dts-v1/;",
    places: [input.firstLine],
    fixes: () => [fix],
  };
}
