/** The scopes of variables. A scope starts as a view of its parent, and keeps what it saw when the parent is set. */
import { Table, type Branches, type Entry } from './branches';

export class Variables {
  scope = new Table();

  constructor(private readonly branches: Branches) {}

  inScope(body: (scope: Table) => void): void {
    const outer = this.scope;
    const scope = (this.scope = new Table(outer));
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
}
