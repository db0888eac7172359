import type { Span } from '../text/source';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** `&label` or `&{/path}`. The span covers the ampersand. */
export interface Reference {
  readonly kind: 'label' | 'path';
  readonly target: string;
  /** `&{label/child}`, which only dtc has. */
  readonly startsAtLabel?: boolean;
  readonly span: Span;
}

/** A cell that holds a reference has the value 0. */
export interface Cell {
  readonly value: bigint;
  /** It was written as a negative number, and `value` is its two's complement. */
  readonly isNegative?: boolean;
  readonly reference?: Reference;
  readonly span: Span;
}

/** One of the comma-separated parts of a value. `[bytes]` and `/incbin/` are cells of 8 bits. */
export type ValuePart =
  | { readonly kind: 'string'; readonly text: string; readonly literal: string; readonly span: Span }
  | { readonly kind: 'cells'; readonly bits: number; readonly cells: readonly Cell[]; readonly span: Span }
  | { readonly kind: 'path'; readonly reference: Reference; readonly span: Span };

export interface Assignment {
  readonly kind: 'assignment';
  /** Those before the name and those inside the value. */
  readonly labels: readonly Word[];
  readonly name: Word;
  readonly parts: readonly ValuePart[];
  readonly span: Span;
  /** A mistake in it has been reported, and its value is not to be trusted. */
  readonly isBroken: boolean;
}

/** `name { ... };`, `/ { ... };` or `&reference { ... };` */
export interface Block {
  readonly kind: 'block';
  readonly labels: readonly Word[];
  readonly name: Word;
  readonly reference: Reference | undefined;
  readonly omitIfUnreferenced: boolean;
  readonly statements: readonly Statement[];
  readonly span: Span;
  /** From the opening brace to the closing one, or to where the block is taken to end. */
  readonly body: Span;
  readonly isClosed: boolean;
  /** One of its statements could not be read. */
  readonly hasGap: boolean;
}

/** `/delete-node/ name;` or `/delete-property/ name;` */
export interface Deletion {
  readonly kind: 'delete-node' | 'delete-property';
  readonly name: Word;
  readonly span: Span;
}

/** `/delete-node/ &reference;` or `/omit-if-no-ref/ &reference;` */
export interface Directive {
  readonly kind: 'delete-reference' | 'omit-reference';
  readonly reference: Reference;
  readonly span: Span;
}

export type Statement = Assignment | Block | Deletion | Directive;

export interface MemoryReservation {
  readonly address: bigint;
  readonly size: bigint;
}

/** A name that the preprocessor left where the language has no place for one. */
export interface StrayWord extends Word {
  readonly place: 'cell' | 'value' | 'statement';
  /** The property in whose value it stands. */
  readonly property?: Word;
}

export function spellReference({ kind, target }: Reference): string {
  return kind === 'label' ? `&${target}` : `&{${target}}`;
}
