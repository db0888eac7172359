/** Plans the images of a sysbuild with what sysbuild hands to them. */
import type { StartedImage } from '../project/image';
import { orRefusal, PlanError, type BuildOptions, type Plan } from '../project/plan';
import { configuredFor, makePlan } from '../project/planner';
import type { Project } from '../project/project';
import { VALUES } from '../project/unread';
import type { Guesses } from '../text/guesses';
import type { Build } from './build';
import type { Choice } from './choice';
import type { Sysbuild } from './sysbuild';

type Create = (project: Project, plan: Plan, sysbuild?: Sysbuild) => Build;

export class ImageBuilds {
  constructor(
    private readonly guesses: Guesses,
    private readonly create: Create,
  ) {}

  /**
   * A build is first planned from the names of the application's files, which takes no run of sysbuild and is nearly
   * always right. This gives the build that sysbuild would start. `options` are those that it was planned with.
   */
  exact(choice: Choice, options: BuildOptions): Choice {
    const { build } = choice;
    const { sysbuild, plan, project } = build;
    if (!sysbuild || !plan.sysbuild) return choice;
    const { image: name } = plan.sysbuild;
    let [exact, state]: [Build, string | undefined] = [build, undefined];
    const outline = outlineOf(build);
    const workOut = (): string => {
      state = stateOf(sysbuild, name);
      const image = sysbuild.image(name);
      exact = image ? this.started(build, image, options) : this.unstarted(build, whyUnstarted(sysbuild, name));
      return outlineOf(exact);
    };
    const isAsPlanned = this.guesses.answer(() => (project.subbuild ? undefined : outline), workOut) === outline;
    const holds = (): boolean => state === undefined || state === stateOf(sysbuild, name);
    return { ...choice, build: isAsPlanned ? build : exact, holds };
  }

  /** Returns the build of another image of the same sysbuild. Throws `PlanError` if there is none such. */
  other({ build, origin }: Choice, name: string, options: BuildOptions = {}): Choice {
    const { sysbuild, plan } = build;
    if (!sysbuild) throw new PlanError(`There is no image ${name}, since this build does not use sysbuild.`);
    const { images, failure } = sysbuild.current();
    const image = sysbuild.image(name);
    if (!image) {
      const known = images.length > 0 ? ` It has ${images.map((each) => each.name).join(', ')}.` : '';
      const why = failure === undefined ? '' : ` Sysbuild ${failure}.`;
      throw new PlanError(`The sysbuild for ${plan.board} has no image ${name}.${known}${why}`);
    }
    if (image.source === undefined) throw new PlanError(`The source of the image ${name} is not in the workspace.`);
    const state = stateOf(sysbuild, name);
    const other = this.planned(build, image, options);
    const holds = (): boolean => state === stateOf(sysbuild, name);
    return { build: other, origin: other.plan.board === plan.board ? origin : 'sysbuild', holds };
  }

  private started(build: Build, image: StartedImage, options: BuildOptions): Build {
    const exact = orRefusal(() => this.planned(build, image, options));
    return exact instanceof PlanError ? this.unstarted(build, `stops: ${exact.message.replace(/\.$/, '')}`) : exact;
  }

  private planned({ project, plan, sysbuild }: Build, image: StartedImage, options: BuildOptions): Build {
    const { name, source, isMain, definitions, unread } = image;
    const own = project.forSubbuild(isMain ? undefined : { name, source, hasMainBoard: false });
    const use = { image: name, options: plan.sysbuild?.options ?? {} };
    const given = { ...options, board: definitions.BOARD, handed: { definitions, unread, sysbuild: use } };
    return this.create(own, makePlan(own, given), sysbuild);
  }

  private unstarted({ project, plan, sysbuild }: Build, why: string): Build {
    const unread = { what: `the options that sysbuild sets (it ${why})`, ...VALUES };
    const matters = project.subbuild !== undefined || sysbuild?.own?.plan.fragments.length !== 0;
    return this.create(project, { ...plan, unread: [...plan.unread, ...(matters ? [unread] : [])] }, sysbuild);
  }
}

function whyUnstarted(sysbuild: Sysbuild, name: string): string {
  return sysbuild.current().failure ?? `builds no image ${name} for this board`;
}

/** Returns all that sysbuild hands to an image, without the forced options, which a build follows by itself. */
function stateOf(sysbuild: Sysbuild, name: string): string {
  const image = sysbuild.image(name);
  return JSON.stringify(image ? [image.source, image.definitions, image.unread] : whyUnstarted(sysbuild, name));
}

function outlineOf({ project, plan }: Build): string {
  const { cachedOptions, kconfigRoot, kconfigVariables } = configuredFor(project, plan);
  return JSON.stringify([
    { ...plan, definitions: undefined },
    // An SDK may take more files by name. A lower-case letter marks another image's variable.
    Object.entries(plan.definitions ?? {})
      .filter(([name]) => /^(?!SB_|SYSBUILD)[A-Z_]+_FILE$/.test(name))
      .sort(),
    project.source,
    cachedOptions.map(({ line }) => line),
    kconfigRoot,
    kconfigVariables,
  ]);
}
