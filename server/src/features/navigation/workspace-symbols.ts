/** Finds the labels, nodes and aliases whose names hold the query's letters in order. */
import type { Snapshot } from '../../build/snapshot';
import { pathOf } from '../../devicetree/draft';
import { memo } from '../../text/memo';
import type { Source, Span } from '../../text/source';
import { abbreviates } from '../completion/completion';

export interface WorkspaceSymbol {
  readonly kind: 'label' | 'node' | 'alias';
  readonly name: string;
  /** This is the path of the node. */
  readonly container: string;
  readonly span: Span;
}

const MOST_SYMBOLS = 500;

export class SymbolSearch {
  private readonly wanted: string;
  /** The symbols are kept by rank, and then by name and place, since builds share files. */
  private readonly found: Map<string, WorkspaceSymbol>[] = [];

  constructor(query: string) {
    this.wanted = query.trim().replace(/^&/, '').toLowerCase();
  }

  /** The closest and the user's come first. */
  get best(): WorkspaceSymbol[] {
    return [...new Map(this.found.flatMap((each) => [...each])).values()].slice(0, MOST_SYMBOLS);
  }

  add(snapshot: Snapshot): void {
    const { wanted } = this;
    const vendors = new Map<Source, boolean>();
    for (const symbol of symbolsOf(snapshot)) {
      const { name, container, span } = symbol;
      const closeness = closenessOf((wanted.includes('/') ? container : name).toLowerCase(), wanted);
      if (closeness === undefined) continue;
      const rank = 2 * closeness + Number(memo(vendors, span.source, () => snapshot.isVendor(span.source.path)));
      const ranked = (this.found[rank] ??= new Map<string, WorkspaceSymbol>());
      if (ranked.size < MOST_SYMBOLS) ranked.set(`${name} ${span.start} ${span.source.path}`, symbol);
    }
  }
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
  return abbreviates(wanted, name) ? 3 : undefined;
}
