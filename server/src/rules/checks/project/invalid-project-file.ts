import { describeFault } from '../../../project/faults/fault';
import type { Rule } from '../../rule';
import type { ProjectContext } from './context';

export const invalidProjectFile: Rule<ProjectContext> = {
  code: 'invalid-project-file',
  explanation:
    'A file that the build is worked out from is broken: a west manifest, `.west/config`, `module.yml`, `board.yml`, `soc.yml`, `shield.yml`, ' +
    "`snippet.yml`, Zephyr's `VERSION` or `CMakeLists.txt`. Until it is mended, an error that the lost part might cure is a warning.",
  *check({ snapshot: { plan, files }, faults, isShown }) {
    if (faults.length === 0) return;
    const inputs = [...plan.inputs, ...plan.fragments].map(({ file }) => file);
    const tops = [...inputs.filter(isShown), ...inputs]
      .flatMap((file) => files.read(file) ?? [])
      .map((source) => source.firstLine);
    for (const fault of faults) {
      const severity = fault.stopsBuild ? 'error' : 'warning';
      yield { severity, message: describeFault(fault, plan.top), places: [fault.span, ...tops] };
    }
  },
};
