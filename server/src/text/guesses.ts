/** Quick answers that stand in for slow ones at the start, until the first diagnostics have gone out. */
export class Guesses {
  /** Only for a caller that will `confirm` them. */
  areAllowed = false;
  private readonly checks: (() => boolean)[] = [];

  /** `quick` gives nothing where it has no guess. Answers are compared as JSON. */
  answer<Answer>(quick: () => Answer | undefined, exact: () => Answer): Answer {
    const guess = this.areAllowed ? quick() : undefined;
    if (guess === undefined) return exact();
    this.checks.push(() => JSON.stringify(guess) === JSON.stringify(exact()));
    return guess;
  }

  /** Says whether all were right. No more are made. */
  confirm(): boolean {
    this.areAllowed = false;
    return this.checks.splice(0).every((isRight) => isRight());
  }
}
