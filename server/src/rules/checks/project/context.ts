/** What the rules about a build as a whole are given: its files' names, its broken files and its stock board. */
import path from 'node:path';
import type { Build } from '../../../build/build';
import type { Snapshot } from '../../../build/snapshot';
import { toolLayoutOf } from '../../../build/tool-layout';
import type { Breakage } from '../../../project/breakages/breakage';
import { breakagesOfBuild } from '../../../project/breakages/of-build';
import { FileFinder } from '../../../project/file-finder';
import { applicationFiles, type ApplicationFile } from '../../../project/naming/application-files';
import { Mentions } from '../../../project/naming/mentions';
import { intentsOf, type Intent } from '../../../project/naming/misnamed';
import { configuredFor } from '../../../project/planner';
import { SDKS } from '../../../project/sdks/all';
import type { StrayFile } from '../../../project/sdks/sdk';
import type { Target } from '../../../project/target';
import { lazy, memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import type { StockFlaw } from '../../stock-board';

/** What the names of an application's files mean for one build. No edit changes that, so it is worked out once. */
class Names {
  readonly target: Target | undefined;
  readonly finder: FileFinder;
  readonly files: readonly ApplicationFile[];
  readonly mentions: Mentions;
  readonly refused: ReturnType<FileFinder['refusedNames']>;
  readonly shadowed: ReturnType<FileFinder['shadowed']>;
  /** The target's own files, of each kind that a variable lists in place of Zephyr's search. */
  readonly unsought: readonly string[];
  readonly strays: readonly StrayFile[];
  private readonly intents = new Map<string, Intent[]>();

  constructor(private readonly build: Build) {
    const { project, plan } = build;
    this.target = configuredFor(project, plan).target;
    this.finder = new FileFinder(project, this.target, plan.fileSuffix, plan.configFolder);
    // Without Zephyr hardly any board is known, so hardly any name would be right.
    const application =
      (plan.zephyr ?? plan.board) && plan.configFolder === plan.application ? plan.application : undefined;
    const all = application === undefined ? [] : applicationFiles(project.files, application);
    this.files = all.filter(({ extension }) => plan.searchesFor.includes(extension));
    this.mentions = new Mentions(project);
    this.refused = this.finder.refusedNames(plan.searchesFor);
    this.strays = SDKS.flatMap((sdk) => sdk.strayFiles?.(project, plan) ?? []);
    this.shadowed = this.finder.shadowed(plan.searchesFor);
    const listed = plan.isSysbuild ? [] : ['.overlay', '.conf'].filter((each) => !plan.searchesFor.includes(each));
    this.unsought = application === undefined ? [] : listed.flatMap((each) => this.finder.forTarget(each));
  }

  intentsOf(subject: ApplicationFile, scope: 'this-board' | 'any-board'): Intent[] {
    return memo(this.intents, `${scope} ${subject.file}`, () =>
      intentsOf(this.build.project, subject, scope === 'this-board' ? this.target : undefined),
    );
  }
}

const namesByBuild = new WeakMap<Build, Names>();
const breakagesByBuild = new WeakMap<Build, Breakage[]>();

export class ProjectContext {
  readonly snapshot: Snapshot;
  readonly layout = lazy(() => toolLayoutOf(this.build));

  constructor(
    readonly build: Build,
    readonly devicetree: Context,
    private readonly stockFlaw: StockFlaw | undefined,
    /** Whether the user is looking at this file, and so wants to hear of it whichever board it is for. */
    readonly isShown: (file: string) => boolean,
  ) {
    this.snapshot = devicetree.snapshot;
  }

  get names(): Names {
    return memo(namesByBuild, this.build, () => new Names(this.build));
  }

  get breakages(): readonly Breakage[] {
    const { build } = this;
    const breakages = memo(breakagesByBuild, build, () => breakagesOfBuild(build.project, build.plan));
    // The first diagnostics do not wait for sysbuild, and Kconfig does.
    const ofSysbuild = build.kconfig.isRead && !build.project.subbuild ? build.sysbuild?.current().breakage : undefined;
    return ofSysbuild ? [...breakages, ofSysbuild] : breakages;
  }

  /** A broken project file has its own report, and may well be why the stock board fails. */
  get flaw(): StockFlaw | undefined {
    return this.stockFlaw && !this.breakages.some(({ stopsBuild }) => stopsBuild) ? this.stockFlaw : undefined;
  }
}

/** Where a report about the whole build can stand: the first lines of its files, those that the user is looking at first. */
export function topsOf(
  { plan, files }: Snapshot,
  isShown: ProjectContext['isShown'],
  order?: 'fragments-first',
): Span[] {
  const inputs = (order ? [...plan.fragments, ...plan.inputs] : [...plan.inputs, ...plan.fragments]).map(
    ({ file }) => file,
  );
  const own = plan.application === undefined ? [] : [path.join(plan.application, 'CMakeLists.txt')];
  return [...inputs.filter(isShown), ...inputs, ...own].flatMap((file) => files.read(file)?.firstLine ?? []);
}
