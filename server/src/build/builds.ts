import path from 'node:path';
import { BindingLibrary, searchOfBindings } from '../bindings/library';
import { StandardBindings } from '../bindings/standard';
import { buildsOfApplication, CandidateSearch, type BoardOrigin } from '../project/inference/candidates';
import { SourceSearch } from '../project/inference/source-search';
import { kindOf } from '../project/file-kind';
import { kconfigSetup } from '../project/kconfig-setup';
import { linuxKconfigSetup } from '../project/linux/kconfig-setup';
import { LinuxProjects } from '../project/linux/linux-project';
import { overridden, type BuildOptions, type Plan } from '../project/plan';
import { makePlan, tryPlan } from '../project/planner';
import { Projects, type Project } from '../project/project';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { bestCandidate } from './best-candidate';
import { Build } from './build';
import { linuxChoice } from './linux-choice';

/** The build that a file or folder is checked in, and how sure we are of it. */
export interface Choice {
  readonly build: Build;
  readonly origin: BoardOrigin | undefined;
  /** Given when the board is only assumed: the same file with no board, which shows what is wrong on any of them. */
  readonly withoutBoard?: Build;
}

/** Finds builds. It caches what it reads, so it is replaced when the file host's generation changes. */
export class Builds {
  readonly projects: Projects;
  readonly linux: LinuxProjects;
  readonly standard = lazy(() => new StandardBindings(this.files, path.join(this.bundledBindings, 'standard')));
  private readonly libraries = new Map<string, BindingLibrary>();
  private readonly search: SourceSearch;
  private expectsBindings = false;

  constructor(
    private readonly files: FileHost,
    private readonly environment: Environment,
    private readonly bundledBindings: string,
  ) {
    this.projects = new Projects(files, environment);
    this.linux = new LinuxProjects(files, this.projects);
    this.search = new SourceSearch(files);
  }

  /** Throws `PlanError` when the options name something that does not exist. */
  forApplication(folder: string, options: BuildOptions): Choice {
    const project = this.projects.ofApplication(folder);
    this.expectBindings(project);
    const [usual] = options.board === undefined ? project.usualBoards() : [];
    const board = options.board ?? usual?.board;
    if (board !== undefined) {
      return {
        build: this.create(project, makePlan(project, { ...options, board })),
        origin: usual?.origin ?? 'picked',
      };
    }
    const own = buildsOfApplication(project).find((each) => tryPlan(project, each));
    return {
      build: this.create(project, makePlan(project, overridden(own ?? {}, options))),
      origin: own && 'application',
    };
  }

  /** Always gives a build that reads the file. When no board suits it, that build has none. `inUse` are Linux's boards that are open. */
  forFile(
    file: string,
    picked: BuildOptions,
    project = this.projects.ofFile(file),
    inUse: readonly string[] = [],
  ): Choice {
    const linux = this.linux.ofFile(file, picked);
    if (linux) return linuxChoice(linux, file, inUse, (plan) => this.create(project, plan));
    this.expectBindings(project);
    const candidates = new CandidateSearch(project, this.search, picked).candidates(file);
    const found = bestCandidate(candidates, file, (options) => {
      const plan = tryPlan(project, options);
      return plan && this.create(project, plan);
    });
    const alone = this.alone(project, file, picked);
    if (found) return { build: found.build, origin: found.origin, withoutBoard: found.isAssumed ? alone : undefined };
    if (!file.endsWith('.dts')) return { build: alone, origin: undefined };
    // A .dts that no board.yml accounts for is its own board, as far as we can tell.
    return {
      build: this.create(project, { ...alone.plan, inputs: [{ file, role: 'board' }] }),
      origin: undefined,
      withoutBoard: alone,
    };
  }

  /** For a binding's text that has changed without being saved. False when these builds must be replaced. */
  followBinding(file: string): boolean {
    return [...this.libraries.values()].map((library) => library.follow(file)).every(Boolean);
  }

  libraryFor({ bindingPaths, usesStarterBindings }: Plan): BindingLibrary {
    const starter = usesStarterBindings ? path.join(this.bundledBindings, 'starter') : undefined;
    return memo(
      this.libraries,
      JSON.stringify([bindingPaths, starter]),
      () => new BindingLibrary(this.files, bindingPaths, starter),
    );
  }

  /** Zephyr has thousands, which can be indexed while the board is found and read. */
  private expectBindings({ workspace: { zephyr } }: Project): void {
    if (!zephyr || this.expectsBindings) return;
    this.expectsBindings = true;
    this.files.searchAhead(searchOfBindings(path.join(zephyr.base, 'dts', 'bindings')));
  }

  /** The file with no board under it. */
  private alone(project: Project, file: string, { bindings, includes }: BuildOptions): Build {
    const plan = makePlan(project, { bindings, includes, overlays: [], guest: file }, [path.dirname(file)]);
    const own = [{ file, role: 'application' as const }];
    const kind = kindOf(file);
    const isApplied = plan.fragments.some((fragment) => fragment.file === file);
    return this.create(project, {
      ...plan,
      inputs: kind === 'devicetree' ? own : [],
      fragments: kind === 'fragment' && !isApplied ? [...plan.fragments, ...own] : plan.fragments,
    });
  }

  private create(project: Project, plan: Plan): Build {
    const library = (): BindingLibrary => this.libraryFor(plan);
    return new Build(project, plan, this.files, library, () =>
      plan.isLinux
        ? linuxKconfigSetup(this.files, plan)
        : kconfigSetup(project, plan, library().compatibles, this.environment.toolchain),
    );
  }
}
