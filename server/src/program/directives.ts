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
  /** For a `#define` or an `#undef`, this is the macro's name, which ends at `rest`. */
  readonly name: string;
  /** For a conditional, this is the index of its next `#elif`, `#else` or `#endif`. For a macro, that of the next other directive. */
  next: number;
  tokens: Token[] | undefined;
  /** A `#define` gives the same macro each time that it is passed, so that a condition which uses it need not be worked out again. */
  macro: Macro | undefined;
  /** What a condition came to last time, and the macros that it looked up for that. */
  last: { readonly holds: boolean; readonly macros: ReadonlyMap<string, Macro | undefined> } | undefined;
}

const NEXT =
  /\/\*[^]*?(?:\*\/|$(?![^]))|\/\/(?:\\\r?\n|.)*|"(?:[^"\\\n]|\\[^])*"|'\\?"'|^[ \t\uFEFF]*(#)[ \t]*(?:(define|undef)[ \t]+(\w+)|(\w+))/gm;
/** Most directives have no quote and no comment that could hide their end. */
const PLAIN_REST = /[^\n\\/"]*(?:(?:\\\r?\n|\/\*[^*\n]*\*\/)[^\n\\/"]*){0,100}(?=\n)/y;

export const isAboutMacro = ({ name }: Directive): boolean => name !== '';

const known = new WeakMap<Source, readonly Directive[]>();

export function directivesOf(source: Source): readonly Directive[] {
  return memo(known, source, () => {
    const text = withLineFeeds(source);
    const directives: Directive[] = [];
    NEXT.lastIndex = 0;
    for (let match; (match = NEXT.exec(text));) {
      if (!match[1]) continue;
      const rest = (PLAIN_REST.lastIndex = NEXT.lastIndex);
      const end = (NEXT.lastIndex = PLAIN_REST.test(text) ? PLAIN_REST.lastIndex : endOfLine(source, rest));
      // These two are spelt out so that a hundred thousand directives share their strings.
      const word = match[2] ? (match[2] === 'undef' ? 'undef' : 'define') : (match[4] ?? '');
      directives.push({
        word,
        start: match.index,
        rest,
        end,
        name: match[3] ?? '',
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
  let endOfMacros = directives.length;
  for (let index = directives.length - 1, directive; (directive = directives[index]); index--) {
    if (isAboutMacro(directive)) {
      directive.next = endOfMacros;
      continue;
    }
    endOfMacros = index;
    if (/^(el|if)/.test(directive.word)) directive.next = ends.pop() ?? directives.length;
    if (/^(el|endif)/.test(directive.word)) ends.push(index);
  }
}

export function tokensOf(source: Source, directive: Directive): Token[] {
  return (directive.tokens ??= new Lexer(source, directive.rest).restOfLine());
}

/** Returns undefined for an `#undef`. */
export function macroOf(source: Source, directive: Directive): Macro | undefined {
  const { word, name, rest } = directive;
  if (directive.macro || word === 'undef') return directive.macro;
  directive.macro = new Macro(name, source.span(rest - name.length, rest));
  directive.macro.shortcut = shortcutFor(name);
  return directive.macro;
}
