/** Chooses the build that a file is checked in, among those that it may belong to. */
import { kindOf } from '../project/file-kind';
import { isGuess, type BoardOrigin, type Candidate } from '../project/inference/origins';
import type { LinuxProject } from '../project/linux/linux-project';
import { inputFiles, type BuildOptions, type Plan } from '../project/plan';
import { configuredFor } from '../project/planner';
import type { Build } from './build';
import { modulesLackedBy } from './lacking-modules';

/** This is the build that a file or folder is checked in, and how sure we are of it. */
export interface Choice {
  readonly build: Build;
  readonly origin: BoardOrigin | undefined;
  /** When the board is only assumed, this is the same file with no board, which shows what is wrong on any of them. */
  readonly withoutBoard?: Build;
  /** A build that rests on a run of sysbuild has this. It returns false once an edit has changed what sysbuild hands over. */
  readonly holds?: () => boolean;
}

interface Found {
  readonly build: Build;
  readonly origin: BoardOrigin;
  /** Nothing says that the file is built for this board. */
  readonly isAssumed: boolean;
}

/** Each try reads a board, so the search is cut short. */
const MOST_TRIES = 12;

/**
 * The first candidate that reads the file and leaves no name unresolved. Failing that, the nearest miss among those
 * that are more than guesses, since the unresolved name may well be the user's mistake. With no file, any build will do.
 */
export function bestCandidate(
  candidates: Iterable<Candidate>,
  file: string | undefined,
  create: (options: BuildOptions) => Build | undefined,
): Found | undefined {
  const misses: { build: Build; candidate: Candidate }[] = [];
  /** A board that CMake refuses is the last resort. Then the user at least hears what CMake says. */
  let refused: Found | undefined;
  const tried = new Set<string>();
  for (const candidate of candidates) {
    const { origin, trust, isIndirect } = candidate;
    const build = create(candidate.options);
    if (!build || tried.has(JSON.stringify(build.plan))) continue;
    const isInput = file === undefined || kindOf(file) === 'kconfig' || inputFiles(build.plan).includes(file);
    if (!isInput && !isIndirect && origin !== 'picked') continue;
    // Once the file's name has settled the board, only a shield or snippet that the application lists can still help.
    const settled = misses.find((miss) => miss.candidate.trust === 'sure' && !miss.candidate.isIndirect);
    if (settled && (origin !== 'application' || build.plan.board !== settled.build.plan.board)) continue;

    const snapshot = build.current();
    const isUsable = !(isGuess(origin) && lacksModule(build)) && (file === undefined || snapshot.reads(file));
    if (isUsable && isGuess(origin) && configuredFor(build.project, build.plan).isRefused) {
      refused ??= { build, origin, isAssumed: trust === 'guess' };
    } else if (isUsable) {
      if (snapshot.looseEnds === 0 || origin === 'picked') return { build, origin, isAssumed: trust === 'guess' };
      if (trust !== 'guess') misses.push({ build, candidate });
    }
    if (tried.add(JSON.stringify(build.plan)).size >= MOST_TRIES) break;
  }
  const [best] = misses.toSorted((a, b) => a.build.current().looseEnds - b.build.current().looseEnds);
  const isSettled = misses.length === 1 || misses.some(({ candidate }) => candidate.trust === 'sure');
  return best ? { build: best.build, origin: best.candidate.origin, isAssumed: !isSettled } : refused;
}

/** Nobody who can build the application uses a board whose module is absent. */
function lacksModule(build: Build): boolean {
  const snapshot = build.current();
  const lacksHeader = snapshot.missingIncludes.some(({ span }) => snapshot.isVendor(span.source.path));
  return lacksHeader || modulesLackedBy(build).length > 0;
}

/** Returns the first build that reads the file. Every board that does is really built, so what is wrong on it is wrong. */
export function linuxChoice(
  project: LinuxProject,
  file: string,
  inUse: readonly string[],
  create: (plan: Plan) => Build,
): Choice {
  let tries = 0;
  for (const { plan, origin, withoutBase } of project.candidates(inUse)) {
    const build = create(plan);
    if (build.current().reads(file)) return { build, origin, withoutBoard: withoutBase && create(withoutBase) };
    if (++tries >= MOST_TRIES) break;
  }
  const { plan, origin } = project.alone();
  return { build: create(plan), origin };
}
