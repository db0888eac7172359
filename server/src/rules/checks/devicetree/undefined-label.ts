import type { Node } from '../../../devicetree/node';
import type { Reference } from '../../../devicetree/statements';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { canLoseNode } from '../../fixes/deleting';
import { respellings } from '../../fixes/spelling';
import { related, type Finding, type Rule } from '../../rule';
import { baseReferencesIn, ignoredDeletions } from './dtc-checks';

export const undefinedLabel: Rule = {
  code: 'undefined-label',
  explanation:
    'A `&label` or `&{/path}` names no node: it is misspelt, this board lacks it, or its node was deleted. A `/delete-node/` that has a label for a name is a warning, and so is a deletion that dtc passes over.',
  *check(context) {
    const { tree, snapshot } = context;
    const isRead = !context.isGarbled && snapshot.missingIncludes.length === 0;
    const ofBase = new Map(isRead ? snapshot.layers.flatMap((layer) => [...baseReferencesIn(layer)]) : []);
    yield* ofBase.values();
    if (!context.isComplete) return;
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

function unknown({ tree, snapshot }: Context, reference: Reference): Finding {
  const { kind, target, span } = reference;
  const later = tree.resolve(reference);
  if (later) {
    const message = `${target} is used before it is defined. Move this block below the definition.`;
    return {
      severity: 'error',
      message,
      places: [span],
      related: related(later.blocks[0]?.name.span, `${target} is defined here`),
    };
  }
  const byName =
    kind === 'label'
      ? tree.nodes.filter((node) => node.name.split('@')[0] === target).map((node) => node.reference)
      : [];
  const nearest =
    kind === 'label'
      ? nearestNames(target, tree.labels).map((label) => `&${label}`)
      : nearestNames(
          target,
          tree.nodes.map((node) => node.path),
        ).map((path) => `&{${path}}`);
  const spellings = byName.length === 1 ? byName : nearest;
  const message = `${snapshot.plan.board ?? 'This tree'} has no node ${kind === 'label' ? 'labelled' : 'at'} ${target}.${didYouMean(spellings)}`;
  // &uart3 for &uart2 is another peripheral, not another spelling.
  const isOtherInstance = spellings.every((each) => each.slice(1).replace(/\d+/g, '0') === target.replace(/\d+/g, '0'));
  const fixes = (): ReturnType<typeof respellings> =>
    respellings(span, spellings).map((fix) => ({ ...fix, isPreferred: fix.isPreferred && !isOtherInstance }));
  return { severity: 'error', message, places: [span], fixes };
}
