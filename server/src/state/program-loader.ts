/** Reads the drivers of the open files' builds in the background, once their other diagnostics have gone out. */
import type { Build } from '../build/build';
import { needsProgram, readProgram } from '../program/programs';
import { Pace } from '../text/pace';
import type { Listener } from './kconfig-loader';
import type { OpenFiles } from './open-files';

export class ProgramLoader {
  private readonly failed = new WeakSet<Build>();
  private isRunning = false;

  constructor(
    private readonly openFiles: OpenFiles,
    /** Gives the files whose builds are wanted. */
    private readonly wanted: () => readonly string[],
    private readonly listener: Pick<Listener, 'onFault'> & { readonly onRead: () => void },
  ) {}

  /** Starts on the next build whose program is out of date. */
  proceed(): void {
    if (this.isRunning) return;
    const builds = new Set(this.wanted().flatMap((file) => this.openFiles.knownBuildOf(file) ?? []));
    const due = [...builds].find((build) => !this.failed.has(build) && needsProgram(build));
    if (due) void this.read(due);
  }

  private async read(build: Build): Promise<void> {
    const { changes } = this.openFiles.files;
    const [{ builds }, { count }] = [this.openFiles, changes];
    this.isRunning = true;
    try {
      // An edit ends the reading. The next one keeps every source file that the edit has not touched.
      await new Pace().run(readProgram(build), () => this.openFiles.builds === builds && changes.count === count);
    } catch (error) {
      this.failed.add(build);
      this.listener.onFault(error);
    }
    this.isRunning = false;
    this.listener.onRead();
  }
}
