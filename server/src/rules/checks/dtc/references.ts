/** The deletions and references that dtc passes over or refuses, where Zephyr's parser would follow them. */
import type { Layer } from '../../../devicetree/layer';
import type { Reference } from '../../../devicetree/statements';
import type { Context } from '../../context';
import type { Finding } from '../../rule';

export function* ignoredDeletions({ snapshot }: Context): Generator<Finding, void> {
  for (const { deletion, isOfBase } of snapshot.layers.flatMap(({ merged }) => merged.ignoredDeletions)) {
    const why = isOfBase ? 'an overlay cannot delete from its base' : 'dtc deletes only what an earlier block defined';
    yield {
      severity: 'warning',
      message: `${deletion.name.text} is not deleted: ${why}.`,
      places: [deletion.name.span],
    };
  }
}

/** An overlay is compiled without its base. Only a phandle and the target of a plain block are left for later. */
export function baseReferencesIn({ document, merged }: Layer): Map<Reference, Finding> {
  const found = new Map<Reference, Finding>();
  if (!document.isPlugin) return found;
  const own = new Set(
    merged.placements.flatMap(({ block }) => block.labels.filter(() => !block.reference).map(({ text }) => text)),
  );
  const check = (reference: Reference | undefined, what: string): void => {
    if (reference?.kind !== 'label' || own.has(reference.target)) return;
    const message = `${reference.target} is not defined in this overlay, and an overlay cannot ${what} a node of its base.`;
    found.set(reference, { severity: 'error', message, places: [reference.span] });
  };
  for (const statement of document.statements) {
    if (statement.kind !== 'block') check(statement.reference, statement.kind === 'omit-reference' ? 'omit' : 'delete');
    else if (statement.labels.length > 0) check(statement.reference, 'put a label on');
    if (statement.kind === 'block') for (const { text } of statement.labels) own.add(text);
  }
  for (const statement of merged.placements.flatMap(({ block }) => block.statements)) {
    for (const part of statement.kind === 'assignment' ? statement.parts : [])
      if (part.kind === 'path') check(part.reference, 'take the path of');
  }
  return found;
}
