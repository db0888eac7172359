/** Checks an application on every board that it has files for. */
import path from 'node:path';
import type { Builds } from '../../build/builds';
import type { Choice } from '../../build/choice';
import { C_FILE } from '../../c/units';
import { kindOf } from '../../project/file-kind';
import { listedTargets } from '../../project/listed-targets';
import { asGuest, inputFiles, overridden, PlanError, type BuildOptions } from '../../project/plan';
import { tryPlan } from '../../project/planner';
import { readProgram } from '../../program/programs';
import type { DiagnoseOptions } from '../../rules/diagnose';
import { cFilesFor, diagnoseWithCode } from '../../rules/diagnose-file';
import { relativeWithSlashes, stemOf } from '../../text/paths';
import { beyond, checkOtherImages } from '../../rules/other-images';
import { detached } from '../../rules/detached';
import { merge, withoutLinesForOthers, type Outcome, type SharedDiagnostic } from './merge';
import { nameOf, readingsOfApplication, type Readings } from './targets';

interface AllBoardsRequest extends DiagnoseOptions {
  readonly application: string;
  /** Only the targets that read this file are checked. An extra overlay or fragment is added to each, and so is a C file. */
  readonly file?: string;
  /** These options hold for every target, and name no board. */
  readonly options?: BuildOptions;
}

/** The target that is about to be checked. `index` counts from 0. */
export interface Progress {
  readonly name: string;
  readonly index: number;
  readonly total: number;
}

export interface AllBoardsResult {
  readonly diagnostics: readonly SharedDiagnostic[];
  readonly targets: readonly Pick<Outcome, 'name' | 'failure'>[];
}

/** Each try reads a board, so the search is cut short. */
const MOST_TRIES = 12;

/**
 * Checks every target that an application has files for, holding one build at a time. It yields progress before each
 * target, and nothing at other good moments to pause. To cancel it, stop asking for the next step.
 */
export function checkAllBoards(
  builds: Builds,
  request: AllBoardsRequest,
): Generator<Progress | undefined, AllBoardsResult> {
  return new AllBoardsCheck(builds, request).steps();
}

class AllBoardsCheck {
  constructor(
    private readonly builds: Builds,
    private readonly request: AllBoardsRequest,
  ) {}

  /** The application lists its targets in full, and they share their fragments on purpose. */
  private get isListed(): boolean {
    return this.builds.projects.ofApplication(this.request.application).site.firmware !== undefined;
  }

  *steps(): Generator<Progress | undefined, AllBoardsResult> {
    const targets = yield* this.targets();
    const outcomes: Outcome[] = [];
    for (const [index, options] of targets.entries()) {
      const name = nameOf(options);
      yield { name, index, total: targets.length };
      outcomes.push(yield* this.check(name, options));
    }
    return {
      diagnostics: merge(this.isListed ? withoutLinesForOthers(outcomes) : outcomes, this.request.application),
      targets: outcomes.map(({ name, failure }) => ({ name, failure })),
    };
  }

  private *targets(): Generator<undefined, BuildOptions[]> {
    const { application, file } = this.request;
    const project = this.builds.projects.ofApplication(application);
    if (project.site.firmware) {
      const listed = listedTargets(project, this.request.options).filter((each) => tryPlan(project, each));
      return file === undefined || C_FILE.test(file) ? listed : yield* this.thoseReading(file, listed);
    }
    const byName = new Map<string, BuildOptions>();
    for (const readings of readingsOfApplication(project, application)) {
      const options = yield* this.likeliest(readings);
      if (options) byName.set(nameOf(options), options);
    }
    const all = [...byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, options]) => options);
    if (file === undefined || C_FILE.test(file)) return all;

    const reading = yield* this.thoseReading(file, all);
    const addition = reading.length === 0 ? additionFor(file, application) : undefined;
    const plain = all.filter((options) => nameOf(options) === options.board);
    return addition
      ? yield* this.thoseReading(
          file,
          plain.map((options) => ({ ...options, ...addition })),
        )
      : reading;
  }

  /** Returns the first reading that leaves no name unresolved, or else the very first, since the name may be a mistake. */
  private *likeliest(readings: Readings): Generator<undefined, BuildOptions | undefined> {
    for (const options of readings.length > 1 ? readings.slice(0, MOST_TRIES) : []) {
      if (this.attempt(() => this.choose(options).build.current().looseEnds) === 0) return options;
      yield;
    }
    return readings[0];
  }

  /** A target that cannot be worked out is kept, so that the user hears of it. */
  private *thoseReading(file: string, targets: readonly BuildOptions[]): Generator<undefined, BuildOptions[]> {
    const reading: BuildOptions[] = [];
    for (const options of targets) {
      const reads = this.attempt(() => {
        const { build } = this.choose(options);
        return inputFiles(build.plan).includes(file) || (kindOf(file) !== 'fragment' && build.current().reads(file));
      });
      if (reads !== false) reading.push(options);
      yield;
    }
    return reading;
  }

  private *check(name: string, options: BuildOptions): Generator<undefined, Outcome> {
    try {
      const choice = this.choose(options);
      const { build } = choice;
      build.current();
      yield;
      yield* build.kconfig.steps();
      yield* readProgram(build);
      yield;
      const { file } = this.request;
      const code = cFilesFor(choice, file);
      const diagnostics = diagnoseWithCode(choice, code, this.request).map(detached);
      const others = file === undefined ? yield* checkOtherImages(this.builds, choice, this.request) : undefined;
      diagnostics.push(...beyond(diagnostics, others?.diagnostics ?? []));
      const sources = [
        ...[...build.current().sources, ...(others?.sources ?? [])].map((source) => source.path),
        ...code,
      ];
      return { name, diagnostics, reads: new Set([...sources, ...build.plan.fragments.map(({ file }) => file)]) };
    } catch (error) {
      if (!(error instanceof PlanError)) this.request.onFault?.(error);
      const failure = error instanceof PlanError ? error.message : `A fault in dtk: ${String(error)}`;
      return { name, diagnostics: [], reads: new Set(), failure };
    }
  }

  /** Lists from both sides are joined, as on west's command line. */
  private choose(own: BuildOptions): Choice {
    const { application, options: common = {} } = this.request;
    if (this.isListed) return this.builds.forApplication(application, own);
    const joined = (key: 'shields' | 'snippets' | 'extraOverlays' | 'extraConf'): string[] | undefined => {
      const items = new Set([...(own[key] ?? []), ...(common[key] ?? [])]);
      return items.size > 0 ? [...items] : undefined;
    };
    return this.builds.forApplication(application, {
      ...overridden(common, own),
      definitions: { ...own.definitions, ...common.definitions },
      shields: joined('shields'),
      snippets: joined('snippets'),
      extraOverlays: joined('extraOverlays'),
      extraConf: joined('extraConf'),
    });
  }

  /** What goes wrong here is met again, and reported, when the target is checked. */
  private attempt<Result>(compute: () => Result): Result | undefined {
    try {
      return compute();
    } catch {
      return undefined;
    }
  }
}

/** Returns how a file that no target reads by itself gets into a build. One that is named for a board has no such way. */
function additionFor(file: string, application: string): BuildOptions | undefined {
  if (!/\.(overlay|conf)$/.test(file) || /^(boards|socs)\//.test(relativeWithSlashes(application, file))) return;
  const [isDefault, fileSuffix] = /^(?:app|prj)(?:_(.+))?$/.exec(stemOf(file)) ?? [];
  if (isDefault && path.dirname(file) === application) return { fileSuffix };
  return asGuest(file);
}
