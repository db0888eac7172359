/** Lets long work give way to the editor's messages. No other code pauses by itself. */

/** A request or a keystroke waits for one slice at most. */
const SLICE_MS = 2;
/** A message is read, queued, answered and written on separate turns of the event loop. */
const TURNS = 6;

/** Resolves when the messages that have already arrived are answered. */
export async function afterPendingMessages(): Promise<void> {
  for (let turn = 0; turn < TURNS; turn++) await new Promise((resolve) => setImmediate(resolve));
}

/** Does all the steps at once, for a caller that has nothing to give way to. */
export function finished<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export class Pace {
  private sliceEnd = performance.now() + SLICE_MS;

  /** `ensureWanted` is called after each pause, and ends the work by throwing. */
  constructor(readonly ensureWanted: () => void = () => {}) {}

  /** Await this between the steps of the work. It costs little until a pause is due. */
  async giveWay(): Promise<void> {
    if (performance.now() > this.sliceEnd) await this.pause();
  }

  /** Does the steps in slices, after a first pause. Returns undefined once `isWanted` says no. */
  async run<Result>(steps: Generator<unknown, Result>, isWanted = () => true): Promise<Result | undefined> {
    for (await this.pause(); isWanted(); await this.pause()) {
      do {
        const step = steps.next();
        if (step.done) return step.value;
      } while (performance.now() <= this.sliceEnd);
    }
    return undefined;
  }

  private async pause(): Promise<void> {
    await afterPendingMessages();
    this.ensureWanted();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}
