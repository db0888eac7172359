/** Turns arguments as they are written into those that a command receives. */
import { checkSize, refuse } from './halt';
import type { Interpreter } from './interpreter';
import { concatenate, itemsOf } from './lists';
import type { Argument } from './parser';
import { isKnown, markerIn } from './unknown';

/** What a macro does to the text of its body's arguments. */
export type Substitution = (text: string) => string;

export interface Arguments {
  readonly values: readonly string[];
  /** The places of those that were in quotes or brackets. */
  readonly quoted?: ReadonlySet<number>;
  /** The place of the first that is unknown and unquoted. It may be any number of arguments. */
  readonly spread?: number;
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', ';': '\\;' };

function valueOf(opener: string, name: string, cmake: Interpreter): string {
  cmake.budget.handle(16);
  if (!isKnown(name)) return markerIn(name) ?? '';
  if (opener === '${') return cmake.get(name) ?? '';
  return (opener === '$ENV{' ? cmake.environmentValue(name) : cmake.getCached(name)) ?? '';
}

/** Replaces escapes and references to variables. */
function expand(text: string, cmake: Interpreter): string {
  if (!text.includes('$') && !text.includes('\\')) return text;
  const outer: { readonly opener: string; readonly parts: string[] }[] = [];
  let parts: string[] = [];
  const tokens = text.split(/(\$[\w/.+-]*\{|\}|\\[^]?)/);
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? '';
    if (token === '') continue;
    const reference = outer.at(-1);
    if (index % 2 === 0) {
      if (reference && /[^\w/.+\-\n@$\uFDD0\uFDD1]/.test(token))
        refuse('has a ${ that is not closed, or a character that the name of a variable cannot have');
      parts.push(token);
    } else if (token.startsWith('\\')) {
      const escaped = token.slice(1);
      if (/^[^\W_tnr]?$/.test(escaped)) refuse(`has ${token}, which is not an escape that CMake knows`);
      parts.push(reference && escaped === ';' ? escaped : (ESCAPES[escaped] ?? escaped));
    } else if (token !== '}') {
      if (!/^\$(ENV|CACHE)?\{$/.test(token)) refuse(`has ${token}}, where only \${}, $ENV{} and $CACHE{} are allowed`);
      outer.push({ opener: token, parts });
      parts = [];
    } else if (reference) {
      outer.pop();
      reference.parts.push(valueOf(reference.opener, concatenate(parts), cmake));
      ({ parts } = reference);
    } else parts.push(token);
  }
  if (outer.length > 0) refuse('has a ${ that is never closed');
  return parts.length === 1 ? (parts[0] ?? '') : concatenate(parts);
}

export function expandAll(written: readonly Argument[], cmake: Interpreter, substitute?: Substitution): Arguments {
  const values: string[] = [];
  let quoted: Set<number> | undefined;
  let spread: number | undefined;
  let size = 0;
  for (const { form, text } of written) {
    const value = form === 'bracket' ? text : expand(substitute ? substitute(text) : text, cmake);
    checkSize((size += value.length));
    cmake.budget.handle(text.length + 1);
    if (form !== 'unquoted') (quoted ??= new Set()).add(values.push(value) - 1);
    else
      for (const item of itemsOf(value)) {
        if (!isKnown(item)) spread ??= values.length;
        values.push(item);
      }
  }
  return { values, quoted, spread };
}

/** As configure_file() and string(CONFIGURE) fill in a template. */
export function configure(template: string, options: readonly string[], cmake: Interpreter): string {
  const fill = (name: string, opener = '${'): string => {
    const value = valueOf(opener, name, cmake);
    return options.includes('ESCAPE_QUOTES') ? value.replaceAll('"', '\\"') : value;
  };
  if (/#[ \t]*cmakedefine/.test(template)) return cmake.unknown('a template with #cmakedefine');
  const outer: { readonly opener: string; readonly parts: string[] }[] = [];
  let parts: string[] = [];
  const separator = options.includes('@ONLY') ? /(@[\w/.+-]+@)/ : /(\$(?:ENV|CACHE)?\{|\}|@[\w/.+-]+@)/;
  for (const [index, token] of template.split(separator).entries()) {
    const reference = index % 2 === 1 && token === '}' ? outer.pop() : undefined;
    if (reference) {
      reference.parts.push(fill(concatenate(parts), reference.opener));
      ({ parts } = reference);
    } else if (index % 2 === 0 || token === '}') parts.push(token);
    else if (token.startsWith('@')) parts.push(fill(token.slice(1, -1)));
    else {
      outer.push({ opener: token, parts });
      parts = [];
    }
  }
  if (outer.length > 0) refuse('fills in a text with a ${ that is never closed');
  return concatenate(parts);
}
