import { Configuration, type Facts } from '../../kconfig/configuration';
import { readFragment, spellAssignment, type Fragment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { applyEdits, remove, type Edit } from '../../text/edit';
import { Source } from '../../text/source';

export type Changes = ReadonlyMap<KconfigSymbol, string>;

/** Where new lines go: above an offset in a fragment, or else at its end. */
export interface Destination {
  readonly fragment: Fragment;
  readonly above?: number;
}

/** A line that would overrule a new one is changed or removed instead. */
export function editsFor(configuration: Configuration, changes: Changes, { fragment, above }: Destination): Edit[] {
  const { source } = fragment;
  const overruling = configuration.fragments
    .slice(configuration.fragments.indexOf(fragment))
    .flatMap((each) => each.assignments);
  const edits: Edit[] = [];
  let added = '';
  for (const [symbol, value] of changes) {
    const names = (symbol.choice && value === 'y' ? symbol.choice.members : [symbol]).map(({ name }) => name);
    const rivals = overruling.filter(
      ({ name, value }) => name === symbol.name || (names.includes(name) && value?.startsWith('y')),
    );
    const last = rivals.at(-1);
    if (last) edits.push({ span: last.span, text: spellAssignment(symbol, value) });
    else added += spellAssignment(symbol, value) + source.lineEnding;
    if (symbol.choice)
      edits.push(
        ...rivals
          .slice(0, -1)
          .filter(({ span }) => span.source === last?.span.source)
          .map(({ span }) => remove(span)),
      );
  }
  const at = above ?? source.text.length;
  const needsLineEnd = above === undefined && /[^\n]$/.test(source.text);
  return added === ''
    ? edits
    : [{ span: source.span(at, at), text: (needsLineEnd ? source.lineEnding : '') + added }, ...edits];
}

/** The configuration as it would be after the edits. */
export function afterEdits(
  { model, facts, fragments }: Configuration,
  edits: readonly Edit[],
  newFacts: Facts = facts,
): Configuration {
  const edited = fragments.map((fragment) => {
    const own = edits.filter(({ span }) => span.source === fragment.source);
    return own.length === 0
      ? fragment
      : readFragment(new Source(fragment.source.path, applyEdits(fragment.source.text, own)), fragment.prefix);
  });
  return new Configuration(model, newFacts, edited);
}
