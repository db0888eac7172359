// Lets quick answers stand in for slow ones at the start, and checks them later.

export class Guesses {
  /** Only a caller that will `confirm` the guesses may set this. */
  areAllowed = false;
  private readonly checks: (() => boolean)[] = [];

  /** `quick` gives undefined where it has no guess. Answers are compared as JSON. */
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
