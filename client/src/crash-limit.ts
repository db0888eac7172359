/** Tells a server that dies now and then from one that would go on dying. */

export const MOST_CRASHES = 5;
export const WITHIN_MINUTES = 3;

export class CrashLimit {
  private times: number[] = [];

  /** Says whether to start it again. */
  allowsAnother(now: number): boolean {
    this.times = [...this.times.filter((time) => now - time < WITHIN_MINUTES * 60_000), now];
    return this.times.length < MOST_CRASHES;
  }
}
