import type { LinuxProject } from '../project/linux/linux-project';
import type { Plan } from '../project/plan';
import type { Build } from './build';
import type { Choice } from './builds';

/** Each try reads a board, so the search is cut short. */
const MOST_TRIES = 12;

/** The first build that reads the file. Every board that does is really built, so what is wrong on it is wrong. */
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
