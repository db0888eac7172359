import { lazy, memo } from '../text/memo';
import type { Span } from '../text/source';
import { addressOf, addressOfPath, draftAt, type Address, type Draft, type DraftNode } from './draft';
import { Node } from './node';
import type { Property } from './property';
import type { Reference } from './statements';

/** The merged devicetree: references are resolved, and unreferenced `/omit-if-no-ref/` nodes are dropped. */
export class Tree {
  readonly root: Node;
  /** Parents before children. */
  readonly nodes: Node[] = [];
  /** What stands in blocks whose reference could not be resolved. */
  readonly unplacedNodes: Node[] = [];
  /** References in values that lead nowhere. */
  readonly danglingReferences: { readonly reference: Reference; readonly node: Node }[] = [];
  private readonly byDraft = new Map<DraftNode, Node>();
  private readonly targets = new Map<Reference, DraftNode | undefined>();
  private readonly numbering = lazy(() => this.numberPhandles());

  constructor(readonly draft: Draft) {
    const referenced = new Set<DraftNode | undefined>();
    // A reference counts even when the node that holds it is dropped.
    eachDraft(draft.top, (holder) => {
      for (const property of holder.properties.values()) {
        for (const reference of property.references) {
          const target = this.targetOf(reference);
          referenced.add(target);
          if (!target) this.danglingReferences.push({ reference, node: this.nodeFor(holder) });
        }
      }
    });
    const keep = (node: Node): Node => {
      (node.isUnplaced ? this.unplacedNodes : this.nodes).push(node);
      for (const child of node.draft.children.values()) {
        if (!child.omitIfUnreferenced || referenced.has(child)) node.children.push(keep(this.nodeFor(child, node)));
      }
      return node;
    };
    for (const outer of draft.top.children.values()) keep(this.nodeFor(outer));
    this.root = this.nodeFor(draft.top.children.get('/') ?? draft.top);
  }

  get labels(): string[] {
    return this.draft.labels.keys();
  }

  /** Also finds a node that was dropped, since a reference that is being typed would bring it back. */
  at(address: Address | undefined): Node | undefined {
    const draft = address && draftAt(this.draft.top, address);
    return draft && this.nodeFor(draft);
  }

  atPath(path: string): Node | undefined {
    return this.at(addressOfPath(path));
  }

  withLabel(label: string): Node | undefined {
    return this.at(addressOf(this.draft, { kind: 'label', target: label }));
  }

  resolve(reference: Reference): Node | undefined {
    const draft = this.targetOf(reference);
    return draft && this.nodeFor(draft);
  }

  /** A path that starts with `/`, or with an alias. */
  atPathOrAlias(path: string): Node | undefined {
    const [alias = '', ...rest] = path.split('/');
    const definition = alias === '' ? undefined : this.atPath('/aliases')?.properties.get(alias);
    const [reference] = definition?.references ?? [];
    const start = reference ? this.resolve(reference)?.path : definition?.string;
    return this.atPath(start === undefined ? path : [start, ...rest].join('/'));
  }

  /** The node that a bare `&reference` or a string names. */
  pathTarget({ shape, references: [reference], string }: Property): Node | undefined {
    return shape === 'path' && reference ? this.resolve(reference) : this.atPathOrAlias(string ?? '');
  }

  /** A plain number where a phandle is expected means whichever node happened to get that number. */
  withPhandle(phandle: bigint): Node | undefined {
    return phandle === 0n ? undefined : this.numbering().get(phandle);
  }

  deletionOf(reference: Reference): Span | undefined {
    return this.draft.deletions.get(reference.target);
  }

  private targetOf(reference: Reference): DraftNode | undefined {
    return memo(this.targets, reference, () => {
      const address = addressOf(this.draft, reference);
      return address && draftAt(this.draft.top, address);
    });
  }

  private nodeFor(draft: DraftNode, parent?: Node): Node {
    const { address } = draft;
    return memo(
      this.byDraft,
      draft,
      () => new Node(draft, parent ?? (address[1] ? this.at(address.slice(0, -1)) : undefined)),
    );
  }

  private numberPhandles(): Map<bigint, Node> {
    const numbering = new Map<bigint, Node>();
    for (const node of this.nodes) {
      const explicit = node.properties.get('phandle')?.number;
      if (explicit) numbering.set(explicit, node);
    }
    const numbered = new Set(numbering.values());
    let next = 1n;
    eachDraft(this.root.draft, (holder) => {
      for (const { reference } of [...holder.properties.values()].flatMap((property) => property.cells ?? [])) {
        const node = reference && this.resolve(reference);
        if (!node || numbered.has(node)) continue;
        while (numbering.has(next)) next++;
        numbering.set(next, node);
        numbered.add(node);
      }
    });
    return numbering;
  }
}

function eachDraft(node: DraftNode, visit: (node: DraftNode) => void): void {
  visit(node);
  for (const child of node.children.values()) eachDraft(child, visit);
}
