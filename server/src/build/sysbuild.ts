/** Keeps one run of sysbuild, for one board, up to date with its fragments. */
import type { Configuration } from '../kconfig/configuration';
import { optionIn, type CachedOption } from '../project/configure/options';
import type { StartedImage } from '../project/image';
import { orRefusal, PlanError } from '../project/plan';
import { evaluateSysbuild, type Evaluation } from '../project/sysbuild/evaluation';
import { savedForcedOptions } from '../project/sysbuild/saved-options';
import { lazy, memo } from '../text/memo';
import type { Build } from './build';
import { optionValuesOf } from './option-values';

interface Evaluated {
  readonly evaluation: Evaluation;
  /** CMake asked for these options. While they keep their values, so does the evaluation. */
  readonly asked: ReadonlyMap<string, string | undefined | null>;
}

export class Sysbuild {
  private readonly planned: () => Build | PlanError;
  private readonly evaluations = new WeakMap<Configuration, Evaluation>();
  /** Every request for a configuration asks for an image's list, so that stands until a file changes. */
  private readonly forced = new Map<string, { readonly state?: number; readonly options: readonly CachedOption[] }>();
  private latest?: Evaluated;
  /** It is the same as `own` once something has needed that, and asking for it costs nothing. */
  ownIfPlanned?: Build;

  constructor(plan: () => Build) {
    this.planned = lazy(() => orRefusal(() => (this.ownIfPlanned = plan())));
  }

  /** Returns the build of sysbuild's own Kconfig, which has been read. That is small, so it is not left to the background. */
  get own(): Build | undefined {
    const build = this.planned();
    if (build instanceof PlanError) return undefined;
    build.kconfig.read();
    return build;
  }

  current(): Evaluation {
    const [planned, configuration] = [this.planned(), this.own?.kconfig.current()];
    if (planned instanceof PlanError) return { images: [], failure: `stops: ${planned.message.replace(/\.$/, '')}` };
    if (!configuration) return { images: [], failure: 'has no Kconfig files in this tree' };
    return memo(this.evaluations, configuration, () => {
      const valueOf = optionValuesOf(configuration);
      const holds = this.latest && [...this.latest.asked].every(([name, value]) => valueOf(name) === value);
      if (!this.latest || !holds) this.latest = this.evaluate(planned, configuration);
      return this.latest.evaluation;
    });
  }

  /** Returns what sysbuild would do with other values of its options. */
  supposing(configuration: Configuration): Evaluation | undefined {
    const { own } = this;
    return own && this.evaluate(own, configuration).evaluation;
  }

  image(name: string): StartedImage | undefined {
    return this.current().images.find((each) => each.name === name);
  }

  /** The options come in the order in which Kconfig takes them. A build folder's list has those too that we cannot work out. */
  forcedOn(name: string): readonly CachedOption[] {
    const { own } = this;
    const state = own?.project.files.changes.count;
    const known = this.forced.get(name);
    if (known && known.state === state) return known.options;
    const image = this.image(name);
    const saved = own ? savedForcedOptions(own.project, own.plan, name, image !== undefined) : [];
    const worked = new Set(image?.forced.map(({ line }) => optionIn(line)));
    const options = [...saved.filter(({ line }) => !worked.has(optionIn(line))), ...(image?.forced ?? [])];
    this.forced.set(name, { state, options });
    return options;
  }

  private evaluate({ project, plan }: Build, configuration: Configuration): Evaluated {
    const [valueOf, asked] = [optionValuesOf(configuration), new Map<string, string | undefined | null>()];
    const recording = (name: string): string | undefined | null => memo(asked, name, () => valueOf(name));
    return { evaluation: evaluateSysbuild(project, plan.definitions ?? {}, recording), asked };
  }
}
