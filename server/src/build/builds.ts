/** Finds builds. It caches what it reads, so it is replaced when the file host's generation changes. */
import path from 'node:path';
import { BindingLibrary, searchOfBindings } from '../bindings/library';
import { StandardBindings } from '../bindings/standard';
import type { KconfigSetup } from '../kconfig/reader';
import { CandidateSearch } from '../project/inference/candidates';
import { withIncluders } from '../project/inference/firmware-candidates';
import { SourceSearch } from '../project/inference/source-search';
import { kindOf } from '../project/file-kind';
import type { Candidate } from '../project/inference/origins';
import { kconfigSetup } from '../project/kconfig-setup';
import { linuxKconfigSetup } from '../project/linux/kconfig-setup';
import { LinuxProjects } from '../project/linux/linux-project';
import { listedTargets } from '../project/listed-targets';
import { type BuildOptions, type Plan, type SysbuildUse } from '../project/plan';
import { configuredFor, makePlan, tryPlan } from '../project/planner';
import type { Project } from '../project/project';
import { Projects } from '../project/projects';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { Build } from './build';
import { bestCandidate, linuxChoice, type Choice } from './choice';
import { startedFor } from './image-choice';
import { ImageBuilds } from './images';
import { Sysbuild } from './sysbuild';

export class Builds {
  readonly projects: Projects;
  readonly linux: LinuxProjects;
  readonly images: ImageBuilds;
  readonly standard = lazy(() => new StandardBindings(this.files, path.join(this.bundledBindings, 'standard')));
  private readonly libraries = new Map<string, { library: BindingLibrary; current: () => BindingLibrary }>();
  private readonly search: SourceSearch;
  private readonly sysbuilds = new Map<string, WeakRef<Sysbuild>>();
  private expectsBindings = false;

  constructor(
    private readonly files: FileHost,
    environment: Environment,
    private readonly bundledBindings: string,
    /** Gives the builds that are or were in use, from which a new one may take over what they have read. */
    private readonly earlier: () => readonly Build[] = () => [],
  ) {
    this.projects = new Projects(files, environment);
    this.linux = new LinuxProjects(files, this.projects);
    this.search = new SourceSearch(files);
    this.images = new ImageBuilds(files.guesses, (...args) => this.create(...args));
  }

  /** Throws `PlanError` when the options name something that does not exist. */
  forApplication(folder: string, options: BuildOptions): Choice {
    const choice = this.ofProject(this.projects.ofApplication(folder), folder, options);
    const { project, plan } = choice.build;
    // A run of sysbuild that fails only leaves its options unknown, but one that was asked for wrongly is refused.
    if (
      plan.sysbuild &&
      choice.origin === 'picked' &&
      Object.keys(options.definitions ?? {}).some((name) => name.startsWith('SB_'))
    )
      makePlan(project.forSubbuild('sysbuild'), plan.sysbuild.options);
    return this.images.exact(choice, options);
  }

  private ofProject(project: Project, folder: string, options: BuildOptions): Choice {
    this.expectBindings(project);
    const isPicked = options.board !== undefined;
    const listed = listedTargets(project, options);
    // A mistake in the list has its own report, and one in the options is refused.
    const target =
      listed.find((each) => tryPlan(project, each)) ?? (isPicked || options.shields ? listed[0] : undefined);
    const origin = isPicked ? 'picked' : 'build-list';
    if (target) return { build: this.create(project, makePlan(project, target)), origin };
    const [usual] = project.usualBoards();
    // This also refuses what the search below would pass over in silence.
    const plan = makePlan(project, { ...options, board: options.board ?? usual?.board });
    if (isPicked) return { build: this.create(project, plan), origin: 'picked' };
    // The board is the one that prj.conf would get, where a build reads that file by itself.
    const main = path.join(folder, 'prj.conf');
    const among = (file: string | undefined): Choice | undefined => {
      const candidates = new CandidateSearch(project, this.search, options).ofApplication(main);
      return this.choose(project, candidates, file, options);
    };
    const isRead = plan.fragments.some(({ file }) => file === main);
    const found = (isRead ? among(main) : undefined) ?? among(undefined);
    return found ?? { build: this.create(project, plan), origin: usual?.origin };
  }

  /**
   * Always gives a build that reads the file. When no board suits it, that build has none. `inUse` are the files whose
   * boards the user is working on: open overlays, or the boards of Linux's open files.
   */
  forFile(
    file: string,
    picked: BuildOptions,
    project = this.projects.ofFile(file),
    inUse: readonly string[] = [],
  ): Choice {
    const linux = this.linux.ofFile(file, picked);
    if (linux) return linuxChoice(linux, file, inUse, (plan) => this.create(project, plan));
    this.expectBindings(project);
    const candidates = new CandidateSearch(project, this.search, picked, inUse).candidates(file);
    const found = this.choose(project, candidates, file, picked);
    const mainWith = (options: BuildOptions): Choice =>
      this.ofProject(project.forSubbuild(undefined), project.application ?? '', options);
    const chosen = startedFor({ file, project, picked, found }, this.images, mainWith) ?? found;
    if (chosen) return chosen;
    // By itself, a part of a keymap would lack the macros that are defined above its #include.
    const heads = project.site.firmware ? withIncluders(project, this.search, file).slice(1).reverse() : [];
    for (const head of heads) {
      const build = this.alone(project, head, picked);
      if (build.current().reads(file)) return { build, origin: undefined };
    }
    const alone = this.alone(project, file, picked);
    if (!file.endsWith('.dts')) return { build: alone, origin: undefined };
    // A .dts that no board.yml accounts for is its own board, as far as we can tell.
    return {
      build: this.create(project, { ...alone.plan, inputs: [{ file, role: 'board' }] }),
      origin: undefined,
      withoutBoard: alone,
    };
  }

  /** Builds with the same options share one, for as long as any of them is in use. */
  private sysbuildOf(project: Project, { options }: SysbuildUse): Sysbuild {
    const key = JSON.stringify([project.application, options]);
    const plan = (): Build => {
      const own = project.forSubbuild('sysbuild');
      return this.create(own, makePlan(own, options));
    };
    const sysbuild = this.sysbuilds.get(key)?.deref() ?? new Sysbuild(plan);
    this.sysbuilds.set(key, new WeakRef(sysbuild));
    return sysbuild;
  }

  /** Follows the bindings whose text has changed without being saved. Returns false when these builds must be replaced. */
  followBindings(): boolean {
    return [...this.libraries.values()].every(({ library, current }) => current() === library);
  }

  libraryFor({ bindingPaths, usesStarterBindings }: Plan): BindingLibrary {
    const starter = usesStarterBindings ? path.join(this.bundledBindings, 'starter') : undefined;
    const key = JSON.stringify(['bindings', bindingPaths, starter]);
    const current = (): BindingLibrary =>
      this.files.kept.resultOf(
        key,
        (files) => new BindingLibrary(files, bindingPaths, starter),
        (library, file) => library.follow(file),
      );
    return memo(this.libraries, key, () => ({ library: current(), current })).library;
  }

  /** Zephyr has thousands of bindings, which can be indexed while the board is found and read. */
  private expectBindings({ workspace: { zephyr } }: Project): void {
    if (!zephyr || this.expectsBindings) return;
    this.expectsBindings = true;
    this.files.searchAhead(searchOfBindings(path.join(zephyr.base, 'dts', 'bindings')));
  }

  private choose(
    project: Project,
    candidates: Iterable<Candidate>,
    file: string | undefined,
    picked: BuildOptions,
  ): Choice | undefined {
    const found = bestCandidate(candidates, file, (options) => {
      const plan = tryPlan(project, options);
      return plan && this.create(project, plan);
    });
    if (!found) return undefined;
    const { build, origin, isAssumed } = found;
    const unsure = isAssumed ? (build.plan.guest ?? file) : undefined;
    return { build, origin, withoutBoard: unsure === undefined ? undefined : this.alone(project, unsure, picked) };
  }

  /** Returns a build of the file with no board under it. */
  alone(project: Project, file: string, { bindings, includes, definitions }: BuildOptions): Build {
    const plan = makePlan(project, { bindings, includes, definitions, overlays: [], guest: file }, [
      path.dirname(file),
    ]);
    const own = [{ file, role: 'application' as const }];
    const kind = kindOf(file);
    const isApplied = plan.fragments.some((fragment) => fragment.file === file);
    return this.create(project, {
      ...plan,
      inputs: kind === 'devicetree' ? own : [],
      fragments: kind === 'fragment' && !isApplied ? [...plan.fragments, ...own] : plan.fragments,
    });
  }

  private create(base: Project, plan: Plan, known?: Sysbuild): Build {
    const project = plan.isLinux ? base : configuredFor(base, plan).project;
    const library = (): BindingLibrary => this.libraryFor(plan);
    const setup = (): KconfigSetup | undefined =>
      plan.isLinux ? linuxKconfigSetup(this.files, plan) : kconfigSetup(project, plan, library().compatibles);
    const sysbuild = known ?? (plan.sysbuild && this.sysbuildOf(base, plan.sysbuild));
    return new Build(project, plan, this.files, library, setup, sysbuild, this.earlier());
  }
}
