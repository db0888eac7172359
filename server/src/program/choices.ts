/**
 * Zephyr's macros that choose between two pieces of code. A preprocessor expands both before it drops one, which for a
 * driver with dozens of possible instances is nearly all of its work. These expand only the piece that is kept.
 */
import type { Shortcut } from '../preprocessor/macro';
import type { Item } from '../preprocessor/padding';

/** By name: the value that the flag is compared with, and the arguments that are kept when it is that, and when not. */
const CHOICES = new Map<string, readonly [string, number | undefined, number | undefined]>([
  ['COND_CODE_1', ['1', 1, 2]],
  ['COND_CODE_0', ['0', 1, 2]],
  ['IF_ENABLED', ['1', 1, undefined]],
  ['IF_DISABLED', ['1', undefined, 1]],
]);

export function shortcutFor(name: string): Shortcut | undefined {
  const choice = CHOICES.get(name);
  if (!choice) return undefined;
  const [wanted, whenSo, otherwise] = choice;
  return (run, expanded) => {
    if (!expanded[0]) return 0;
    const flag = expanded[0].filter((item) => item.kind !== 'padding');
    const [only] = flag;
    if (flag.length > 1 || only?.parts) return undefined;
    // Zephyr's own definition pastes the flag onto this, which is how a tested name is noticed.
    if (only?.kind === 'name') run.macros.get(`_XXXX${only.text}`);
    const kept = only?.text === wanted ? whenSo : otherwise;
    if (kept === undefined) return [];
    return expanded[kept] ? withoutParentheses(expanded[kept]) : kept;
  };
}

/** Returns undefined for anything but one pair around all, which is left to the real definition. */
function withoutParentheses(items: readonly Item[]): readonly Item[] | undefined {
  const from = items.findIndex((item) => item.kind !== 'padding');
  const to = items.findLastIndex((item) => item.kind !== 'padding');
  const [first, last] = [items[from], items[to]];
  const isPair = first?.kind === 'symbol' && first.text === '(' && last?.kind === 'symbol' && last.text === ')';
  return isPair ? items.slice(from + 1, to) : undefined;
}
