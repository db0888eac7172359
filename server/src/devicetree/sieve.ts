import type { DraftNode } from './draft';
import type { Node } from './node';
import type { Tree } from './tree';

/**
 * Finds the nodes of one kind. An edit leaves most drafts as they are, so only the branches that it changed are searched
 * again. The test may look at a draft and at what is below it, and at nothing else.
 */
export class Sieve {
  private readonly inBranch = new WeakMap<DraftNode, readonly DraftNode[]>();

  constructor(private readonly test: (draft: DraftNode) => boolean) {}

  /** In the tree's order. */
  nodesIn(tree: Tree): Node[] {
    const nodes: Node[] = [];
    for (const draft of this.search(tree.root.draft)) {
      const node = tree.nodeOf(draft);
      if (tree.has(node)) nodes.push(node);
    }
    return nodes;
  }

  private search(branch: DraftNode): readonly DraftNode[] {
    const known = this.inBranch.get(branch);
    if (known) return known;
    const found = this.test(branch) ? [branch] : [];
    const add = (draft: DraftNode): number => found.push(draft);
    branch.children.forEach((child) => {
      // Pin tables have thousands of entries, which are quicker tested than remembered.
      const isTableEntry = child.omitIfUnreferenced && child.children.size === 0;
      if (!isTableEntry) this.search(child).forEach(add);
      else if (this.test(child)) add(child);
    });
    this.inBranch.set(branch, found);
    return found;
  }
}

export function withProperty(...names: string[]): Sieve {
  return new Sieve(({ properties }) => names.some((name) => properties.has(name)));
}
