import path from 'node:path';
import { Source } from '../../../text/source';
import type { KconfigRule } from '../../rule';

export const includeNotFound: KconfigRule = {
  code: 'include-not-found',
  explanation:
    'A `source` or `rsource` line names no file, or one that cannot be read. Until it is found, no symbol is reported as undefined. ' +
    'Also a fragment that cannot be read.',
  scope: 'options',
  holdsInAnySdk: true,
  *check({ model, devicetree }) {
    for (const { kind, message, span, fix } of model.problems) {
      if (kind !== 'missing-source' || !devicetree.isUsers(span)) continue;
      // The build may set a variable that we know nothing of.
      const isSure = !span.source.text.slice(span.start, span.end).includes('$');
      yield { severity: isSure ? 'error' : 'warning', message, places: [span], fixes: () => [fix] };
    }
    const { files, plan } = devicetree.snapshot;
    const ownKconfig = plan.application ? [path.join(plan.application, 'Kconfig')] : [];
    for (const file of new Set([...plan.fragments.map((each) => each.file), ...ownKconfig])) {
      const obstacle = files.obstacleAt(file);
      if (obstacle !== undefined)
        yield { severity: 'error', message: `This file ${obstacle}.`, places: [new Source(file, '').span(0, 0)] };
    }
  },
};
