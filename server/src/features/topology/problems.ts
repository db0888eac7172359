/** Gives a build's diagnostics to the nodes of its topology. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import type { Diagnostic } from '../../rules/diagnose';
import { memo } from '../../text/memo';
import { touches, type Span } from '../../text/source';
import { placeOf } from '../place';
import type { Refusal } from '../refusal';
import { targetOf } from './aliases';
import type { TopologyProblem } from './topology';

/**
 * Each diagnostic goes to its node, or to the nearest above it that is shown. One in `chosen` or `aliases` goes to the
 * node that is named. A conflict is marked on both parties. The devicetree's other problems have no key.
 */
export function problemsByNode(
  snapshot: Snapshot,
  diagnostics: readonly Diagnostic[],
  isShown: (node: Node) => boolean,
): Map<Node | undefined, TopologyProblem[]> {
  const { tree, sources } = snapshot;
  const problems = new Map<Node | undefined, TopologyProblem[]>();
  const nearestShown = (node: Node | undefined): Node | undefined => node && [node, ...node.ancestors].find(isShown);
  for (const { node, span, related, severity, code, message } of diagnostics) {
    const holder = nodeHolding(snapshot, span);
    const property = [...(holder?.properties.values() ?? [])].find(({ assignment }) =>
      touches(assignment.span, span.source, span.start),
    );
    const own =
      nearestShown(node === undefined ? holder : tree.atPath(node)) ??
      nearestShown(property && targetOf(tree, property));
    const others = related.flatMap(({ party }) => (party === undefined ? [] : (tree.atPath(party) ?? [])));
    const marked = new Set<Node | undefined>([...(own ? [own] : []), ...others.filter(isShown)]);
    if (marked.size === 0 && sources.includes(span.source)) marked.add(undefined);
    for (const each of marked) memo(problems, each, () => []).push({ severity, code, message, place: placeOf(span) });
  }
  return problems;
}

function nodeHolding({ layers, tree }: Snapshot, { source, start }: Span): Node | undefined {
  const layer = layers.findLast(({ sources }) => sources.has(source));
  return tree.at(layer?.merged.placements.findLast(({ block }) => touches(block.span, source, start))?.address);
}

/** The first place where text was lost. It does not go by diagnostics, which can be silenced. */
export function firstLossIn(snapshot: Snapshot): string | undefined {
  const { layers, tree, missingIncludes } = snapshot;
  const mistakes: (readonly [Span, string])[] = [
    ...missingIncludes.map(({ span, name }) => [span, `${name} was not found.`] as const),
    ...layers.flatMap(({ problems, document }) => [
      ...problems.map(({ span, message }) => [span, message] as const),
      ...document.strayWords.map(({ span, text }) => [span, `${text} is not defined.`] as const),
    ]),
    ...[...layers.flatMap(({ merged }) => merged.unresolved), ...tree.danglingReferences].map(
      ({ reference }) => [reference.span, `${reference.target} is not in the tree.`] as const,
    ),
  ];
  const [first] = mistakes;
  return first && `${snapshot.describe(first[0])}: ${first[1]}`;
}

/** While text is lost, the tree may not be what the user means, and no edit is made to it. */
export function nodeToEdit(snapshot: Snapshot, path: string): Node | Refusal {
  const broken = firstLossIn(snapshot);
  if (broken !== undefined) return { refusal: `Mend this first. ${broken}` };
  const node = snapshot.tree.atPath(path);
  return node?.parent ? node : { refusal: `There is no node ${path}.` };
}
