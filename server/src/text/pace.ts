const SLICE_MS = 5;
/** A message is read, queued, answered and written on separate turns of the event loop. */
const TURNS = 6;

/** Lets long work give way to other messages, and ends it once its result is no longer wanted. */
export class Pace {
  private sliceEnd = performance.now() + SLICE_MS;

  /** `ensureWanted` ends the work by throwing. */
  constructor(readonly ensureWanted: () => void = () => {}) {}

  get isDue(): boolean {
    return performance.now() > this.sliceEnd;
  }

  /** To be awaited between the steps of the work. It costs little until a pause is due. */
  async giveWay(): Promise<void> {
    if (!this.isDue) return;
    for (let turn = 0; turn < TURNS; turn++) await new Promise((resolve) => setImmediate(resolve));
    this.ensureWanted();
    this.sliceEnd = performance.now() + SLICE_MS;
  }
}
