import type { FileHost } from '../text/file-host';

const INTERVAL_MS = 1000;
const THOROUGH_EVERY = 15;

/**
 * Looks for changes on disk. An editor's watcher does not cover a Zephyr outside the opened folder, and a bare client
 * has none, so the files that were read are checked on a timer too.
 */
export class DiskWatch {
  private ticks = 0;
  private isScheduled = false;

  constructor(
    private readonly files: FileHost,
    private readonly isWanted: () => boolean,
    private readonly onChange: () => void,
  ) {
    setInterval(() => this.look(++this.ticks % THOROUGH_EVERY === 0 ? 'thorough' : 'quick'), INTERVAL_MS).unref();
  }

  /** For when the client says that something changed. `west update` says so thousands of times. */
  lookSoon(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setTimeout(() => {
      this.isScheduled = false;
      this.look('thorough');
    }, 50).unref();
  }

  look(depth: 'quick' | 'thorough'): void {
    if (this.isWanted() && this.files.refresh(depth)) this.onChange();
  }
}
