/** The conditions of if() and while(), in a logic of three values. */
import type { Arguments } from './expansion';
import { checkNesting, refuse } from './halt';
import type { Interpreter } from './interpreter';
import { allItemsOf, itemsOf } from './lists';
import { isAbsolute } from './paths';
import { clearMatch, Regex, storeMatch } from './regex';
import { both, either, isKnown, knownPartsOf, markerIn, not, presenceOf, replaceMarkers, type Truth } from './unknown';

interface Word {
  readonly text: string;
  /** A quoted word is neither an operator nor the name of a variable. */
  readonly isQuoted: boolean;
}

/** Gives the result of the operator at a place, and how many words it uses. */
type Reduction = (words: readonly Word[], at: number, cmake: Interpreter) => [Truth, number] | undefined;

const COMPARISON = /^(STR|VERSION_|)(LESS|GREATER|EQUAL|LESS_EQUAL|GREATER_EQUAL)$/;
const NUMBER = /^\s*[-+]?(?:0x[\da-f]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)/i;

/** What if(VARIABLE) says of a known value. */
export function isTrue(value: string | undefined): boolean {
  return (
    !!value && !/^(?:0|off|no|false|n|ignore)$/i.test(value) && value !== 'NOTFOUND' && !value.endsWith('-NOTFOUND')
  );
}

/** The number that a text starts with. */
function numberIn(text: string): number {
  const digits = NUMBER.exec(text)?.[0].trim() ?? 'none';
  const size = /inf/i.test(digits) ? Infinity : Number(digits.replace(/^[-+]/, ''));
  return digits.startsWith('-') ? -size : size;
}

export function compareVersions(a: string, b: string): number {
  const rests = [a, b];
  // CMake reads each part as unsigned, so a negative one is huge.
  const takePart = (side: number): number => {
    const [taken = '', digits = '0'] = /^(\s*[-+]?\d+)?\.?/.exec(rests[side] ?? '') ?? [];
    rests[side] = rests[side]?.slice(taken.length) ?? '';
    return Number(digits) < 0 ? 2 ** 52 + Number(digits) : Number(digits);
  };
  while (rests.some((rest) => /^\d/.test(rest))) {
    const difference = takePart(0) - takePart(1);
    if (difference) return difference;
  }
  return 0;
}

/** Whether a comparison such as LESS_EQUAL holds. */
export function holds<Value>(relation: string, a: Value, b: Value): boolean {
  return (
    (relation.endsWith('EQUAL') && a === b) ||
    (relation.startsWith('LESS') && a < b) ||
    (relation.startsWith('GREATER') && a > b)
  );
}

const keywordOf = (word: Word | undefined): string => (word?.isQuoted === false ? word.text : '');
const wordOf = (truth: Truth): Word => ({ text: truth === true ? '1' : truth || '0', isQuoted: true });

function truthOf({ text, isQuoted }: Word, cmake: Interpreter): Truth {
  if (!isKnown(text)) return markerIn(text) ?? false;
  if (/^(?:1|on|yes|true|y)$/i.test(text)) return true;
  if (!isTrue(text)) return false;
  if (NUMBER.exec(text)?.[0] === text) return numberIn(text) !== 0;
  const value = isQuoted ? undefined : cmake.get(text);
  const marker = markerIn(value);
  if (!marker || !isTrue(value)) return isTrue(value);
  const mayEndUnfound = replaceMarkers(value ?? '', '').includes('-NOTFOUND');
  return (!mayEndUnfound && itemsOf(value).some((item) => isKnown(item) && isTrue(item))) || marker;
}

function operand({ text, isQuoted }: Word, cmake: Interpreter): string {
  return isQuoted ? text : (cmake.get(text) ?? text);
}

function isDefined(name: string, cmake: Interpreter): Truth {
  const [, kind, inner = ''] = /^(ENV|CACHE)\{(.*)\}$/.exec(name) ?? [];
  return presenceOf(kind === 'ENV' ? cmake.environmentValue(inner) : kind ? cmake.getCached(inner) : cmake.get(name));
}

function test(keyword: string, text: string, cmake: Interpreter): Truth {
  const { files } = cmake;
  const file = (): string => files.resolve(text, cmake.sourceFolder);
  if (keyword === 'DEFINED') return isDefined(text, cmake);
  if (keyword === 'COMMAND') return cmake.hasCommand(text);
  if (keyword === 'TARGET') return presenceOf(cmake.properties.get('TARGET', text, 'NAME'));
  if (keyword === 'POLICY') return /^CMP\d{4}$/.test(text) && text <= 'CMP0180';
  if (keyword === 'IS_ABSOLUTE') return isAbsolute(text);
  if (text === '' || keyword === 'TEST') return false;
  if (keyword === 'EXISTS' || keyword === 'IS_READABLE') return files.exists(file());
  if (keyword === 'IS_DIRECTORY') return files.isFolder(file());
  return both(files.exists(file()), cmake.unknown(`the result of if(${keyword})`));
}

const TESTS =
  /^(?:DEFINED|EXISTS|COMMAND|TARGET|TEST|POLICY|IS_(?:ABSOLUTE|DIRECTORY|SYMLINK|(?:READ|WRIT|EXECUT)ABLE))$/;

const unary: Reduction = (words, at, cmake) => {
  const [keyword, text] = [keywordOf(words[at]), words[at + 1]?.text];
  return text !== undefined && TESTS.test(keyword) ? [markerIn(text) ?? test(keyword, text, cmake), 2] : undefined;
};

/** False when a known part of one text is missing from the other. A long text is not searched. */
function mayEqual(a: string, b: string): boolean {
  if (!isKnown(b) || b.length > 1000) return true;
  return knownPartsOf(a).every((part) => part.split(';').every((piece) => b.includes(piece)));
}

function matches(text: string, pattern: string, cmake: Interpreter): Truth {
  clearMatch(cmake);
  const match = markerIn(text, pattern) ?? new Regex(pattern, cmake.budget).find(text);
  if (match) storeMatch(match, cmake);
  return typeof match === 'string' ? match : match !== undefined;
}

function compare(keyword: string, left: Word, right: Word, cmake: Interpreter): Truth | undefined {
  if (keyword === 'MATCHES') return matches(operand(left, cmake), right.text, cmake);
  if (keyword === 'IS_NEWER_THAN') return cmake.unknown('the age of a file');
  if (keyword === 'IN_LIST') {
    const [item, list] = [operand(left, cmake), cmake.get(right.text)];
    const items = list === '' ? [''] : allItemsOf(list);
    return items.length > 0 && ((isKnown(item) && items.includes(item)) || (markerIn(item, items) ?? false));
  }
  const [, kind, relation] = COMPARISON.exec(keyword) ?? [];
  if (relation === undefined && keyword !== 'PATH_EQUAL') return undefined;
  const [a, b] = [operand(left, cmake), operand(right, cmake)];
  const marker = markerIn(a, b);
  if (marker) return (keyword !== 'STREQUAL' || (mayEqual(a, b) && mayEqual(b, a))) && marker;
  if (relation === undefined) return a.replace(/\/+/g, '/') === b.replace(/\/+/g, '/');
  if (kind === 'STR') return holds(relation, a, b);
  return kind ? holds(relation, compareVersions(a, b), 0) : holds(relation, numberIn(a), numberIn(b));
}

const binary: Reduction = (words, at, cmake) => {
  const [left, middle, right] = [words[at], words[at + 1], words[at + 2]];
  // What was to be matched has expanded to nothing.
  if (middle && keywordOf(left) === 'MATCHES') return [false, 2];
  const truth = left && right && compare(keywordOf(middle), left, right, cmake);
  return truth === undefined ? undefined : [truth, 3];
};

const negation: Reduction = (words, at, cmake) => {
  const word = words[at + 1];
  return word && keywordOf(words[at]) === 'NOT' ? [not(truthOf(word, cmake)), 2] : undefined;
};

const logic: Reduction = (words, at, cmake) => {
  const [left, keyword, right] = [words[at], keywordOf(words[at + 1]), words[at + 2]];
  if (!left || !right || (keyword !== 'AND' && keyword !== 'OR')) return undefined;
  return [(keyword === 'AND' ? both : either)(truthOf(left, cmake), truthOf(right, cmake)), 3];
};

/** CMake goes over the words again and again for each kind of operator, and in one pass never uses a result twice. */
function reduce(all: readonly Word[], cmake: Interpreter): Truth | undefined {
  let words = all;
  for (const reduction of [unary, binary, negation, logic])
    for (let before = Infinity; words.length > 1 && words.length < before;) {
      const reduced: Word[] = [];
      cmake.budget.handle((before = words.length));
      for (let at = 0, word = words[0]; word; word = words[at]) {
        const result = reduction(words, at, cmake);
        reduced.push(result ? wordOf(result[0]) : word);
        at += result?.[1] ?? 1;
      }
      words = reduced;
    }
  return words.length > 1 ? undefined : words[0] !== undefined && truthOf(words[0], cmake);
}

export function evaluate({ values, quoted, spread }: Arguments, cmake: Interpreter): Truth {
  const doubt = markerIn(values[spread ?? -1]);
  // A group that cannot be read counts as false, and CMake forgets that error when it starts on the next group.
  let hasError = false;
  const outer: Word[][] = [];
  let words: Word[] = [];
  for (const [index, text] of values.entries()) {
    const word = { text, isQuoted: quoted?.has(index) ?? false };
    const enclosing = keywordOf(word) === ')' ? outer.pop() : undefined;
    if (enclosing) {
      const truth = reduce(words, cmake) ?? doubt;
      hasError ||= truth === undefined;
      enclosing.push(wordOf(truth ?? false));
      words = enclosing;
    } else if (keywordOf(word) === '(') {
      checkNesting(outer.push(words));
      [words, hasError] = [[], false];
    } else words.push(word);
  }
  const truth = outer.length > 0 || hasError ? undefined : reduce(words, cmake);
  return truth ?? doubt ?? refuse(`has a condition that CMake cannot read: ${values.join(' ')}`);
}
