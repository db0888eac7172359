/** Finds the definition or the binding of what the cursor is on in a devicetree file. */
import type { Binding } from '../../bindings/binding';
import type { Snapshot } from '../../build/snapshot';
import { pathOf } from '../../devicetree/draft';
import { Source, touches, type Span } from '../../text/source';
import type { Mention } from '../mentions/mention';
import { nodeOf, pathIn } from '../mentions/mentions';
import { subjectAt } from '../mentions/subject';
import { nodeAround } from '../cursor/enclosing';
import type { View } from '../view';
import { distinct } from './distinct';
import { linksIn } from './links';
import { occurrencesOf } from './references';

export function definitionsAt(view: View, offset: number): Span[] {
  const link = linksIn(view).find(({ span }) => touches(span, view.source, offset));
  if (link) return [startOf(link.file)];
  const subject = subjectAt(view, offset);
  if (!subject) return [];
  if (subject.kind === 'macro') return subject.macro.span.source.path === '' ? [] : [subject.macro.span];
  const found = placesOf(view.snapshot, subject);
  if (found.length > 0 || subject.kind === 'compatible') return distinct(found);
  // No binding has it, or it stands in a branch that is not taken.
  return occurrencesOf(view.snapshot, subject).flatMap(({ span, isDefinition }) => (isDefinition ? span : []));
}

/** The binding of the node that is named at the offset, or that is around it. */
export function bindingsAt(view: View, offset: number): Span[] {
  const { tree, bound } = view.snapshot;
  const subject = subjectAt(view, offset);
  const node = subject && subject.kind !== 'macro' ? nodeOf(tree, subject) : nodeAround(view, offset)?.node;
  const binding = node && bound.bindingOf(node);
  return binding ? placeOfBinding(binding) : [];
}

function placesOf(snapshot: Snapshot, mention: Mention): Span[] {
  if (mention.kind === 'label' || mention.kind === 'node')
    return placesTouching(snapshot, pathIn(snapshot.tree, mention));
  const { bound } = snapshot;
  const node = nodeOf(snapshot.tree, mention);
  const binding = node && bound.bindingOf(node);
  if (mention.kind === 'property') {
    const declaredAt = binding?.properties.get(mention.text)?.declaredAt;
    return declaredAt ? [declaredAt] : [];
  }
  const loaded = bound.candidatesFor(mention.text);
  const candidates = loaded.length > 0 ? loaded : bound.library.withCompatible(mention.text);
  const isSettled = node && binding && candidates.includes(binding) && !bound.hasUnknownBus(node);
  return (isSettled ? [binding] : candidates).flatMap(placeOfBinding);
}

/** Returns each block that defines or changes a node, in the order of the build, and then what deletes it. */
function placesTouching({ layers, tree }: Snapshot, path: string | undefined): Span[] {
  const blocks = layers.flatMap(({ merged }) =>
    merged.placements.filter(({ address }) => path?.endsWith(address.at(-1) ?? '') && pathOf(address) === path),
  );
  const deletion = path?.startsWith('/') ? tree.draft.deletions.get(path) : undefined;
  return [...blocks.map(({ block }) => block.name.span), ...(deletion ? [deletion] : [])];
}

export function placeOfBinding({ file, compatibleSpan }: Binding): Span[] {
  if (file === undefined) return [];
  return [compatibleSpan?.source.path === file ? compatibleSpan : startOf(file)];
}

function startOf(file: string): Span {
  return new Source(file, '').span(0, 0);
}
