import type { TopologyNode } from '../../../server/src/lsp/extensions';

/** Each word must be somewhere in what is searched, in any case. An empty search matches everything. */
export class Search {
  private readonly words: readonly string[];

  constructor(text: string) {
    this.words = text.toLowerCase().split(/\s+/).filter(Boolean);
  }

  get isEmpty(): boolean {
    return this.words.length === 0;
  }

  matches(...texts: readonly (string | undefined)[]): boolean {
    const all = texts.join('\n').toLowerCase();
    return this.words.every((word) => all.includes(word));
  }

  matchesNode(node: TopologyNode | undefined, ...more: readonly (string | undefined)[]): boolean {
    if (!node) return this.matches(...more);
    const { name, path, labels, aliases, compatible, category, address, change } = node;
    return this.matches(
      name,
      path.split('/').at(-1),
      ...labels,
      ...aliases,
      ...compatible,
      category,
      address,
      change,
      ...more,
    );
  }
}
