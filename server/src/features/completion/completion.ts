/** Describes the items of a completion, for every kind of file. */
import type { Edit } from '../../text/edit';
import type { Span } from '../../text/source';

export interface Completion {
  readonly label: string;
  readonly kind: 'property' | 'value' | 'compatible' | 'node' | 'macro' | 'file' | 'folder' | 'keyword' | 'option';
  /** It is written in the syntax of snippets. */
  readonly snippet: string;
  readonly span: Span;
  /** A lower rank comes first. Within a rank the items keep their order. */
  readonly rank: number;
  readonly detail?: string;
  /** It shows beside the label in every row, where `detail` shows only for the selected one. */
  readonly note?: string;
  /** It is written in Markdown. */
  readonly documentation?: string;
  readonly isDeprecated?: boolean;
  /** Accepting it leaves the cursor where there is more to choose. */
  readonly leadsOn?: boolean;
  /** Accepting it also makes this edit, such as adding the `#include` that it needs. */
  readonly alsoEdits?: Edit;
  /** What is typed is matched against this, and not against the label. */
  readonly filterText?: string;
  /** Accepting it adds this part, on the bus with that path. */
  readonly adds?: { readonly compatible: string; readonly bus: string | undefined };
}

export interface Completions {
  readonly items: readonly Completion[];
  /** It was narrowed to what has been typed, so the editor must ask again. */
  readonly isPartial: boolean;
}

export function whole(items: readonly Completion[]): Completions {
  return { items, isPartial: false };
}

export const NOTHING = whole([]);

export function joined(...lists: Completions[]): Completions {
  return { items: lists.flatMap((list) => list.items), isPartial: lists.some((list) => list.isPartial) };
}

/** Returns an item of the first rank, which inserts its label as it stands. */
export function plainItem(kind: Completion['kind'], label: string, span: Span, detail?: string): Completion {
  return { label, kind, snippet: literal(label), span, rank: 0, detail };
}

export function literal(text: string): string {
  return text.replace(/[\\$}]/g, '\\$&');
}

/** Says whether `typed` could be short for `name`, as editors match: its characters appear in order. */
export function abbreviates(typed: string, name: string): boolean {
  const lower = name.toLowerCase();
  let at = 0;
  for (const character of typed.toLowerCase()) if ((at = lower.indexOf(character, at) + 1) === 0) return false;
  return true;
}

const MOST_ITEMS = 400;

/** Keeps a list of thousands to a size that is quick to send. Names that hold what was typed are the last to go. */
export function narrowed<Item extends { label: string; rank: number }>(
  items: readonly Item[],
  typed: string,
): { items: readonly Item[]; isPartial: boolean } {
  if (items.length <= MOST_ITEMS) return { items, isPartial: false };
  const wanted = typed.replace(/^&/, '').toLowerCase();
  const order = (item: Item): number => item.rank + (item.label.toLowerCase().includes(wanted) ? 0 : 100);
  const matching = items.filter(({ label }) => abbreviates(typed, label)).map((item) => ({ item, order: order(item) }));
  const best = matching.sort((a, b) => a.order - b.order).slice(0, MOST_ITEMS);
  return { items: best.map(({ item }) => item), isPartial: true };
}

/** Numbers the blanks of one snippet. */
export class Blanks {
  private count = 0;

  next(hint: string): string {
    return hint === '' ? `$${++this.count}` : `\${${++this.count}:${literal(hint)}}`;
  }

  choice(choices: readonly string[]): string {
    return `\${${++this.count}|${choices.map((each) => each.replace(/[\\,|]/g, '\\$&')).join(',')}|}`;
  }
}

/** Returns what a client that has no snippets inserts. */
export function withoutBlanks(snippet: string): string {
  const blank = /\\([\\$}])|\$\d+|\$\{\d+:((?:[^\\}]|\\.)*)\}|\$\{\d+\|((?:[^\\,|]|\\.)*)(?:[^\\|]|\\.)*\|\}/g;
  return snippet.replace(
    blank,
    (_, escaped?: string, hint?: string, choice?: string) => escaped ?? (hint ?? choice ?? '').replace(/\\(.)/g, '$1'),
  );
}
