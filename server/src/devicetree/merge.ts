import type { SyntaxProblem } from '../syntax/problem';
import { LayeredMap } from '../text/layered-map';
import { LIMITS } from '../text/limits';
import { memo } from '../text/memo';
import type { Span } from '../text/source';
import type { Dialect } from './dialect';
import { addressOf, draftAt, pathOf, type Address, type Draft, type DraftNode, type UnresolvedTarget } from './draft';
import { FormerPlaces, fragmentTarget, PLUGIN_ROOT } from './dtc-merge';
import { TOO_DEEP } from './parser/blocks';
import { Property } from './property';
import type { Assignment, Block, Deletion, Directive, Reference, Word } from './statements';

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
  /** Those that dtc passes over: in the block that creates the node, or of what an overlay's base has. */
  readonly ignoredDeletions: { readonly deletion: Deletion; readonly isOfBase: boolean }[] = [];
  readonly problems: SyntaxProblem[] = [];

  /** The copies that this input may write to. */
  private readonly deletedProperties = new Map<DraftNode, Map<string, Span>>();
  private readonly formerPlaces: FormerPlaces | undefined;

  /** A plugin is compiled by dtc, and then laid over the base. With `resumes`, the base is this input's own start. */
  constructor(
    private readonly base: Merge | undefined,
    statements: readonly (Block | Directive)[],
    private readonly mode: Dialect | 'plugin',
    resumes: boolean,
  ) {
    const start = resumes ? base : undefined;
    this.formerPlaces = mode === 'zephyr' ? undefined : new FormerPlaces(start?.formerPlaces);
    if (start) {
      this.placements = [...start.placements];
      this.directives = [...start.directives];
      this.unresolved = [...start.unresolved];
      this.idleDeletions = [...start.idleDeletions];
      this.ignoredDeletions = [...start.ignoredDeletions];
    }
    this.top = base ? this.copy(base.top) : this.create([]);
    this.labels = new LayeredMap(base?.labels);
    this.contestedLabels = new Set(base?.contestedLabels);
    this.deletions = new LayeredMap(base?.deletions);
    this.child(this.top, '/');
    for (const statement of statements) this.applyOuter(statement);
  }

  private applyOuter(statement: Block | Directive): void {
    const { reference } = statement;
    const address = reference ? this.resolve(reference) : this.mode === 'plugin' ? PLUGIN_ROOT : ['/'];
    if (statement.kind !== 'block') this.directives.push({ directive: statement, address });
    if (statement.kind === 'block') {
      const node = this.writable(address ?? [statement.name.text]);
      this.applyBlock(node, statement, !reference && node.blocks.length === 0);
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

  /** dtc takes the block that creates a node as it stands, and merges only later ones statement by statement. */
  private applyBlock(node: DraftNode, block: Block, isFirst: boolean): void {
    const isVerbatim = isFirst && this.mode !== 'zephyr';
    node.blocks.push(block);
    if (isVerbatim || this.mode === 'zephyr') node.omitIfUnreferenced ||= block.omitIfUnreferenced;
    this.placements.push({ block, address: node.address });
    for (let index = 0, label; (label = block.labels[index]); index++) this.addLabel(node, label);
    let created: Set<string> | undefined;
    for (let index = 0, statement; (statement = block.statements[index]); index++) {
      if (statement.kind === 'assignment') this.assign(node, statement, isVerbatim);
      else this.applyInner(node, statement, (created ??= new Set()), isVerbatim);
    }
  }

  private applyInner(
    node: DraftNode,
    statement: Block | Deletion | Directive,
    created: Set<string>,
    isVerbatim: boolean,
  ): void {
    if (!('name' in statement)) return this.applyOuter(statement);
    const name = statement.name.text;
    if (statement.kind === 'block') {
      if (statement.reference || name === '/') return this.applyOuter(statement);
      const target = this.mode === 'plugin' ? fragmentTarget(node, statement) : undefined;
      if (target)
        return this.applyBlock(this.writable(this.resolve(target) ?? [...node.address, name]), statement, false);
      if (node.address.length > LIMITS.nesting) return this.reportTooDeep(statement);
      const isNew = !node.children.has(name);
      if (isNew) created.add(name);
      else if (created.has(name) && (isVerbatim || this.mode === 'zephyr')) {
        const message = `This block already has a node named ${name}. Merge the two, or rename one.`;
        // On some board the node may exist already, as chosen does, and then the two are merged.
        const unless = isVerbatim || !name.includes('@') ? 'another-board' : undefined;
        this.problems.push({ message, span: statement.name.span, unless });
      }
      const child = this.child(node, name);
      const isBack = isNew && this.formerPlaces?.restore(node, 'children', name) === true;
      if (isBack) child.omitIfUnreferenced = this.formerPlaces?.wasOmittable(child) === true;
      this.applyBlock(child, statement, isNew && !isBack);
    } else if (!(statement.kind === 'delete-node' ? node.children : node.properties).has(name)) {
      this.idleDeletions.push({ deletion: statement, address: node.address });
    } else if (isVerbatim || (this.mode === 'plugin' && !this.isOwn(node, statement))) {
      this.ignoredDeletions.push({ deletion: statement, isOfBase: !isVerbatim });
    } else if (statement.kind === 'delete-node') {
      this.deleteChild(node, name, statement.span);
    } else {
      this.formerPlaces?.note(node);
      node.properties.delete(name);
      const deleted = memo(this.deletedProperties, node, () => new Map(node.deletedProperties));
      node.deletedProperties = deleted.set(name, statement.span);
    }
  }

  private reportTooDeep({ name }: Block): void {
    if (!this.problems.some(({ message }) => message === TOO_DEEP))
      this.problems.push({ message: TOO_DEEP, span: name.span, losesStructure: true });
  }

  private assign(node: DraftNode, assignment: Assignment, isVerbatim: boolean): void {
    const { text: name, span } = assignment.name;
    const earlier = node.properties.get(name);
    // Zephyr moves a reassigned property to the end, and numbers phandles in that order.
    if (earlier && this.mode === 'zephyr') node.properties.delete(name);
    if (earlier && isVerbatim && !assignment.isBroken && !earlier.isBroken)
      this.problems.push({
        message: `This block already sets ${name}. Remove one of the two.`,
        span,
        unless: 'another-board',
      });
    node.properties.set(name, new Property(assignment, earlier, this.mode === 'zephyr' ? 'zephyr' : 'dtc'));
    if (!earlier) this.formerPlaces?.restore(node, 'properties', name);
  }

  /** Whether this input made what the deletion names. */
  private isOwn({ address }: DraftNode, { kind, name }: Deletion): boolean {
    const below = this.base && draftAt(this.base.top, address);
    return !(kind === 'delete-node' ? below?.children : below?.properties)?.has(name.text);
  }

  private addLabel(node: DraftNode, label: Word): void {
    let holders = this.labels.get(label.text) ?? [];
    if (holders.includes(node.address)) return;
    // An overlay's labels are its own, and hide those of the base.
    if (this.mode === 'plugin' && holders === this.base?.labels.get(label.text)) holders = [];
    if (holders.length > 0) this.contestedLabels.add(label.text);
    node.labels.push(label);
    // Two holders are a mistake already, and more than the limit would tell nothing new.
    if (holders.length < LIMITS.syntaxErrors) this.labels.set(label.text, holders.concat([node.address]));
  }

  private deleteChild(parent: DraftNode, name: string, deletion: Span): void {
    const forget = (node: DraftNode): void => {
      this.formerPlaces?.note(node);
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
    this.formerPlaces?.note(parent);
    parent.children.delete(name);
  }

  private writable(address: Address): DraftNode {
    return address.reduce((parent, name) => this.child(parent, name), this.top);
  }

  /** The child of that name, made writable, or a new one. */
  private child(parent: DraftNode, name: string): DraftNode {
    const existing = parent.children.get(name);
    if (existing?.owner === this) return existing;
    const child = existing ? this.copy(existing) : this.create(parent.address.concat(name));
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
