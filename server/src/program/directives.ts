/** Finds a C file's directives once, so that each source file that includes it can pass through them quickly. */
import { Lexer, type Token } from '../preprocessor/lexer';
import { withLineFeeds } from '../preprocessor/line-ends';
import { Macro } from '../preprocessor/macro';
import { memo } from '../text/memo';
import type { Source } from '../text/source';
import { shortcutFor } from './choices';

export interface Directive {
  readonly word: string;
  /** These are the offsets of its `#`, of the end of its word, and of the end of its line. */
  readonly start: number;
  readonly rest: number;
  readonly end: number;
  /**
   * For a `#define` or an `#undef`, this is where the macro's name ends, and is negative for an `#undef`. In a file whose code
   * is not read, one directive stands for a whole stretch of such lines, since a chip's headers have a hundred thousand.
   */
  readonly nameEnds: number[] | undefined;
  /** For a conditional, this is the index of its next `#elif`, `#else` or `#endif`. */
  next: number;
  tokens: Token[] | undefined;
  /** A `#define` gives the same macro each time that it is passed, so that a condition which uses it need not be worked out again. */
  macro: Macro | undefined;
  /** What a condition came to last time, and the macros that it looked up for that. */
  last: { readonly holds: boolean; readonly macros: ReadonlyMap<string, Macro | undefined> } | undefined;
}

const NEXT =
  /\/\*[^]*?(?:\*\/|$(?![^]))|\/\/(?:\\\r?\n|.)*|"(?:[^"\\\n]|\\[^])*"|'\\?"'|^[ \t\uFEFF]*(#)[ \t]*(?:(define|undef)[ \t]+\w+|(\w+))/gm;
/** Most directives have no quote and no comment that could hide their end. */
const PLAIN_REST = /[^\n\\/"]*(?:(?:\\\r?\n|\/\*[^*\n]*\*\/)[^\n\\/"]*){0,100}(?=\n)/y;

const SPACE = 32;

const withCode = new WeakMap<Source, readonly Directive[]>();
const withoutCode = new WeakMap<Source, readonly Directive[]>();

export function directivesOf(source: Source, readsCode: boolean): readonly Directive[] {
  return memo(readsCode ? withCode : withoutCode, source, () => {
    const text = withLineFeeds(source);
    const directives: Directive[] = [];
    NEXT.lastIndex = 0;
    for (let match; (match = NEXT.exec(text));) {
      if (!match[1]) continue;
      const rest = (PLAIN_REST.lastIndex = NEXT.lastIndex);
      const end = (NEXT.lastIndex = PLAIN_REST.test(text) ? PLAIN_REST.lastIndex : endOfLine(source, rest));
      const nameEnd = match[2] === undefined ? undefined : match[2] === 'undef' ? -rest : rest;
      const stretch = readsCode ? undefined : directives.at(-1)?.nameEnds;
      if (stretch && nameEnd !== undefined) {
        stretch.push(nameEnd);
        continue;
      }
      directives.push({
        word: match[2] ?? match[3] ?? '',
        start: match.index,
        rest,
        end,
        nameEnds: nameEnd === undefined ? undefined : [nameEnd],
        next: 0,
        tokens: undefined,
        macro: undefined,
        last: undefined,
      });
    }
    link(directives);
    return directives;
  });
}

function endOfLine(source: Source, offset: number): number {
  const lexer = new Lexer(source, offset);
  lexer.skipLine();
  return lexer.offset;
}

function link(directives: readonly Directive[]): void {
  const ends: number[] = [];
  for (let index = directives.length - 1, directive; (directive = directives[index]); index--) {
    if (/^(el|if)/.test(directive.word)) directive.next = ends.pop() ?? directives.length;
    if (/^(el|endif)/.test(directive.word)) ends.push(index);
  }
}

export function tokensOf(source: Source, directive: Directive): Token[] {
  return (directive.tokens ??= new Lexer(source, directive.rest).restOfLine());
}

/** The name is always preceded by a space or a tab. */
export function nameAt({ text }: Source, nameEnd: number): string {
  const end = Math.abs(nameEnd);
  let start = end;
  while (text.charCodeAt(start - 1) > SPACE) start--;
  return text.slice(start, end);
}

/** Returns undefined for an `#undef`. */
export function macroAt(source: Source, nameEnd: number): Macro | undefined {
  if (nameEnd < 0) return undefined;
  const name = nameAt(source, nameEnd);
  const macro = new Macro(name, source.span(nameEnd - name.length, nameEnd));
  macro.shortcut = shortcutFor(name);
  return macro;
}
