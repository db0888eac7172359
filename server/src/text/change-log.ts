/** Remembers which files and folders have changed, in a buffer or on disk, and in which order. */
export class ChangeLog {
  /** It goes up with each change. */
  count = 0;
  private readonly latest = new Map<string, number>();

  add(path: string): void {
    this.latest.set(path, ++this.count);
  }

  since(count: number): string[] {
    return [...this.latest].flatMap(([path, latest]) => (latest > count ? path : []));
  }
}
