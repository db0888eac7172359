import path from 'node:path';
import { Builds, type Choice } from '../build/builds';
import type { Project } from '../project/project';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';

/** What the user picked for one application, or for one folder outside any. */
export interface Selection {
  /** Another application, whose build these files are to be seen in. */
  readonly application?: string;
  readonly board?: string;
  readonly shields?: readonly string[];
  readonly snippets?: readonly string[];
}

export interface Setup {
  readonly environment: Environment;
  /** By the folder that they were made for. */
  readonly selections: Readonly<Record<string, Selection | undefined>>;
}

export interface Scope {
  /** The key of its selection. */
  readonly folder: string;
  readonly project: Project;
  readonly selection: Selection;
}

/** Knows which build each open file is seen in. A file keeps its build while it is edited, so that errors do not jump. */
export class OpenFiles {
  private readonly choices = new Map<string, Choice | undefined>();
  private cached?: { readonly builds: Builds; readonly generation: number };

  constructor(
    private readonly files: FileHost,
    private setup: Setup,
    private readonly bundledBindings: string,
  ) {}

  get paths(): string[] {
    return [...this.choices.keys()];
  }

  get builds(): Builds {
    if (this.cached?.generation !== this.files.generation) {
      this.cached = {
        builds: new Builds(this.files, this.setup.environment, this.bundledBindings),
        generation: this.files.generation,
      };
      for (const file of this.paths) this.choices.set(file, undefined);
    }
    return this.cached.builds;
  }

  has(file: string): boolean {
    return this.choices.has(file);
  }

  /** Whether asking for the file's build would mean finding and reading a board. */
  needsLoading(file: string): boolean {
    return this.cached?.generation !== this.files.generation || !this.choices.get(file);
  }

  add(file: string): void {
    if (!this.choices.has(file)) this.choices.set(file, undefined);
  }

  remove(file: string): void {
    this.choices.delete(file);
  }

  configure(changes: Partial<Setup>): void {
    const setup = { ...this.setup, ...changes };
    if (JSON.stringify(setup) !== JSON.stringify(this.setup)) [this.setup, this.cached] = [setup, undefined];
  }

  /** A saved file may now include one that had no build, or have lost the mistake that kept it from fitting a board. */
  reconsiderUnsure(): void {
    if ([...this.choices.values()].some((choice) => choice && (choice.withoutBoard ?? !choice.build.plan.board)))
      this.cached = undefined;
  }

  scopeOf(file: string): Scope {
    const { projects } = this.builds;
    const own = projects.ofFile(file);
    const folder = own.application ?? path.dirname(file);
    const { application } = this.setup.selections[folder] ?? {};
    if (application === undefined || !this.files.isFolder(application))
      return { folder, project: own, selection: this.setup.selections[folder] ?? {} };
    return {
      folder,
      project: projects.ofApplication(application),
      selection: this.setup.selections[application] ?? {},
    };
  }

  choiceFor(file: string): Choice {
    const { builds } = this;
    const known = this.choices.get(file);
    if (known?.build.current().reads(file)) return known;
    const { project, selection } = this.scopeOf(file);
    const { board, shields, snippets } = selection;
    const others = [...this.choices.values()].filter((each) => each !== undefined).reverse();
    const isShared = board === undefined && (project.application === undefined || file.endsWith('.dtsi'));
    const borrowed = isShared ? others.find(({ build }) => build.plan.board && build.current().reads(file)) : undefined;
    const found = borrowed ?? builds.forFile(file, { board, shields, snippets }, project);
    const twin = others.find(({ build }) => JSON.stringify(build.plan) === JSON.stringify(found.build.plan));
    const choice = twin ? { ...found, build: twin.build } : found;
    if (this.choices.has(file)) this.choices.set(file, choice);
    return choice;
  }
}
