/** Prints the whole tree for reading. */
import path from 'node:path';
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { printTree } from '../../devicetree/print';
import { lineOf, Source, type Span } from '../../text/source';
import type { Refusal } from '../refusal';

export interface MergedTree {
  readonly board: string;
  readonly text: string;
  /** These are the comments in `text` that say where something came from, and those places. */
  readonly origins: readonly { readonly comment: Span; readonly place: Span }[];
  /** This is where the node that was asked for starts, from 0. */
  readonly line?: number;
}

export const NO_BOARD: Refusal = { refusal: 'A tree needs a board. Select one first.' };

export function boardNameOf({ plan }: Snapshot): string {
  return plan.board ?? path.basename(plan.inputs[0]?.file ?? '', '.dts');
}

/** A property says where it is from only when that is not where its node is from. */
export function mergedTree(snapshot: Snapshot, wanted: Node | undefined): MergedTree | Refusal {
  if (!snapshot.hasBoard) return NO_BOARD;
  const names = snapshot.sources.map((source) => path.basename(source.path));
  const places = new Map<string, Span>();
  const describe = (span: Span): string => {
    const name = path.basename(span.source.path);
    const text = names.indexOf(name) === names.lastIndexOf(name) ? `${name}:${lineOf(span)}` : snapshot.describe(span);
    if (!places.has(text)) places.set(text, span);
    return text;
  };
  const origin = (span: Span, owner?: Node): string | undefined => {
    const first = owner?.blocks[0]?.span;
    return first?.source === span.source && first.start <= span.start && span.end <= first.end
      ? undefined
      : describe(span);
  };
  const reservations = snapshot.layers.flatMap(({ document }) => document.reservations);
  const heading = `/* The merged tree of ${boardNameOf(snapshot)}. */\n${caveatFor(snapshot)}\n`;
  const text = heading + printTree(snapshot.tree.root, reservations, { origin, isReadable: true });
  const printed = new Source('', text);
  const origins = Array.from(text.matchAll(/(?<=[;{] \/\* ).*(?= \*\/$)/gm)).flatMap(({ 0: comment, index }) => {
    const place = places.get(comment);
    return place ? { comment: printed.span(index, index + comment.length), place } : [];
  });
  const first = wanted?.blocks[0]?.name.span;
  const at = wanted && first ? text.indexOf(`${wanted.name} { /* ${describe(first)} */`) : -1;
  return { board: boardNameOf(snapshot), text, origins, line: at < 0 ? undefined : printed.positionAt(at).line };
}

/** A comment for the top of a tree that is not what a build would give. */
export function caveatFor({ layers, looseEnds }: Snapshot): string {
  const hasErrors = looseEnds > 0 || layers.some(({ problems }) => problems.length > 0);
  return hasErrors ? '/* The sources have errors, so parts of the tree may be missing. */\n' : '';
}
