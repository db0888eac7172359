/** Finds a build that takes a file which fixes an SDK's layout of the memories, such as `pm_static.yml`. */
import type { Build } from '../build/build';
import type { Builds } from '../build/builds';
import { layoutTools } from '../build/tool-layout';
import type { Configuration } from '../kconfig/configuration';
import { buildsOfApplication } from '../project/inference/application-builds';
import { overridden, type BuildOptions, type Plan } from '../project/plan';
import { configuredFor, tryPlan } from '../project/planner';
import type { Project } from '../project/project';
import { memo } from '../text/memo';
import type { KconfigLoader } from './kconfig-loader';
import type { OpenFiles } from './open-files';
import { optionsOf } from './picks';

/** Each try evaluates the application's CMake. */
const MOST_TRIES = 24;

export class LayoutBuilds {
  private readonly builds = new WeakMap<Builds, Map<string, Build | undefined>>();
  /** These are kept here because the loader frees the Kconfig of a build that no open file is an input of. */
  private readonly configurations = new WeakMap<Build, Configuration>();

  constructor(
    private readonly openFiles: OpenFiles,
    private readonly loader: KconfigLoader,
  ) {}

  buildOf(file: string): Build | undefined {
    const { openFiles } = this;
    const { builds } = openFiles;
    const open = openFiles.paths.flatMap((each) => openFiles.knownBuildOf(each) ?? []);
    const known = memo(this.builds, builds, () => new Map<string, Build | undefined>());
    return (
      open.find(({ project, plan }) => takes(project, plan, file)) ??
      memo(known, file, () => {
        const { project, selection } = openFiles.scopeOf(file);
        const options = optionsTaking(project, file, optionsOf(selection));
        return options && project.application ? builds.forApplication(project.application, options).build : undefined;
      })
    );
  }

  /** Returns undefined, and starts the reading, when the build's Kconfig has not been read. */
  configurationOf(build: Build): Configuration | undefined {
    const configuration = build.kconfig.current() ?? this.configurations.get(build);
    if (configuration) this.configurations.set(build, configuration);
    else void this.loader.read(build);
    return configuration;
  }
}

function takes(project: Project, plan: Plan, file: string): boolean {
  return (
    !plan.isLinux && layoutTools().some((tool) => tool.fileOf(configuredFor(project, plan).project, plan) === file)
  );
}

/** Finds the first build that takes the file. It tries the user's pick, what the file's name says, then the usual builds. */
export function optionsTaking(project: Project, file: string, picked: BuildOptions): BuildOptions | undefined {
  const meant = layoutTools().flatMap((tool) => tool.buildsMeantBy(project, file));
  const own = [picked, ...project.usualBoards().map(({ board }) => ({ board })), ...buildsOfApplication(project)];
  return [picked, ...meant, ...own.flatMap((each) => [each, ...meant.map((other) => overridden(each, other))])]
    .filter(({ board }) => board !== undefined)
    .slice(0, MOST_TRIES)
    .find((options) => {
      const plan = tryPlan(project, options);
      return plan && takes(project, plan, file);
    });
}
