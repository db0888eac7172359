import type { Snapshot } from '../../build/snapshot';
import { pathOf } from '../../devicetree/draft';
import type { Span } from '../../text/source';

export interface WorkspaceSymbol {
  readonly kind: 'label' | 'node' | 'alias';
  readonly name: string;
  /** The path of the node. */
  readonly container: string;
  readonly span: Span;
}

const MOST_SYMBOLS = 500;

/** The labels, nodes and aliases whose names hold the query's letters in order. The closest and the user's come first. */
export function symbolsMatching(snapshots: readonly Snapshot[], query: string): WorkspaceSymbol[] {
  const wanted = query.trim().replace(/^&/, '').toLowerCase();
  const found = new Map<string, { symbol: WorkspaceSymbol; rank: number }>();
  for (const snapshot of snapshots) {
    for (const symbol of symbolsOf(snapshot)) {
      const { name, container, span } = symbol;
      const closeness = closenessOf((wanted.includes('/') ? container : name).toLowerCase(), wanted);
      if (closeness === undefined) continue;
      const rank = 2 * closeness + Number(snapshot.isVendor(span.source.path));
      found.set(`${name} ${span.start} ${span.source.path}`, { symbol, rank });
    }
  }
  const ranked = [...found.values()].sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, MOST_SYMBOLS).map(({ symbol }) => symbol);
}

function* symbolsOf({ layers, tree }: Snapshot): Generator<WorkspaceSymbol> {
  for (const { block, address } of layers.flatMap(({ merged }) => merged.placements)) {
    const container = pathOf(address);
    for (const { text, span } of block.labels) yield { kind: 'label', name: text, container, span };
    if (!block.reference && address.length > 1)
      yield { kind: 'node', name: block.name.text, container, span: block.name.span };
  }
  for (const container of ['/aliases', '/chosen']) {
    for (const { name, nameSpan } of tree.atPath(container)?.properties.values() ?? [])
      yield { kind: 'alias', name, container, span: nameSpan };
  }
}

function closenessOf(name: string, wanted: string): number | undefined {
  const index = name.indexOf(wanted);
  if (index >= 0) return name === wanted ? 0 : index === 0 ? 1 : 2;
  let at = 0;
  for (const letter of wanted) if ((at = name.indexOf(letter, at) + 1) === 0) return undefined;
  return 3;
}
