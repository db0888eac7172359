/** Tells which name or macro the cursor is on. */
import type { Word } from '../../devicetree/statements';
import type { Macro } from '../../preprocessor/macro';
import { textOf, touches, type Span } from '../../text/source';
import { callAround } from '../cursor/call';
import type { View } from '../view';
import { isCalled, macroMeantBy } from './macro-uses';
import type { Mention } from './mention';
import { mentionsIn } from './mentions';
import { writtenIn } from './written';

export interface MacroUse extends Word {
  readonly kind: 'macro';
  readonly macro: Macro;
}

export type Subject = Mention | MacroUse;

/** Returns what the cursor is on. A macro comes first, since the preprocessor does. */
export function subjectAt(view: View, offset: number): Subject | undefined {
  const { snapshot, source } = view;
  const word = writtenIn(source).words.find(({ span }) => touches(span, source, offset));
  const macro = word && macroMeantBy(snapshot, word);
  if (macro && isCalled(macro, word.span)) return { ...word, kind: 'macro', macro };
  const mention = mentionAt(view, offset);
  const unlisted = word && !mention ? (pastedMacro(view, word) ?? undefinedMacro(view, word)) : undefined;
  return word && unlisted ? { ...word, kind: 'macro', macro: unlisted } : mention;
}

function mentionAt({ snapshot, source }: View, offset: number): Mention | undefined {
  // Where a macro wrote the name, only an argument that spells it, or the rest of a node's name, stands for it.
  const isSpelled = ({ text, span }: Mention): boolean =>
    span.macro === undefined || textOf(span) === text || /^[\w,.+-]+@/.test(textOf(span));
  const mentions = mentionsIn(snapshot, source);
  const marks = /^(?:&\{\/|["{]\/|["&/])/.exec(source.text.slice(offset, offset + 3))?.[0].length ?? 0;
  return (
    mentions.find((each) => touches(each.span, source, offset) && isSpelled(each)) ??
    mentions.find((each) => offset < each.span.start && each.span.start <= offset + marks && isSpelled(each))
  );
}

/** `UART_TX` in `NRF_PSEL(UART_TX, 0, 6)` stands for `NRF_FUN_UART_TX`. */
function pastedMacro({ snapshot }: View, { text, span }: Word): Macro | undefined {
  const call = callAround(span.source, span.start);
  const prefix = call && macroMeantBy(snapshot, { text: call.name, span })?.prefixPastedOnto(call.argument);
  return prefix === undefined ? undefined : macroMeantBy(snapshot, { text: prefix + text, span });
}

/** Finds a macro that another file defines, and that is gone by the end or stands in a branch that is not taken. */
function undefinedMacro({ snapshot }: View, { text }: Word): Macro | undefined {
  const definition = new RegExp(`define\\s+${text}\\b`);
  const source = snapshot.sources.findLast((each) => definition.test(each.text));
  return source && writtenIn(source).macros.get(text)?.at(-1);
}

/** A reference is shown with its `&`. */
export function shownSpan({ kind, span }: Subject): Span {
  const hasMark = kind === 'label' && span.macro === undefined && span.source.text[span.start - 1] === '&';
  return hasMark ? { ...span, start: span.start - 1 } : span;
}
