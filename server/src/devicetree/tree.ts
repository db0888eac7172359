/** The merged devicetree: references are resolved, and unreferenced `/omit-if-no-ref/` nodes are dropped. */
import { lazy } from '../text/memo';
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

/** An edit makes a new tree, and looks at few of its nodes. So each is made only when it is asked for. */
export class Tree {
  readonly root: Node;
  /** What stands in blocks whose reference could not be resolved. */
  readonly unplacedNodes: readonly Node[];
  /** Those of dropped nodes are among them, since they still count. */
  readonly links: readonly Link[];
  /** References in values that lead nowhere. */
  readonly danglingReferences: readonly { readonly reference: Reference; readonly node: Node }[];
  private readonly referenced = new Set<Address>();
  private readonly byDraft = new Map<DraftNode, Node>();
  private readonly byLabel = new Map<string, Node>();
  private allNodes?: readonly Node[];
  private numbering?: Map<bigint, Node>;

  constructor(readonly draft: Draft) {
    this.links = linksBelow(draft.top);
    const dangling = this.links.filter(({ reference }) => {
      const address = addressOf(draft, reference);
      // A label goes when its node does, so there is no need to look for that node.
      const target = isPlainLabel(reference) ? address : address && draftAt(draft.top, address)?.address;
      return !target || !this.referenced.add(target);
    });
    this.danglingReferences = dangling.map(({ holder, reference }) => ({ reference, node: this.nodeOf(holder) }));
    this.root = this.nodeOf(draft.top.children.get('/') ?? draft.top);
    const outer = Array.from(draft.top.children.values(), (each) => this.nodeOf(each));
    this.unplacedNodes = outer.flatMap((node) => (node.isUnplaced ? withDescendants(node) : []));
  }

  /** Parents come before their children. */
  get nodes(): readonly Node[] {
    return (this.allNodes ??= withDescendants(this.root));
  }

  keeps(draft: DraftNode): boolean {
    return !draft.omitIfUnreferenced || this.referenced.has(draft.address);
  }

  childrenOf(node: Node): Node[] {
    const children: Node[] = [];
    // A dropped node takes its children with it.
    if (node.isInTree || node.isUnplaced)
      node.draft.children.forEach((each) => this.keeps(each) && children.push(this.nodeOf(each, node)));
    return children;
  }

  /** Whether a draft that both trees share has the same nodes below it in each. */
  dropsTheSameAs({ referenced }: Tree): boolean {
    let isSame = referenced.size === this.referenced.size;
    this.referenced.forEach((address) => (isSame &&= referenced.has(address)));
    return isSame;
  }

  /** Sorts some of `nodes` into the order of all. */
  inOrder(nodes: ReadonlySet<Node>): Node[] {
    const onTheWay = new Map([...nodes].flatMap((node) => [node, ...node.ancestors]).map((node) => [node.draft, node]));
    const sorted: Node[] = [];
    const visit = (draft: DraftNode): void => {
      const node = onTheWay.get(draft);
      if (node?.isInTree && nodes.has(node)) sorted.push(node);
      if (node) draft.children.forEach(visit);
    };
    visit(this.root.draft);
    return sorted;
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
      node = new Node(draft, parent ?? (address[1] ? this.at(address.slice(0, -1)) : undefined), this);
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

export function withDescendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  if (node.draft.children.size > 0) for (const child of node.children) withDescendants(child, found);
  return found;
}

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
