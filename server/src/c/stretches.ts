import { Lexer, type Token } from '../preprocessor/lexer';
import { memo } from '../text/memo';
import type { Source } from '../text/source';

/** One directive, or all the code between two. */
export interface Stretch {
  /** The word after `#`. */
  readonly directive?: Token;
  readonly tokens: readonly Token[];
  readonly start: number;
  readonly end: number;
}

const known = new WeakMap<Source, Stretch[]>();

export function stretchesOf(source: Source): readonly Stretch[] {
  return memo(known, source, () => {
    const lexer = new Lexer(source);
    const stretches: Stretch[] = [];
    let [tokens, start] = [[] as Token[], 0];
    for (let token; (token = lexer.next());) {
      if (token.text !== '#' || token.gap !== '\n') {
        tokens.push(token);
        continue;
      }
      if (tokens.length > 0) stretches.push({ tokens, start, end: token.start });
      const [directive, ...rest] = lexer.restOfLine();
      if (directive) stretches.push({ directive, tokens: rest, start: token.start, end: lexer.offset });
      [tokens, start] = [[], lexer.offset];
    }
    return [...stretches, { tokens, start, end: source.text.length }];
  });
}

/** Nothing within a comment, a string or a directive that holds no code. */
export function codeAt(source: Source, offset: number): Stretch | undefined {
  const stretch = stretchesOf(source).find(({ start, end }) => start <= offset && offset <= end);
  if (!stretch || /^(include|error|warning|pragma)$/.test(stretch.directive?.text ?? '')) return undefined;
  const before = stretch.tokens.findLast(({ start }) => start < offset) ?? stretch.directive;
  const isQuoted = before?.kind === 'string' || before?.kind === 'character';
  if (before && (isQuoted ? offset < before.end : before.kind === 'unclosed-quote' && offset <= before.end))
    return undefined;
  const gap = source.text.slice(before?.end ?? stretch.start, offset);
  return gap.replace(/\/\*[^]*?\*\/|\/\/.*\r?\n/g, '').includes('/') ? undefined : stretch;
}
