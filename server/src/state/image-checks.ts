/** Checks the other images of the applications that are open, once their own diagnostics have gone out. */
import type { Build } from '../build/build';
import type { Choice } from '../build/choice';
import type { Diagnostic } from '../rules/diagnose';
import type { FileHost } from '../text/file-host';
import type { Diagnostics } from './diagnostics';
import type { Listener } from './kconfig-loader';
import type { OpenFiles } from './open-files';
import { Pace } from '../text/pace';
import { checkOtherImages, type OtherImages } from '../rules/other-images';

/** So many images keep their Kconfig, which spares reading it again after each change on disk. */
const MOST_SPARE = 2;

interface Result extends OtherImages {
  /** The result stands while these values stay the same. */
  readonly basis: readonly unknown[];
}

export class ImageChecks {
  /** Each application has a result. One that is out of date stands until the next is there, so that reports do not flicker. */
  private readonly results = new Map<string, Result>();
  private isRunning = false;

  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
    private readonly diagnostics: Diagnostics,
    private readonly listener: Listener | undefined,
  ) {}

  /** These are only for the files that are not open. An open file is seen in its own image. */
  get found(): Diagnostic[] {
    const mains = this.mains();
    for (const application of this.results.keys()) if (!mains.has(application)) this.results.delete(application);
    if (mains.size === 0) this.openFiles.spareBuilds = [];
    return [...this.results.values()]
      .flatMap(({ diagnostics }) => diagnostics)
      .filter(({ span: { source } }) => !this.openFiles.has(source.path) && this.isAsIs(source));
  }

  /** Starts on the next application whose result is out of date. */
  proceed(): void {
    const due = [...this.mains()].find(([name, { build }]) => build.kconfig.isRead && !this.isCurrent(name, build));
    if (due && this.listener && !this.isRunning) void this.check(...due, this.listener);
  }

  private async check(application: string, main: Choice, listener: Listener): Promise<void> {
    const [{ builds }, basis] = [this.openFiles, this.basisOf(main.build)];
    const checked: Build[] = [];
    const onChecked = (build: Build): void => {
      if (!build.plan.isSysbuild && checked.length < MOST_SPARE) checked.push(build);
    };
    const steps = checkOtherImages(builds, main, { ...this.diagnostics.options, onChecked });
    let result: OtherImages | undefined;
    this.isRunning = true;
    try {
      result = await new Pace().run(steps, () => this.openFiles.builds === builds);
      if (result) this.openFiles.spareBuilds = checked;
    } catch (error) {
      result = { diagnostics: [], leftOut: [], sources: [] };
      listener.onFault(error);
    }
    this.isRunning = false;
    const isNews = (result?.diagnostics.length ?? 1) + (this.results.get(application)?.diagnostics.length ?? 0) > 0;
    if (result) this.results.set(application, { ...result, basis });
    if (isNews) listener.onKconfigRead();
    else this.proceed();
  }

  private mains(): Map<string, Choice> {
    const choices = this.openFiles.paths.flatMap((file) => this.openFiles.knownChoiceOf(file) ?? []);
    const mains = choices.filter(
      ({ build: { plan, project }, withoutBoard }) => plan.board && !project.subbuild && !withoutBoard,
    );
    return new Map(mains.flatMap((each) => (each.build.plan.application ? [[each.build.plan.application, each]] : [])));
  }

  private isCurrent(application: string, build: Build): boolean {
    const [result, basis] = [this.results.get(application), this.basisOf(build)];
    if (!result || !basis.every((each, index) => each === result.basis[index])) return false;
    // What is typed into an open file is followed once it is saved or closed.
    return result.sources.every((source) => this.files.isUnsaved(source.path) || this.isAsIs(source));
  }

  private isAsIs({ path, text }: { path: string; text: string }): boolean {
    return this.files.readOrEmpty(path).text === text;
  }

  private basisOf({ plan, sysbuild }: Build): unknown[] {
    const { generation } = this.openFiles;
    return [generation, JSON.stringify(plan), sysbuild?.current(), this.diagnostics.options.severities];
  }
}
