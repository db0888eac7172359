/** A kernel's overlay must say that it is one. */
import { insertBefore, sureFix } from '../../../text/edit';
import type { DevicetreeRule } from '../../rule';

export const pluginHeader: DevicetreeRule = {
  code: 'syntax-error',
  explanation: 'An overlay does not start with `/dts-v1/;` and `/plugin/;`. A number that dtc cuts short is a warning.',
  dialects: ['linux'],
  *check({ snapshot, isGarbled }) {
    if (isGarbled || snapshot.missingIncludes.length > 0) return;
    for (const { input, document } of snapshot.layers) {
      if (!input.path.endsWith('.dtso') || document.isPlugin || document.problems.length > 0) continue;
      // One that has its own root is a whole tree to dtc, and compiles.
      if (document.hasHeader && !document.statements[0]?.reference) continue;
      const header = `/dts-v1/;${input.lineEnding}/plugin/;${input.lineEnding}`;
      yield {
        severity: 'error',
        message: 'An overlay must start with /dts-v1/; and /plugin/;',
        places: [input.firstLine],
        fixes: () => (document.hasHeader ? [] : [sureFix('Add them', insertBefore(input.span(0, 0), header))]),
      };
    }
  },
};
