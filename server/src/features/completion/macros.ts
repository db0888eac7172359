import type { Span } from '../../text/source';
import type { View } from '../view';
import { Blanks, narrowed, type Completion, type Completions } from './completion';

/** The macros that are defined. Those that start with `likelyPrefix` come first. */
export function macrosFor({ snapshot, source }: View, word: Span, typed: string, likelyPrefix?: string): Completions {
  const isInternal = (name: string): boolean =>
    /^(Z_|_|ZEPHYR_INCLUDE_)|_H_*$/.test(name) && !(typed.length > 1 && name.startsWith(typed));
  const candidates = snapshot.macros
    .keys()
    .filter((name) => !isInternal(name))
    .sort();
  const ranked = candidates.map((label) => ({
    label,
    rank: likelyPrefix !== undefined && label.startsWith(likelyPrefix) ? 4 : 5,
  }));
  const { kept, isPartial } = narrowed(ranked, typed);
  const hasArguments = source.text[word.end] === '(';
  const items = kept.flatMap(({ label, rank }): Completion[] => {
    const macro = snapshot.macros.get(label);
    if (!macro) return [];
    const blanks = new Blanks();
    const { parameters } = macro.definition;
    const snippet =
      parameters && !hasArguments ? `${label}(${parameters.map((each) => blanks.next(each)).join(', ')})` : label;
    return [{ label, kind: 'macro', snippet, span: word, rank, detail: macro.replacement.slice(0, 80) }];
  });
  return { items, isPartial };
}
