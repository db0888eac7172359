/** Describes what the configuration view asks for and shows. */
import type { SymbolType } from '../../kconfig/model';

/** This is one line of the configuration view. */
export interface MenuRow {
  /** Stays the same while values change, and is unique in one answer. */
  readonly id: string;
  /** A `member` is an option of a choice. */
  readonly kind: 'option' | 'member' | 'choice' | 'menu' | 'comment';
  /** It is empty for a symbol that has no prompt. */
  readonly prompt: string;
  /** An option or a member has a name, which starts with `CONFIG_`. */
  readonly name?: string;
  readonly type?: SymbolType;
  /** A string's has no quotes. A choice's is the prompt of its chosen member. */
  readonly value?: string;
  /** `forced`: another option selects it. `hidden`: its dependencies are off. `automatic`: it has no prompt. */
  readonly state?: 'settable' | 'forced' | 'hidden' | 'automatic';
  /** A line in one of the user's fragments sets it. */
  readonly isAssigned?: boolean;
  /** That line asks for another value than it has. */
  readonly isIgnored?: boolean;
  /** Only a choice has its help here. An option's help is in its story. */
  readonly help?: string;
  /** A result of a search names the menus above it. */
  readonly path?: readonly string[];
  /** In a search, a member follows its choice, whose id this is. */
  readonly choice?: string;
  readonly children?: readonly MenuRow[];
}

/** This is the answer to `dtk/menu`. */
export interface Menu {
  readonly board?: string;
  readonly application?: string;
  /** The file that new lines go to. */
  readonly fragment?: string;
  /** The first error of a build that would stop, or why there are no rows. */
  readonly problem?: string;
  /** The visible tree; or, for a search, a flat list that has hidden symbols and choices too. */
  readonly rows: readonly MenuRow[];
  /** This is how many more symbols match the search. */
  readonly omitted: number;
}

export interface MenuQuery {
  /** Words that the name or prompt must hold. Those of a choice count for each of its members. */
  readonly search?: string;
  /** Lists only what the user's fragments set. */
  readonly isAssignedOnly?: boolean;
}
