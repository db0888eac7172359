import { LIMITS } from '../text/limits';
import type { Source } from '../text/source';
import type { ParsedYaml } from './yaml';

/** Ends the reading of a file that would cost too much. */
export class PastLimit extends Error {
  constructor(
    limit: 'nesting' | 'yamlValues',
    private readonly offset: number,
  ) {
    super(
      limit === 'nesting'
        ? `it nests more than ${LIMITS.nesting} levels deep`
        : `it has more than ${LIMITS.yamlValues} values, counting what its aliases repeat`,
    );
  }

  resultFor(source: Source): ParsedYaml {
    const span = source.span(this.offset, Math.min(this.offset + 1, source.lineEnd(this.offset)));
    const root = { kind: 'scalar', value: null, text: '', span: source.span(0, 0) } as const;
    return { root, problem: { message: this.message, span } };
  }
}
