/**
 * Looks for changes on disk. An editor's watcher does not cover a Zephyr outside the opened folder, and a bare client
 * has none, so the files that were read are checked on a timer too.
 */
import type { Depth } from '../text/disk-record';
import type { FileHost } from '../text/file-host';
import { Pace } from '../text/pace';

const INTERVAL_MS = 1000;

export class DiskWatch {
  private wanted: Depth | undefined;
  private named: string[] = [];
  private isLooking = false;

  constructor(
    private readonly files: FileHost,
    private readonly isWanted: () => boolean,
    private readonly onChange: () => void,
  ) {
    setInterval(() => this.look('routine'), INTERVAL_MS).unref();
  }

  /** The editor says that these files have changed. When it names none, any may have. */
  noteChanges(files: readonly string[]): void {
    for (const file of files) this.named.push(file);
    this.look(files.length > 0 ? 'quick' : 'thorough');
  }

  /** `west update` asks thousands of times. What is asked during one look is served by one more. */
  private look(depth: Depth): void {
    if (this.wanted === undefined || this.wanted === 'quick' || depth === 'thorough') this.wanted = depth;
    if (this.isLooking) return;
    this.isLooking = true;
    void this.lookWhileWanted().finally(() => (this.isLooking = false));
  }

  private async lookWhileWanted(): Promise<void> {
    for (let depth; (depth = this.wanted);) {
      const steps = this.files.lookAtDisk(depth, this.named);
      [this.wanted, this.named] = [undefined, []];
      if (await new Pace().run(steps, this.isWanted)) this.onChange();
    }
  }
}
