/** The properties of targets, folders and the like, in which scripts keep data. */
import { Table, type Branches } from './branches';
import { checkSize, type Budget } from './halt';
import { markerIn } from './unknown';

const ANY = '\0';

export class Properties {
  private readonly table = new Table();

  constructor(
    private readonly branches: Branches,
    private readonly budget: Budget,
  ) {}

  get(kind: string, owner: string, name: string): string | undefined {
    const at = (owner: string, name: string): string | undefined => this.table.get(`${kind}\n${owner}\n${name}`);
    return markerIn(owner, name) ?? at(ANY, name) ?? at(owner, ANY) ?? at(ANY, ANY) ?? at(owner, name);
  }

  /** Where the owner or the name is unknown, so is every property that it might be. */
  set(kind: string, owner: string, name: string, value: string | undefined): void {
    checkSize(value?.length ?? 0);
    this.budget.step();
    this.budget.handle((value?.length ?? 0) / 32);
    const key = `${kind}\n${markerIn(owner) ? ANY : owner}\n${markerIn(name) ? ANY : name}`;
    this.branches.write(this.table, key, { value: markerIn(owner, name) ?? value });
  }
}
