/** Finds a tree's nodes by their compatibles, and searches only the branches that an edit has changed. */
import { memo } from '../text/memo';
import type { DraftNode } from './draft';
import type { Node } from './node';
import type { Tree } from './tree';

interface Use {
  readonly compatible: string;
  readonly draft: DraftNode;
  /** It or a node above it, within the branch, has `/omit-if-no-ref/`. */
  readonly mayBeDropped: boolean;
}

const inBranch = new WeakMap<DraftNode, readonly Use[]>();

function usesIn(draft: DraftNode): readonly Use[] {
  return memo(inBranch, draft, () => {
    const { properties, children, omitIfUnreferenced: mayBeDropped } = draft;
    const uses =
      properties.get('compatible')?.strings?.map((compatible) => ({ compatible, draft, mayBeDropped })) ?? [];
    children.forEach((child) => {
      // Pin tables have thousands of entries, which are quicker passed over than remembered.
      if (child.children.size === 0 && !child.properties.has('compatible')) return;
      for (const use of usesIn(child)) uses.push(mayBeDropped ? { ...use, mayBeDropped } : use);
    });
    return uses;
  });
}

/** Those of unplaced nodes are among them. */
export function compatiblesIn(tree: Tree): Set<string> {
  const found = new Set<string>();
  for (const { compatible, draft, mayBeDropped } of usesIn(tree.root.draft))
    if (!mayBeDropped || tree.nodeOf(draft).isInTree) found.add(compatible);
  for (const node of tree.unplacedNodes) for (const each of node.compatibles) found.add(each);
  return found;
}

const indexes = new WeakMap<Tree, Map<string, DraftNode[]>>();

export function nodesCompatibleWith(tree: Tree, compatible: string): Node[] {
  const index = memo(indexes, tree, () => {
    const drafts = new Map<string, DraftNode[]>();
    for (const use of usesIn(tree.root.draft)) memo(drafts, use.compatible, () => []).push(use.draft);
    return drafts;
  });
  return (index.get(compatible) ?? []).map((draft) => tree.nodeOf(draft)).filter((node) => node.isInTree);
}
