import type { Schema } from '../../../bindings/dt-schema/schema';
import type { Property } from '../../../devicetree/property';
import { possibleFix, type Fix } from '../../../text/edit';

/** The strings that a schema allows in one place of a list. */
export function wordsOf(item: Schema): string[] {
  return [item.const, ...(item.enum ?? [])].filter((each) => typeof each === 'string');
}

/** The first places of a list, each with the written string that belongs there, or else the only one that can stand there. */
export function arranged({ tuple = [] }: Schema, written: readonly string[], count: number): string[] | undefined {
  const rest = [...written];
  const words = tuple.slice(0, count).flatMap((item) => {
    const choices = wordsOf(item);
    const at = rest.findIndex((each) => choices.includes(each));
    return at >= 0 ? rest.splice(at, 1) : choices.length === 1 ? choices : [];
  });
  return words.length === count ? words : undefined;
}

export function spellList(words: readonly string[]): string {
  return words.map((each) => JSON.stringify(each)).join(', ');
}

/** Never sure, since the list that the names go with has to follow. */
export function rewriteList({ valueSpan }: Property, words: readonly string[]): Fix {
  return possibleFix(`Change to ${spellList(words)}`, { span: valueSpan, text: spellList(words) });
}
