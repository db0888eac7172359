import type { Depth } from '../text/disk-record';
import type { FileHost } from '../text/file-host';

const INTERVAL_MS = 1000;
const THOROUGH_EVERY = 15;
/** A keystroke waits for a slice or two. */
const SLICE_MS = 1;

/**
 * Looks for changes on disk. An editor's watcher does not cover a Zephyr outside the opened folder, and a bare client
 * has none, so the files that were read are checked on a timer too.
 */
export class DiskWatch {
  private ticks = 0;
  private wanted: Depth | undefined;
  private isLooking = false;

  constructor(
    private readonly files: FileHost,
    private readonly isWanted: () => boolean,
    private readonly onChange: () => void,
  ) {
    setInterval(() => this.look(++this.ticks % THOROUGH_EVERY === 0 ? 'thorough' : 'quick'), INTERVAL_MS).unref();
  }

  /** `west update` asks thousands of times. What is asked during one look is served by one more. */
  look(depth: Depth): void {
    if (this.wanted !== 'thorough') this.wanted = depth;
    if (this.isLooking) return;
    this.isLooking = true;
    void this.lookWhileWanted().finally(() => (this.isLooking = false));
  }

  private async lookWhileWanted(): Promise<void> {
    for (let depth; (depth = this.wanted);) {
      this.wanted = undefined;
      const needed = this.isWanted() ? await inSlices(this.files.lookAtDisk(depth)) : undefined;
      if (!needed) continue;
      if (this.files.refresh(needed)) this.onChange();
      // The look stopped at a file that was only saved.
      else if (needed !== depth) this.wanted = depth;
    }
  }
}

async function inSlices<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (;;) {
    await new Promise((resolve) => setImmediate(resolve));
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }
}
