/** Splits a Kconfig file into its logical lines. */
import { Lines } from '../../kconfig/lines';
import { memo } from '../../text/memo';
import type { Source, Span } from '../../text/source';

/** This is one logical line of a Kconfig file, as written: no macro is expanded, and nothing need be valid. */
export interface Statement {
  readonly keyword: string;
  readonly span: Span;
  /** This is what follows the keyword, without a comment. */
  readonly argument: Span;
  /** This is the text below a `help`. */
  readonly help?: Span;
}

const STATEMENT = /^([\w-]*)\s*((?:"(?:[^"\\]|\\.)*"|[^#])*)/s;
const known = new WeakMap<Source, Statement[]>();

export function statementsOf(source: Source): Statement[] {
  return memo(known, source, () => {
    const statements: Statement[] = [];
    for (let lines = new Lines(source), line; (line = lines.next());) {
      const [code = '', keyword = '', argument = ''] = STATEMENT.exec(line.text) ?? [];
      const start = line.start + code.length - argument.length;
      statements.push({
        keyword,
        span: source.span(line.start, line.start + line.text.length),
        argument: source.span(start, start + argument.trimEnd().length),
        help: /^(---)?help(---)?$/.test(keyword) ? lines.help() : undefined,
      });
    }
    return statements;
  });
}
