/** Gives a build's diagnostics to the nodes of its topology. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import type { Diagnostic } from '../../rules/diagnose';
import { memo } from '../../text/memo';
import { touches, type Span } from '../../text/source';
import { placeOf } from '../place';
import type { TopologyProblem } from './topology';

/** Each diagnostic goes to its node, or to the nearest above it that is shown. A conflict is marked on both parties. */
export function problemsByNode(
  snapshot: Snapshot,
  diagnostics: readonly Diagnostic[],
  isShown: (node: Node) => boolean,
): Map<Node, TopologyProblem[]> {
  const problems = new Map<Node, TopologyProblem[]>();
  const nearestShown = (node: Node | undefined): Node | undefined => node && [node, ...node.ancestors].find(isShown);
  for (const { node, span, related, severity, code, message } of diagnostics) {
    const own = nearestShown(node === undefined ? nodeHolding(snapshot, span) : snapshot.tree.atPath(node));
    const others = related.flatMap(({ party }) => (party === undefined ? [] : snapshot.tree.atPath(party)));
    for (const each of new Set([own, ...others.filter((other) => other && isShown(other))])) {
      if (each) memo(problems, each, () => []).push({ severity, code, message, place: placeOf(span) });
    }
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
