/** Splits preprocessed C into its top-level declarations, and tells which of them the linker is sure to keep. */
import type { Brackets, Range } from './brackets';
import { constantIn } from './constant';
import { ARRAY_LENGTH, isLeftAlone, LOGGING } from './unit-macros';

export interface Declaration {
  readonly name: string;
  /** This is a function's body or a variable's initialiser. */
  readonly body: Range;
  readonly isFunction: boolean;
  /** It is put in a section of its own and marked as used, as an init entry is. */
  readonly isKept: boolean;
}

const ATTRIBUTE = /^(__attribute__|__attribute|__asm__|__asm|asm|_Alignas|__typeof__|typeof|__aligned|_Pragma)$/;
const NO_TYPE = /^(return|case|else|do|sizeof|goto)$/;
const TAG = /^(struct|union|enum)$/;

export function declarationsIn(code: Brackets): Declaration[] {
  const declarations: Declaration[] = [];
  let [name, attributes, isNamed] = ['', '', false];
  for (let at = 0, token; (token = code.tokens[at]); at = code.closerOf(at) + 1) {
    const { kind, text } = token;
    let body: Range | undefined;
    if (
      kind === 'name' &&
      code.textAt(at + 1) === '(' &&
      (ATTRIBUTE.test(text) || (isLeftAlone(text) && text !== ARRAY_LENGTH))
    ) {
      const close = code.closerOf(++at);
      if (ATTRIBUTE.test(text))
        attributes += code.tokens
          .slice(at, close)
          .map((each) => each.text)
          .join('');
    } else if (kind === 'name' && !isNamed) name = text;
    else if (text === '(' || text === '[') isNamed = true;
    else if (text === '{' && isNamed && code.textAt(at - 1) === ')') body = [at, code.closerOf(at)];
    else if (text === '=') {
      const from = at + 1;
      while (at < code.tokens.length && code.textAt(at) !== ';') at = code.closerOf(at) + 1;
      body = [from, at];
    }
    if (body)
      declarations.push({
        name,
        body,
        isFunction: text === '{',
        isKept: /used/.test(attributes) && /section/.test(attributes),
      });
    if (body ?? text === ';') [name, attributes, isNamed] = ['', '', false];
  }
  return declarations;
}

/** Whether the name at `index` is being declared, or is a member or a label, and so needs no earlier declaration. */
export function isIntroducedAt(code: Brackets, index: number): boolean {
  let before = index - 1;
  while (/^(\*|const)$/.test(code.textAt(before))) before--;
  const token = code.tokens[before];
  if (token?.kind === 'name') return !NO_TYPE.test(token.text);
  const isMember = token?.text === '.' || (token?.text === '>' && code.textAt(before - 1) === '-');
  // In an expression no name comes right after a bracket, unless that ends a cast or a condition.
  const followsType =
    token?.text === '}' ||
    (token?.text === ')' && /^[=[;(]$/.test(code.textAt(index + 1)) && code.textAt(before - 1) === ')');
  return isMember || followsType || isEnumerator(code, index);
}

function isEnumerator(code: Brackets, index: number): boolean {
  if (!/^[{,]$/.test(code.textAt(index - 1))) return false;
  let open = index - 1;
  while (open > 0 && code.closerOf(open) < index) open--;
  return code.textAt(open - 1) === 'enum' || (code.textAt(open - 2) === 'enum' && !TAG.test(code.textAt(open - 1)));
}

/** Calls `visit` with the index of each name in a range that the compiler is sure to see. */
export function eachName(code: Brackets, [from, to]: Range, visit: (index: number) => void): void {
  for (let at = from, token; at < to && (token = code.tokens[at]); at++) {
    if (token.kind !== 'name') continue;
    if (code.textAt(at + 1) === '(' && (LOGGING.test(token.text) || /^__(attribute|builtin_choose)/.test(token.text)))
      at = code.closerOf(at + 1);
    else visit(at);
  }
}

/** Returns the indexes of the names that the program is sure to hold after optimising and linking, starting from `roots`. */
export function namesKept(code: Brackets, declarations: readonly Declaration[], roots: readonly Range[]): Set<number> {
  const byName = new Map(declarations.map((each) => [each.name, each]));
  const reached = new Set(declarations.filter(({ isKept, name }) => isKept || name === 'main'));
  const kept = new Set<number>();
  const visit = (index: number): void => {
    const declaration = isIntroducedAt(code, index) ? undefined : byName.get(code.textAt(index));
    if (declaration) reached.add(declaration);
    kept.add(index);
  };
  for (const range of roots) eachName(code, range, visit);
  for (const { body, isFunction } of reached) eachName(code, isFunction ? beforeFixedChoice(code, body) : body, visit);
  return kept;
}

/** From a condition that is constant on, the compiler may drop any of a function's code. */
function beforeFixedChoice(code: Brackets, [from, to]: Range): Range {
  for (let at = from; at < to; at++) {
    const text = code.textAt(at);
    const isFixed =
      text === 'if' || text === 'switch' ? constantIn(code, [at + 2, code.closerOf(at + 1)]) !== undefined : false;
    if (isFixed || text === 'sizeof' || (text === '?' && /^[01]$/.test(code.textAt(at - 1)))) return [from, at];
  }
  return [from, to];
}
