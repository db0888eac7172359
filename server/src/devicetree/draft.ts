import type { LayeredMap } from '../text/layered-map';
import type { Span } from '../text/source';
import type { Property } from './property';
import type { Block, Reference, Word } from './statements';

/**
 * The names that lead to a node. The first is `/`, or else a reference that could not be resolved: what such a block
 * holds is kept aside, so that completion works with no board and its labels do not look undefined.
 */
export type Address = readonly string[];

/** A node as the inputs read so far leave it. A later input copies the ones that it changes, and shares the rest. */
export interface DraftNode {
  readonly address: Address;
  /** The merge that may still write to it. */
  readonly owner: object;
  readonly labels: Word[];
  readonly blocks: Block[];
  readonly properties: Map<string, Property>;
  readonly children: Map<string, DraftNode>;
  /** Where each property that is now absent was deleted. */
  deletedProperties: ReadonlyMap<string, Span> | undefined;
  omitIfUnreferenced: boolean;
}

export interface Draft {
  /** Above the root. */
  readonly top: DraftNode;
  /** Several nodes may have one label, as long as all but one are deleted in the end. */
  readonly labels: LayeredMap<readonly Address[]>;
  readonly contestedLabels: ReadonlySet<string>;
  /** By label and by path. */
  readonly deletions: LayeredMap<Span>;
}

/** A block or directive whose node did not exist at that point. */
export interface UnresolvedTarget {
  readonly reference: Reference;
  readonly deletedAt: Span | undefined;
}

export function draftAt(top: DraftNode, address: Address): DraftNode | undefined {
  let node: DraftNode | undefined = top;
  for (const name of address) node = node?.children.get(name);
  return node;
}

export function addressOfPath(path: string): Address | undefined {
  return path.startsWith('/') ? ['/', ...path.split('/').filter(Boolean)] : undefined;
}

export function pathOf([first = '', ...rest]: Address): string {
  return first === '/' ? `/${rest.join('/')}` : [first, ...rest].join('/');
}

/** Where a reference leads. Of nodes that share a label, the first in the tree wins. */
export function addressOf(draft: Draft, { kind, target, startsAtLabel }: Omit<Reference, 'span'>): Address | undefined {
  const { top, labels } = draft;
  if (startsAtLabel) {
    const [label = '', ...below] = target.split('/').filter(Boolean);
    return addressOf(draft, { kind: 'label', target: label })?.concat(below);
  }
  if (kind === 'path') return addressOfPath(target);
  const holders = labels.get(target) ?? [];
  return holders.length > 1 ? firstWithLabel(top, target)?.address : holders[0];
}

function firstWithLabel(node: DraftNode, label: string): DraftNode | undefined {
  if (node.labels.some(({ text }) => text === label)) return node;
  for (const child of node.children.values()) {
    const found = firstWithLabel(child, label);
    if (found) return found;
  }
  return undefined;
}
