import { describeBreakage } from '../../../project/breakages/breakage';
import type { Rule } from '../../rule';
import { topsOf, type ProjectContext } from './context';

export const invalidProjectFile: Rule<ProjectContext> = {
  code: 'invalid-project-file',
  explanation:
    'A file that the build is worked out from is broken: a west manifest, `.west/config`, `module.yml`, `board.yml`, `soc.yml`, `shield.yml`, ' +
    "`snippet.yml`, Zephyr's `VERSION` or a CMake file. Also a module whose `depends` is not met, and a CMake file that stops or names what is not there. Until it is mended, an error that the lost part might cure is a warning.",
  dialects: ['zephyr', 'unknown'],
  *check({ snapshot, breakages, isShown }) {
    if (breakages.length === 0) return;
    const tops = topsOf(snapshot, isShown);
    for (const breakage of breakages) {
      const severity = breakage.stopsBuild ? 'error' : 'warning';
      yield { severity, message: describeBreakage(breakage, snapshot.plan.top), places: [breakage.span, ...tops] };
    }
  },
};
