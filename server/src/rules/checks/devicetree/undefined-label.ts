/** Reports a label or a path that names no node. */
import type { Node } from '../../../devicetree/node';
import { spellReference, type Reference } from '../../../devicetree/statements';
import type { Fix } from '../../../text/edit';
import { meantBy, otherInstances } from '../../../text/nearest-name';
import { didYouMean, itHas } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { canLoseNode } from '../../fixes/deleting';
import { respellings } from '../../fixes/spelling';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { baseReferencesIn, ignoredDeletions } from '../dtc/references';

export const undefinedLabel: DevicetreeRule = {
  code: 'undefined-label',
  explanation:
    'A `&label` or `&{/path}` names no node: it is misspelt, this board lacks it, or its node was deleted. A `/delete-node/` that has a label for a name is a warning, and so is a deletion that dtc passes over.',
  curedBy: 'devicetree',
  *check(context) {
    const { tree, snapshot } = context;
    const isRead = !context.isGarbled && snapshot.missingIncludes.length === 0;
    const ofBase = new Map(isRead ? snapshot.layers.flatMap((layer) => [...baseReferencesIn(layer)]) : []);
    yield* ofBase.values();
    if (!context.hasFullTree) return;
    yield* ignoredDeletions(context);
    for (const { reference, deletedAt } of snapshot.layers.flatMap((layer) => layer.merged.unresolved)) {
      if (ofBase.has(reference)) continue;
      yield deletedAt ? deleted(context, reference, deletedAt) : unknown(context, reference);
    }
    yield* idleDeletions(context);
    for (const { reference, node } of tree.danglingReferences) {
      if (node.blocks.some((block) => block.hasGap) && !context.isUsers(reference.span)) continue;
      if (ofBase.has(reference)) continue;
      const deletedAt = tree.deletionOf(reference);
      yield { ...(deletedAt ? deleted(context, reference, deletedAt, node) : unknown(context, reference)), node };
    }
  },
};

/** Deleting what is not there is often meant, so only a likely slip is reported. */
function* idleDeletions(context: Context): Generator<Finding, void> {
  const { tree, snapshot } = context;
  for (const { deletion, address } of snapshot.layers.flatMap((layer) => layer.merged.idleDeletions)) {
    const { text, span } = deletion.name;
    const node = tree.at(address);
    if (deletion.kind !== 'delete-node' || !node || node.isUnplaced) continue;
    const labelled = tree.withLabel(text);
    const meant = node.children.filter((child) => child === labelled || child.name.split('@')[0] === text);
    const names = meant.map(({ name }) => name);
    if (names.length === 0 && (!labelled || labelled.name === text)) continue;
    const advice = didYouMean(names) || ` To delete by label, write /delete-node/ &${text}; at the top level.`;
    yield {
      severity: 'warning',
      message: `${node.displayName} has no child named ${text}, so nothing is deleted.${advice}`,
      places: [span],
      node,
      fixes: () => respellings(span, meant.every((child) => canLoseNode(context, child)) ? names : []),
    };
  }
}

function deleted({ snapshot }: Context, { target, span }: Reference, deletedAt: Span, holder?: Node): Finding {
  const user = holder ? (holder.parent?.parent ? holder.displayName : holder.path) : snapshot.describe(span);
  return {
    severity: 'error',
    message: `${target} is deleted, but ${user} still refers to it.`,
    places: [span, deletedAt],
  };
}

function unknown(context: Context, reference: Reference): Finding {
  const { tree, snapshot } = context;
  const { kind, target, span } = reference;
  const later = tree.resolve(reference);
  if (later) {
    const cure = context.isUsers(span)
      ? 'Move this block below the definition.'
      : 'Overlays are applied too late for this file: define the label in a board or shield of your own.';
    const message = `${target} is used before it is defined. ${cure}`;
    return {
      severity: 'error',
      message,
      places: [span],
      related: related(later.blocks[0]?.name.span, `${target} is defined here`),
    };
  }
  const start = `${snapshot.plan.board ?? 'This tree'} has no node ${kind === 'label' ? 'labelled' : 'at'} ${target}.`;
  // A vendor's file is not misspelt: it is for other hardware.
  if (!context.isUsers(span)) return { severity: 'error', message: start, places: [span] };
  const spell = (name: string): string => spellReference({ ...reference, target: name });
  const known = kind === 'label' ? tree.labels : tree.nodes.map((node) => node.path);
  const byName = kind === 'label' ? tree.nodes.filter((node) => node.name.split('@')[0] === target) : [];
  const { names, isSure } = meantBy(target, known, 'keeps-words');
  const spellings = byName.length === 1 ? byName.map((node) => node.reference) : names.map(spell);
  const others = spellings.length > 0 ? [] : otherInstances(target, known).map(spell);
  const fixes = (): Fix[] => [
    ...respellings(span, spellings, isSure || byName.length === 1),
    ...respellings(span, others.slice(0, 4), false),
  ];
  return { severity: 'error', message: start + didYouMean(spellings) + itHas(others), places: [span], fixes };
}
