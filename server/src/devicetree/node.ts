import type { Span } from '../text/source';
import { pathOf, type DraftNode } from './draft';
import type { Property } from './property';
import type { Block } from './statements';

const NONE: readonly string[] = [];

/** The tree that a node belongs to. */
interface Owner {
  keeps(draft: DraftNode): boolean;
  childrenOf(node: Node): Node[];
}

/** A node of a finished tree. */
export class Node {
  readonly name: string;
  readonly properties: ReadonlyMap<string, Property>;
  /** It is below a reference that could not be resolved, so its place in the tree is unknown. */
  readonly isUnplaced: boolean;
  /** It is neither dropped nor unplaced. */
  readonly isInTree: boolean;
  private knownChildren?: readonly Node[];
  private knownPath?: string;

  constructor(
    readonly draft: DraftNode,
    readonly parent: Node | undefined,
    private readonly owner: Owner,
  ) {
    this.name = draft.address.at(-1) ?? '/';
    this.properties = draft.properties;
    this.isUnplaced = draft.address[0] !== '/';
    this.isInTree = parent ? parent.isInTree && owner.keeps(draft) : !this.isUnplaced;
  }

  /** Those that `/omit-if-no-ref/` dropped are left out. */
  get children(): readonly Node[] {
    return (this.knownChildren ??= this.owner.childrenOf(this));
  }

  get path(): string {
    const { parent } = this;
    return (this.knownPath ??= parent?.parent ? `${parent.path}/${this.name}` : pathOf(this.draft.address));
  }

  get labels(): string[] {
    return this.draft.labels.map((label) => label.text);
  }

  /** Every place that defined or changed it, in order. */
  get blocks(): readonly Block[] {
    return this.draft.blocks;
  }

  /** Where those blocks name it, the latest first. */
  get nameSpans(): Span[] {
    return this.blocks.map((block) => block.name.span).reverse();
  }

  /** What a person calls it. */
  get displayName(): string {
    return this.draft.labels[0]?.text ?? this.name;
  }

  /** The shortest text that refers to it. */
  get reference(): string {
    return this.draft.labels[0] ? `&${this.displayName}` : `&{${this.path}}`;
  }

  get unitAddress(): string | undefined {
    const at = this.name.indexOf('@');
    return at < 0 ? undefined : this.name.slice(at + 1);
  }

  get compatibles(): readonly string[] {
    return this.properties.get('compatible')?.strings ?? NONE;
  }

  /** "ok" is how older releases could spell "okay". */
  get status(): string {
    const status = this.properties.get('status')?.string ?? 'okay';
    return status === 'ok' ? 'okay' : status;
  }

  get isEnabled(): boolean {
    return this.status === 'okay';
  }

  /** The parent first. */
  get ancestors(): Node[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }

  /** The value of `#address-cells`, `#gpio-cells` and their kin. */
  cellCount(space: string): number | undefined {
    const count = this.properties.get(`#${space}-cells`)?.number;
    return count === undefined ? undefined : Number(count);
  }
}
