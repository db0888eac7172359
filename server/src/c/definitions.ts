/** Keeps the `#define`s of a C file, and expands those that are certain. */
import { Expansion } from '../preprocessor/expander';
import type { Token } from '../preprocessor/lexer';
import type { Macro, MacroTable } from '../preprocessor/macro';
import { LayeredMap } from '../text/layered-map';
import type { OwnMacros } from './evaluator';

const DRIVER_COMPATIBLE = 'DT_DRV_COMPAT';

/** One arm of an `#if`, or the whole file. */
export interface Branch {
  /** It is undefined when we cannot tell. */
  readonly isTaken: boolean | undefined;
  /** This is its end in the file that is being read. */
  end: number;
}

/** The `#define`s of a C file, as they stand at the point that has been reached. Only those that are certain are expanded. */
export class Definitions implements OwnMacros {
  /** A header that was not found may define anything. */
  hasUnseenHeader = false;
  private readonly certain: MacroTable = new LayeredMap();
  private readonly expansion = new Expansion(this.certain, []);
  private readonly doubtful = new Set<string>();
  private readonly history: { readonly macro: Macro; readonly offset: number; readonly branch: Branch }[] = [];

  get driverCompatible(): string | undefined {
    return this.certain.get(DRIVER_COMPATIBLE)?.replacement;
  }

  define(macro: Macro, offset: number, branch: Branch): void {
    this.history.push({ macro, offset, branch });
    this.undefine(macro.name, branch);
    if (branch.isTaken) this.certain.set(macro.name, macro);
  }

  undefine(name: string, { isTaken }: Branch): void {
    if (isTaken === false) return;
    this.certain.delete(name);
    if (isTaken) this.doubtful.delete(name);
    else this.doubtful.add(name);
  }

  has(name: string): boolean {
    return this.certain.get(name) !== undefined;
  }

  /** Returns each `#define` of the name that the compiler may meet. */
  everyDefinitionOf(name: string): { macro: Macro; isSure: boolean }[] {
    return this.history
      .filter(({ macro, branch }) => macro.name === name && branch.isTaken !== false)
      .map(({ macro, branch }) => ({ macro, isSure: branch.isTaken === true }));
  }

  isInDoubt(name: string): boolean {
    return this.doubtful.has(name);
  }

  expand(tokens: readonly Token[]): readonly Token[] {
    return this.expansion.expandAll(tokens);
  }

  mayHide(name: string): boolean {
    return this.doubtful.has(name) || (this.hasUnseenHeader && /^[A-Z\d_]+$/.test(name));
  }

  /** Returns the best guess at what each name means at an offset. The body of a macro may use one that is defined below it. */
  likelyAt(offset: number): OwnMacros {
    const table: MacroTable = new LayeredMap();
    const isLive = ({ branch }: { branch: Branch }): boolean => branch.isTaken !== false;
    const above = this.history.filter((each) => each.offset <= offset);
    const inForce = above.filter((each) => isLive(each) || offset <= each.branch.end);
    const fallbacks = [...this.history.toReversed(), ...this.history.filter(isLive).reverse()];
    for (const { macro } of [...fallbacks, ...inForce]) table.set(macro.name, macro);
    return {
      expand: (tokens) => new Expansion(table, []).expandAll(tokens),
      driverCompatible: table.get(DRIVER_COMPATIBLE)?.replacement,
      mayHide: () => false,
    };
  }
}
