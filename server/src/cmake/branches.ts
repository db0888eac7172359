/**
 * The tables that hold a run's state, and running under doubt. Each branch that may be taken starts from the same state,
 * since writes are undone after it. What the branches wrote is then joined.
 */
import { memo } from '../text/memo';
import type { Span } from '../text/source';
import { Halt, type Budget } from './halt';
import { eitherValue } from './lists';
import { replaceMarkers } from './unknown';

export interface Entry {
  /** Undefined hides the parent's entry. */
  readonly value: string | undefined;
  readonly origin?: Span;
  /** Of a cache entry. One from -D has none. */
  readonly type?: string;
}

/** The value of a file or an environment variable that is known not to be there. */
export const ABSENT = '\0';

export class Table {
  readonly own = new Map<string, Entry>();
  /** Set when its function or block has ended. */
  isClosed = false;

  constructor(readonly parent?: Table) {}

  entry(key: string): Entry | undefined {
    return this.own.get(key) ?? this.parent?.entry(key);
  }

  get(key: string): string | undefined {
    return this.entry(key)?.value;
  }

  keys(): string[] {
    const inherited = this.parent?.keys().filter((key) => !this.own.has(key)) ?? [];
    return inherited.concat([...this.own.keys()].filter((key) => this.get(key) !== undefined));
  }
}

/** What one path wrote. */
type Outcome = Map<Table, Map<string, Entry | undefined>>;

/** The end of a function, a file, a loop or one turn of it, where the paths that left early wait for the others. */
export interface Exit {
  readonly mark: number;
  readonly waiting: Outcome[];
  cause?: string;
}

export class Branches {
  /** The markers of the conditions that are in doubt, and the exits at which paths wait. */
  private readonly conditions: string[] = [];
  private readonly exits = new Set<Exit>();
  private readonly trail: { readonly table: Table; readonly key: string; readonly old: Entry | undefined }[] = [];

  constructor(private readonly budget: Budget) {}

  get doubt(): string | undefined {
    return this.conditions.at(-1) ?? (this.exits.size > 0 ? [...this.exits].at(-1)?.cause : undefined);
  }

  write(table: Table, key: string, entry: Entry): void {
    if (this.conditions.length > 0 || this.exits.size > 0) this.trail.push({ table, key, old: table.own.get(key) });
    else if (this.trail.length > 0) this.trail.length = 0;
    table.own.set(key, entry);
  }

  /** Runs each path, and says whether less is known afterwards. One that fails is taken not to have been chosen. */
  fork(cause: string, paths: readonly (() => void)[]): boolean {
    const mark = this.mark();
    const outcomes: Outcome[] = [];
    let halt: Halt | undefined;
    for (const path of paths) {
      this.conditions.push(cause);
      try {
        path();
        outcomes.push(this.outcomeSince(mark));
      } catch (error) {
        if (!(error instanceof Halt && error.endsOnlyItsPath)) throw error;
        halt = error;
      } finally {
        this.conditions.pop();
      }
      this.undo(mark);
    }
    if (halt && outcomes.length === 0) throw halt;
    return this.join(outcomes, cause);
  }

  /** Runs `body`, and then joins the paths that left for its end. */
  until(body: (exit: Exit) => void): void {
    const exit: Exit = { mark: this.mark(), waiting: [] };
    try {
      body(exit);
      if (exit.cause) exit.waiting.push(this.outcomeSince(exit.mark));
    } catch (error) {
      if (!(exit.cause && error instanceof Halt && error.endsOnlyItsPath)) throw error;
    } finally {
      this.exits.delete(exit);
    }
    if (!exit.cause) return;
    this.undo(exit.mark);
    this.join(exit.waiting, exit.cause);
  }

  /** Ends the present path, which goes on at `exit`. */
  leaveFor(exit: Exit): never {
    exit.waiting.push(this.outcomeSince(exit.mark));
    exit.cause ??= this.doubt;
    this.exits.add(exit);
    throw new Halt('left');
  }

  private mark(): number {
    if (this.conditions.length === 0 && this.exits.size === 0) this.trail.length = 0;
    return this.trail.length;
  }

  private outcomeSince(mark: number): Outcome {
    const outcome: Outcome = new Map();
    this.budget.step((this.trail.length - mark) / 4);
    for (const { table, key } of this.trail.slice(mark))
      if (!table.isClosed) memo(outcome, table, () => new Map<string, Entry | undefined>()).set(key, table.entry(key));
    return outcome;
  }

  private undo(mark: number): void {
    for (const { table, key, old } of this.trail.splice(mark).reverse()) {
      if (old) table.own.set(key, old);
      else table.own.delete(key);
    }
  }

  private join(outcomes: readonly Outcome[], cause: string): boolean {
    const joined: Outcome = new Map();
    const shapeOf = (entry?: Entry): string | undefined => entry?.value && replaceMarkers(entry.value, '?');
    let hasChanged = false;
    for (const [table, written] of outcomes.flatMap((outcome) => [...outcome])) {
      const entries = memo(joined, table, () => new Map<string, Entry | undefined>());
      for (const key of written.keys()) {
        if (entries.has(key) || table.isClosed) continue;
        this.budget.step(outcomes.length / 4);
        const before = table.entry(key);
        const entry = outcomes
          .map((outcome) => outcome.get(table)?.get(key) ?? before ?? { value: undefined })
          .reduce((a, b) => this.eitherEntry(a === before || !a.origin ? b : a, a, b, cause));
        entries.set(key, entry);
        hasChanged ||= shapeOf(entry) !== shapeOf(before);
      }
    }
    for (const [table, entries] of joined) for (const [key, entry] of entries) if (entry) this.write(table, key, entry);
    return hasChanged;
  }

  private eitherEntry(model: Entry, a: Entry, b: Entry, cause: string): Entry {
    this.budget.handle((a.value?.length ?? 0) + (b.value?.length ?? 0));
    return { ...model, value: eitherValue(a.value, b.value, cause) };
  }
}
