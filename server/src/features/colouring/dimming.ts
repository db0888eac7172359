/** Finds the text that does not count in the final tree. */
import type { Snapshot } from '../../build/snapshot';
import { pathOf } from '../../devicetree/draft';
import type { Node } from '../../devicetree/node';
import type { Assignment } from '../../devicetree/statements';
import type { Source, Span } from '../../text/source';
import { parsedIn } from '../mentions/parsed';
import { writtenIn } from '../mentions/written';
import type { View } from '../view';

export interface Dimmed {
  readonly span: Span;
  readonly reason: 'inactive' | 'overridden' | 'deleted';
  /** This is what overrides or deletes it. */
  readonly cause?: Span;
}

/** The spans are in order, and none lies inside another. */
export function dimmedIn({ snapshot, source }: View): Dimmed[] {
  const all = [...inactiveIn(snapshot, source), ...supersededIn(snapshot, source)];
  const kept: Dimmed[] = [];
  for (const each of all.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end)) {
    if (each.span.start >= (kept.at(-1)?.span.end ?? 0)) kept.push(each);
  }
  return kept;
}

function inactiveIn(snapshot: Snapshot, source: Source): Dimmed[] {
  const spans = snapshot.layers.flatMap(({ inactive }) => inactive.filter((span) => span.source === source));
  if (spans.length === 0) return [];
  const parsed = parsedIn(snapshot.layers, source);
  // A file that is included twice may take another branch each time.
  const isRead = ({ start, end }: Span): boolean => parsed.some(({ span }) => start <= span.start && span.end <= end);
  // Without the board, a macro that is not defined may be one of the board's.
  const isSure = ({ start, end }: Span): boolean =>
    (snapshot.hasBoard && snapshot.missingIncludes.length === 0) ||
    writtenIn(source)
      .conditionals.find(({ span }) => span.start < start && end < span.end)
      ?.names.every((name) => snapshot.macros.get(name)) === true;
  return spans
    .filter((span) => !isRead(span) && isSure(span))
    .flatMap(({ start, end }) => {
      const text = source.text.slice(start, end);
      const span = source.span(end - text.trimStart().length, start + text.trimEnd().length);
      return span.start < span.end ? { span, reason: 'inactive' } : [];
    });
}

function supersededIn({ layers, tree }: Snapshot, source: Source): Dimmed[] {
  const found: Dimmed[] = [];
  /** One macro call writes several statements, and is dimmed only when none of them counts. */
  const live = new Set<number>();
  const note = (span: Span, fate: Omit<Dimmed, 'span'> | undefined): void => {
    if (span.source !== source) return;
    if (fate) found.push({ span, ...fate });
    else live.add(span.start);
  };
  for (const { merged } of layers.filter(({ sources }) => sources.has(source))) {
    for (const { block, address } of merged.placements) {
      const node = tree.at(address);
      const isKept = node?.blocks.includes(block) === true;
      const deletion = isKept
        ? undefined
        : ({ reason: 'deleted', cause: tree.draft.deletions.get(pathOf(address)) } as const);
      note(block.span, deletion);
      for (const statement of block.statements) {
        if (statement.kind === 'assignment' && statement.span.source === source)
          note(statement.span, node && isKept ? fateOf(node, statement) : deletion);
      }
    }
  }
  return found.filter(({ span }) => !live.has(span.start));
}

function fateOf(node: Node, assignment: Assignment): Omit<Dimmed, 'span'> | undefined {
  const name = assignment.name.text;
  const history = node.properties.get(name)?.history ?? [];
  const index = history.findIndex((each) => each.assignment === assignment);
  if (index < 0) return { reason: 'deleted', cause: node.draft.deletedProperties?.get(name) };
  const winner = history.slice(0, index).find((each) => !each.keepsEarlierValue && !each.isBroken);
  return winner && { reason: 'overridden', cause: winner.nameSpan };
}
