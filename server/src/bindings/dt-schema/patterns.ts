import { lazy, memo } from '../../text/memo';

/** Patterns are Python's, which has a few spellings of its own. */
export function asJavaScript(pattern: string): string {
  return pattern.replace(/\\.|\{,(?=\d+\})|\(\?P</g, (found) => PYTHON_SPELLINGS.get(found) ?? found);
}

const PYTHON_SPELLINGS = new Map([
  ['{,', '{0,'],
  ['(?P<', '(?<'],
  ['\\A', '^'],
  ['\\Z', '$'],
]);

interface Expression {
  /** What every match starts with. Most of the hundreds of vendors' patterns are never compiled. */
  readonly start: string;
  readonly compiled: () => RegExp | undefined;
}

const expressions = new Map<string, Expression>();

/** A pattern that JavaScript cannot read gives no answer. */
export function matches(pattern: string, text: string): boolean | undefined {
  const { start, compiled } = expressionOf(pattern);
  return text.startsWith(start) && compiled()?.test(text);
}

export function isReadable(pattern: string): boolean {
  return expressionOf(pattern).compiled() !== undefined;
}

function expressionOf(pattern: string): Expression {
  return memo(expressions, pattern, () => newExpression(pattern));
}

function newExpression(pattern: string): Expression {
  const start = pattern.includes('|') ? undefined : /^\^([\w,-]*)(?![?*{])/.exec(pattern)?.[1];
  const compiled = lazy(() => {
    try {
      return new RegExp(asJavaScript(pattern));
    } catch {
      return undefined;
    }
  });
  return { start: start ?? '', compiled };
}

/** A pattern that matches just this text. */
export function literally(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

interface Row<Value> extends Expression {
  readonly value: Value;
}

/** Values by pattern. A name is tried only against the patterns that can match its first letter. */
export class PatternTable<Value> {
  private readonly rows: Row<Value>[];
  private readonly byInitial = new Map<string, Row<Value>[]>();

  /** `ifUnreadable` stands for the value of a pattern that JavaScript cannot read. */
  constructor(
    entries: Iterable<readonly [pattern: string, value: Value]>,
    private readonly ifUnreadable?: Value,
  ) {
    this.rows = Array.from(entries, ([pattern, value]) => ({ ...expressionOf(pattern), value }));
  }

  /** In the order in which they were given. */
  matching(name: string): Value[] {
    const initial = name.charAt(0);
    const rows = memo(this.byInitial, initial, () => this.rows.filter(({ start }) => !start || start[0] === initial));
    const found: Value[] = [];
    for (const { start, compiled, value } of rows) {
      const isMatch = name.startsWith(start) && compiled()?.test(name);
      if (isMatch) found.push(value);
      else if (isMatch === undefined && this.ifUnreadable !== undefined) found.push(this.ifUnreadable);
    }
    return found;
  }
}
