/** Finds the uses of a node, a property, a compatible or a macro. */
import type { Snapshot } from '../../build/snapshot';
import type { Source, Span } from '../../text/source';
import type { Mention } from '../mentions/mention';
import { mentionsIn, mentionsNamed, nodeOf, pathIn } from '../mentions/mentions';
import { shownSpan, type MacroUse, type Subject } from '../mentions/subject';
import { writtenIn } from '../mentions/written';
import { distinct } from './distinct';

export interface Occurrence {
  readonly span: Span;
  readonly isDefinition: boolean;
}

/** Finds wherever the build's files name the same thing. A node is named by each of its labels, and by its path. */
export function occurrencesOf(snapshot: Snapshot, subject: Subject, within?: Source): Occurrence[] {
  if (subject.kind === 'macro') return usesOfMacro(subject, within ? [within] : snapshot.sources);
  const { tree } = snapshot;
  const path = pathIn(tree, subject);
  const isNode = ({ kind }: Mention): boolean => kind === 'label' || kind === 'node';
  const node = isNode(subject) ? nodeOf(tree, subject) : undefined;
  const ownName = isNode(subject) ? (path?.split('/').slice(-1) ?? []).filter(Boolean) : [];
  const names = [subject.text, ...ownName, ...(node?.labels ?? [])];
  const isSame = (other: Mention): boolean => {
    if (isNode(subject) ? !isNode(other) : other.kind !== subject.kind) return false;
    return subject.kind === 'compatible' || (path === undefined ? other === subject : pathIn(tree, other) === path);
  };
  const candidates = within
    ? mentionsIn(snapshot, within).filter(({ text }) => names.includes(text))
    : mentionsNamed(snapshot, names);
  const found = candidates
    .filter(isSame)
    .map((each) => ({ span: shownSpan(each), isDefinition: each.role === 'definition' }));
  const kept = new Set(distinct(found.map(({ span }) => span)));
  return found.filter(({ span }) => kept.has(span));
}

/** An argument that is pasted into a macro's name counts too, where the cursor is on one. */
function usesOfMacro({ macro, text }: MacroUse, sources: readonly Source[]): Occurrence[] {
  return sources
    .filter((source) => source.text.includes(text))
    .flatMap((source) => {
      const { words, macros } = writtenIn(source);
      const starts = macros.get(macro.name)?.map(({ span }) => span.start) ?? [];
      return words
        .filter((word) => word.text === text || word.text === macro.name)
        .map(({ span }) => ({ span, isDefinition: starts.includes(span.start) }));
    });
}
