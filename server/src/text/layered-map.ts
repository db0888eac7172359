/** A map that starts as another one and never writes to it, so that an overlay need not copy the board's tables. */
export class LayeredMap<Value> {
  /** `undefined` hides an entry of the base. */
  private readonly own = new Map<string, Value | undefined>();

  constructor(private readonly base?: LayeredMap<Value>) {}

  get(key: string): Value | undefined {
    const value = this.own.get(key);
    return value !== undefined || !this.base || this.own.has(key) ? value : this.base.get(key);
  }

  set(key: string, value: Value): void {
    this.own.set(key, value);
  }

  delete(key: string): void {
    this.own.set(key, undefined);
  }

  keys(): string[] {
    const keys = this.base?.keys().filter((key) => !this.own.has(key)) ?? [];
    for (const [key, value] of this.own) if (value !== undefined) keys.push(key);
    return keys;
  }
}
