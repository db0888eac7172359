import type { KconfigRule } from '../../rule';

export const includeNotFound: KconfigRule = {
  code: 'include-not-found',
  explanation:
    'A `source` or `rsource` line names no file, or one that cannot be read. Until it is found, no symbol is reported as undefined.',
  *check({ model, devicetree }) {
    for (const { kind, message, span, fix } of model.problems) {
      if (kind !== 'missing-source' || !devicetree.isUsers(span)) continue;
      // The build may set a variable that we know nothing of.
      const isSure = !span.source.text.slice(span.start, span.end).includes('$');
      yield { severity: isSure ? 'error' : 'warning', message, places: [span], fixes: () => [fix] };
    }
  },
};
