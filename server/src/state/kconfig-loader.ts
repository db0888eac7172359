/** Reads Kconfig in the background, for the builds of the files that were used last. */
import type { Build } from '../build/build';
import type { Builds } from '../build/builds';
import { forgetProgram } from '../program/programs';
import { kindOf } from '../project/file-kind';
import { memo } from '../text/memo';
import { Pace } from '../text/pace';
import type { OpenFiles } from './open-files';

/** Each model holds tens of megabytes. */
const MOST_MODELS = 3;
const MOST_FILES = 50;

export interface Listener {
  readonly onFault: (error: unknown) => void;
  /** A build's Kconfig has been read, so its diagnostics may have changed. */
  readonly onKconfigRead: () => void;
  /** The same for its drivers, which change nothing but diagnostics. */
  readonly onProgramRead?: () => void;
}

export class KconfigLoader {
  /** The file that was used last comes first. */
  recent: readonly string[] = [];
  /** These files have not been checked against Kconfig since they were used. */
  private readonly owed = new Set<string>();
  /** These builds may have a model. Those that were replaced are left out, since their successors want theirs. */
  private readonly held = new WeakMap<Builds, Set<Build>>();
  private readonly failed = new WeakSet<Build>();
  private readonly readings = new Map<Build, Promise<void>>();

  constructor(
    private readonly openFiles: OpenFiles,
    private readonly listener: Listener | undefined,
  ) {}

  noteUse(file: string): void {
    this.recent = [file, ...this.recent.filter((each) => each !== file)].slice(0, MOST_FILES);
    this.owed.add(file);
  }

  /** Call this when diagnostics have gone out. It frees what is no longer needed, and starts on the next build that is. */
  proceed(): void {
    const used = this.recent.flatMap((file) => {
      const build = this.openFiles.knownBuildOf(file);
      return build && ((build.plan.board !== undefined && !build.plan.isLinux) || kindOf(file) !== 'devicetree')
        ? { file, build }
        : [];
    });
    for (const { file, build } of used) if (this.isSettled(build)) this.owed.delete(file);
    const kept = new Set([...new Set(used.map(({ build }) => build))].slice(0, MOST_MODELS));
    for (const { file, build } of used) if (this.owed.has(file)) kept.add(build);
    const held = this.heldNow();
    for (const { build } of used) held.add(build);
    for (const build of held) {
      if (kept.has(build) || this.readings.has(build)) continue;
      build.kconfig.forget();
      forgetProgram(build);
      held.delete(build);
    }
    const next = [...kept].find((build) => !this.isSettled(build));
    if (next && this.readings.size === 0) void this.read(next);
  }

  /** Resolves when the build's Kconfig is up to date, or the build has been replaced. Other requests are answered meanwhile. */
  async read(build: Build): Promise<void> {
    if (this.isSettled(build)) return;
    const reading = this.readings.get(build) ?? this.readInSlices(build);
    this.readings.set(build, reading);
    await reading;
  }

  private heldNow(): Set<Build> {
    return memo(this.held, this.openFiles.builds, () => new Set());
  }

  private isSettled(build: Build): boolean {
    return this.failed.has(build) || build.kconfig.isFresh;
  }

  private async readInSlices(build: Build): Promise<void> {
    this.heldNow().add(build);
    const { builds } = this.openFiles;
    try {
      // A change on disk replaces every build, and readings that went on would crowd out the one that counts.
      const isWanted = (): boolean => this.openFiles.builds === builds;
      while (isWanted() && !build.kconfig.isFresh) await new Pace().run(build.kconfig.steps(), isWanted);
    } catch (error) {
      this.failed.add(build);
      if (!this.listener) throw error;
      this.listener.onFault(error);
    }
    this.readings.delete(build);
    this.listener?.onKconfigRead();
  }
}
