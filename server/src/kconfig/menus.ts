import { LIMITS } from '../text/limits';
import { MODULE, NO, termsOf, YES, type Expression } from './expression';
import type { Choice, Entry, KconfigSymbol } from './model';

/**
 * Arranges entries as a menu shows them: those that depend on the symbol just above move below it, and an `if` or a
 * symbol with no prompt gives its place to its children.
 */
export function arranged(entries: readonly Entry[], outerDepth = 0): Entry[] {
  const result: Entry[] = [];
  let index = 0;
  const take = (into: Entry[], entry: Entry, depth: number): void => {
    const { item } = entry;
    const children = item?.kind === 'symbol' ? [] : arranged(entry.children, depth + 1);
    for (let next; item?.kind === 'symbol' && depth < LIMITS.nesting && (next = entries[index]);) {
      if (!requires(next.prompt === undefined ? next.dependencies : next.visibility, item)) break;
      index++;
      take(children, next, depth + 1);
    }
    const isTransparent = entry.prompt === undefined && entry.kind !== 'choice';
    if (entry.kind !== 'if') into.push({ ...entry, children: isTransparent ? [] : children });
    if (isTransparent) for (const child of children) into.push(child);
  };
  for (let entry; (entry = entries[index++]);) take(result, entry, outerDepth);
  return result;
}

function requires(condition: Expression, symbol: KconfigSymbol): boolean {
  return termsOf(condition, 'and').some((term) => {
    if (term.kind !== 'compare') return term === symbol;
    const other = term.left === symbol ? term.right : term.right === symbol ? term.left : undefined;
    return term.relation === '=' ? other === YES || other === MODULE : term.relation === '!=' && other === NO;
  });
}

/** A symbol that moves below another inside a choice is an option of that one, and no member. */
export function settleMembers(choice: Choice): void {
  for (const { item } of choice.entries.flatMap((entry) => arranged(entry.children))) {
    if (item?.kind !== 'symbol' || item.choice === choice) continue;
    item.choice = choice;
    choice.members.push(item);
  }
  choice.type ??= choice.members.find((member) => member.type)?.type;
  for (const member of choice.members) member.type ??= choice.type;
}
