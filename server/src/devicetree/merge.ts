import type { SyntaxProblem } from '../syntax/problem';
import { LayeredMap } from '../text/layered-map';
import type { Span } from '../text/source';
import { addressOf, draftAt, pathOf, type Address, type Draft, type DraftNode, type UnresolvedTarget } from './draft';
import { Property } from './property';
import type { Block, Deletion, Directive, Reference, Statement, Word } from './statements';

/** Applies one input's statements on top of `base`, which stays as it is. */
export class Merge implements Draft {
  readonly top: DraftNode;
  readonly labels: LayeredMap<readonly Address[]>;
  readonly contestedLabels: Set<string>;
  readonly deletions: LayeredMap<Span>;
  /** Every block of this input, and the node that it went to. */
  readonly placements: { readonly block: Block; readonly address: Address }[] = [];
  /** Every directive of this input, and the node that it meant at that point. */
  readonly directives: { readonly directive: Directive; readonly address: Address | undefined }[] = [];
  readonly unresolved: UnresolvedTarget[] = [];
  /** Deletions by name that found nothing to delete, which Zephyr lets pass. */
  readonly idleDeletions: { readonly deletion: Deletion; readonly address: Address }[] = [];
  readonly problems: SyntaxProblem[] = [];

  constructor(base: Draft | undefined, statements: readonly (Block | Directive)[]) {
    this.top = base ? this.copy(base.top) : this.create([]);
    this.labels = new LayeredMap(base?.labels);
    this.contestedLabels = new Set(base?.contestedLabels);
    this.deletions = new LayeredMap(base?.deletions);
    this.child(this.top, '/');
    for (const statement of statements) this.applyOuter(statement);
  }

  private applyOuter(statement: Block | Directive): void {
    const { reference } = statement;
    const address = reference ? this.resolve(reference) : ['/'];
    if (statement.kind !== 'block') this.directives.push({ directive: statement, address });
    if (statement.kind === 'block') {
      this.applyBlock(this.writable(address ?? [statement.name.text]), statement);
    } else if (address && statement.kind === 'omit-reference') {
      this.writable(address).omitIfUnreferenced = true;
    } else if (address) {
      this.deleteChild(this.writable(address.slice(0, -1)), address.at(-1) ?? '', statement.span);
      this.child(this.top, '/');
    }
  }

  private resolve(reference: Reference): Address | undefined {
    const address = addressOf(this, reference);
    if (address && draftAt(this.top, address)) return address;
    this.unresolved.push({ reference, deletedAt: this.deletions.get(reference.target) });
    return undefined;
  }

  private applyBlock(node: DraftNode, block: Block): void {
    node.blocks.push(block);
    node.omitIfUnreferenced ||= block.omitIfUnreferenced;
    this.placements.push({ block, address: node.address });
    for (const label of block.labels) this.addLabel(node, label);
    const created = new Set<string>();
    for (const statement of block.statements) this.applyInner(node, statement, created);
  }

  private applyInner(node: DraftNode, statement: Statement, created: Set<string>): void {
    if (!('name' in statement)) return this.applyOuter(statement);
    const name = statement.name.text;
    if (statement.kind === 'assignment') {
      const earlier = node.properties.get(name);
      // Zephyr moves a reassigned property to the end, and numbers phandles in that order.
      if (earlier) node.properties.delete(name);
      node.properties.set(name, new Property(statement, earlier));
    } else if (statement.kind === 'block') {
      if (statement.reference || name === '/') return this.applyOuter(statement);
      if (!node.children.has(name)) created.add(name);
      else if (created.has(name)) {
        const message = `This block already has a node named ${name}. Merge the two, or rename one.`;
        this.problems.push({ message, span: statement.name.span });
      }
      this.applyBlock(this.child(node, name), statement);
    } else if (!(statement.kind === 'delete-node' ? node.children : node.properties).has(name)) {
      this.idleDeletions.push({ deletion: statement, address: node.address });
    } else if (statement.kind === 'delete-node') {
      this.deleteChild(node, name, statement.span);
    } else {
      node.properties.delete(name);
      node.deletedProperties = new Map(node.deletedProperties).set(name, statement.span);
    }
  }

  private addLabel(node: DraftNode, label: Word): void {
    const holders = this.labels.get(label.text) ?? [];
    if (holders.includes(node.address)) return;
    if (holders.length > 0) this.contestedLabels.add(label.text);
    node.labels.push(label);
    this.labels.set(label.text, [...holders, node.address]);
  }

  private deleteChild(parent: DraftNode, name: string, deletion: Span): void {
    const forget = (node: DraftNode): void => {
      this.deletions.set(pathOf(node.address), deletion);
      for (const { text } of node.labels) {
        const others = this.labels.get(text)?.filter((address) => address !== node.address) ?? [];
        if (others.length > 0) this.labels.set(text, others);
        else this.labels.delete(text);
        this.deletions.set(text, deletion);
      }
      node.children.forEach(forget);
    };
    const child = parent.children.get(name);
    if (child) forget(child);
    parent.children.delete(name);
  }

  private writable(address: Address): DraftNode {
    return address.reduce((parent, name) => this.child(parent, name), this.top);
  }

  /** The child of that name, made writable, or a new one. */
  private child(parent: DraftNode, name: string): DraftNode {
    const existing = parent.children.get(name);
    if (existing?.owner === this) return existing;
    const child = existing ? this.copy(existing) : this.create([...parent.address, name]);
    parent.children.set(name, child);
    return child;
  }

  private create(address: Address): DraftNode {
    return {
      address,
      owner: this,
      labels: [],
      blocks: [],
      properties: new Map(),
      children: new Map(),
      deletedProperties: undefined,
      omitIfUnreferenced: false,
    };
  }

  private copy(node: DraftNode): DraftNode {
    return {
      ...node,
      owner: this,
      labels: [...node.labels],
      blocks: [...node.blocks],
      properties: new Map(node.properties),
      children: new Map(node.children),
    };
  }
}
