/** The scopes of variables. A scope starts as a view of its parent, and keeps what it saw when the parent is set. */
import { Table, type Branches, type Entry } from './branches';

export class Variables {
  scope = new Table();
  private readonly blocks = new WeakSet<Table>();

  constructor(private readonly branches: Branches) {}

  inScope(kind: 'function' | 'folder' | 'block', body: (scope: Table) => void): void {
    const outer = this.scope;
    const scope = (this.scope = new Table(outer));
    if (kind === 'block') this.blocks.add(scope);
    try {
      body(scope);
    } finally {
      scope.isClosed = true;
      this.scope = outer;
    }
  }

  setInParent(name: string, entry: Entry | undefined, scope = this.scope): void {
    if (!scope.parent) return;
    this.branches.write(scope, name, scope.entry(name) ?? { value: undefined });
    this.branches.write(scope.parent, name, entry ?? { value: undefined });
  }

  /** As return(PROPAGATE): through every block, to the caller. */
  returnToCaller(name: string): void {
    const entry = this.scope.entry(name);
    let { scope } = this;
    for (; scope.parent && this.blocks.has(scope); scope = scope.parent) this.setInParent(name, entry, scope);
    this.setInParent(name, entry, scope);
  }
}
