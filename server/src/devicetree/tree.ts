/** The merged devicetree: references are resolved, and unreferenced `/omit-if-no-ref/` nodes are dropped. */
import { lazy, memo } from '../text/memo';
import type { Span } from '../text/source';
import { addressOf, addressOfPath, draftAt, type Address, type Draft, type DraftNode } from './draft';
import { Node } from './node';
import type { Property } from './property';
import type { Reference } from './statements';

/** A reference in a value. */
export interface Link {
  readonly holder: DraftNode;
  readonly property: Property;
  readonly reference: Reference;
}

export class Tree {
  readonly root: Node;
  /** Parents before children. */
  readonly nodes: Node[] = [];
  /** What stands in blocks whose reference could not be resolved. */
  readonly unplacedNodes: Node[] = [];
  /** Unplaced nodes are among these too. */
  readonly byCompatible = new Map<string, Node[]>();
  /** Those of dropped nodes are among them, since they still count. */
  readonly links: readonly Link[];
  /** References in values that lead nowhere. */
  readonly danglingReferences: { readonly reference: Reference; readonly node: Node }[] = [];
  private readonly byDraft = new Map<DraftNode, Node>();
  private readonly byLabel = new Map<string, Node>();
  private numbering?: Map<bigint, Node>;

  constructor(readonly draft: Draft) {
    this.links = linksBelow(draft.top);
    const referenced = new Set<Address>();
    for (const { holder, reference } of this.links) {
      // A label goes when its node does, so there is no need to look for that node.
      const target = isPlainLabel(reference) ? addressOf(draft, reference) : this.resolve(reference)?.draft.address;
      if (target) referenced.add(target);
      else this.danglingReferences.push({ reference, node: this.nodeOf(holder) });
    }
    const keep = (node: Node): Node => {
      (node.isUnplaced ? this.unplacedNodes : this.nodes).push(node);
      node.isInTree = !node.isUnplaced;
      const compatibles = node.properties.get('compatible')?.strings;
      if (compatibles) for (const each of compatibles) memo(this.byCompatible, each, () => []).push(node);
      if (node.draft.children.size === 0) return node;
      node.draft.children.forEach((child) => {
        if (!child.omitIfUnreferenced || referenced.has(child.address))
          node.children.push(keep(this.nodeOf(child, node)));
      });
      return node;
    };
    for (const outer of draft.top.children.values()) keep(this.nodeOf(outer));
    this.root = this.nodeOf(draft.top.children.get('/') ?? draft.top);
  }

  /** A number's meaning can change with any reference in the tree. */
  get hasUsedPhandleNumbers(): boolean {
    return this.numbering !== undefined;
  }

  get labels(): string[] {
    return this.draft.labels.keys();
  }

  /** Whether it is among `nodes`, so neither dropped nor unplaced. */
  has(node: Node): boolean {
    return node.isInTree && this.byDraft.get(node.draft) === node;
  }

  /** Also finds a node that was dropped, since a reference that is being typed would bring it back. */
  at(address: Address | undefined): Node | undefined {
    const draft = address && draftAt(this.draft.top, address);
    return draft && this.nodeOf(draft);
  }

  atPath(path: string): Node | undefined {
    return this.at(addressOfPath(path));
  }

  withLabel(label: string): Node | undefined {
    const known = this.byLabel.get(label);
    if (known) return known;
    const node = this.at(addressOf(this.draft, { kind: 'label', target: label }));
    if (node) this.byLabel.set(label, node);
    return node;
  }

  resolve(reference: Reference): Node | undefined {
    return isPlainLabel(reference) ? this.withLabel(reference.target) : this.at(addressOf(this.draft, reference));
  }

  /** It goes by names, so the nodes may be those of another tree. */
  linksThatMayLeadTo(nodes: readonly Node[]): Link[] {
    const labels = new Set(nodes.flatMap((node) => node.labels));
    const paths = lazy(() => new Set(nodes.map((node) => node.path)));
    return this.links.filter(({ reference }) => {
      if (isPlainLabel(reference)) return labels.has(reference.target);
      const target = this.resolve(reference);
      return !target || reference.startsAtLabel === true || paths().has(target.path);
    });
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
    return phandle === 0n ? undefined : (this.numbering ??= this.numberPhandles()).get(phandle);
  }

  deletionOf(reference: Reference): Span | undefined {
    return this.draft.deletions.get(reference.target);
  }

  nodeOf(draft: DraftNode, parent?: Node): Node {
    let node = this.byDraft.get(draft);
    if (!node) {
      const { address } = draft;
      node = new Node(draft, parent ?? (address[1] ? this.at(address.slice(0, -1)) : undefined));
      this.byDraft.set(draft, node);
    }
    return node;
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

const isPlainLabel = ({ kind, startsAtLabel }: Reference): boolean => kind === 'label' && !startsAtLabel;

function eachDraft(node: DraftNode, visit: (node: DraftNode) => void): void {
  visit(node);
  for (const child of node.children.values()) eachDraft(child, visit);
}

/** An edit leaves most subtrees as they are, and some have thousands of pins. */
const linksBySubtree = new WeakMap<DraftNode, readonly Link[]>();

function linksBelow(top: DraftNode): readonly Link[] {
  const known = linksBySubtree.get(top);
  if (known) return known;
  const links: Link[] = [];
  const addOwn = (holder: DraftNode): void =>
    holder.properties.forEach((property) => {
      if (property.references.length > 0)
        for (const reference of property.references) links.push({ holder, property, reference });
    });
  addOwn(top);
  top.children.forEach((child) => {
    if (child.children.size === 0) addOwn(child);
    else for (const link of linksBelow(child)) links.push(link);
  });
  linksBySubtree.set(top, links);
  return links;
}
