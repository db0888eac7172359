/** string() and separate_arguments(). */
import { holds } from '../condition';
import { configure } from '../expansion';
import { checkSize, misuse, refuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { changeKnownItems, concatenate, joined } from '../lists';
import { isWindows } from '../paths';
import { clearMatch, Regex, storeMatch, type Match } from '../regex';
import { markerIn, withoutMarkers } from '../unknown';

/** CMake counts in bytes. */
const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');
const textOf = (bytes: string): string => withoutMarkers(Buffer.from(bytes, 'latin1').toString());

export function integer(text: string, command: string): number {
  return /^\s*[-+]?\d+$/.test(text) ? Number(text) : misuse(command);
}

export function inCase(mode: string, text: string): string {
  return text.replace(/[!-~]+/g, (word) => (mode === 'TOUPPER' ? word.toUpperCase() : word.toLowerCase()));
}

export function stripped(mode: string, text: string, cmake: Interpreter): string {
  if (mode === 'STRIP') return text.trim();
  return text.includes('$<') ? cmake.unknown('a generator expression') : text.split(';').filter(Boolean).join(';');
}

function* matchesOf(regex: Regex, text: string, cmake: Interpreter): Generator<Match> {
  for (let match = regex.find(text); match; match = regex.find(text, match.end)) {
    clearMatch(cmake);
    storeMatch(match, cmake);
    if (match.start === match.end) refuse('has a regular expression that matches an empty text');
    yield match;
  }
}

export function replacer(pattern: string, replacement: string, cmake: Interpreter): (text: string) => string {
  const regex = new Regex(pattern, cmake.budget);
  clearMatch(cmake);
  const parts = replacement.split(/(\\[^]?)/).map((part, index) => {
    if (index % 2 === 0) return part;
    if (/\d/.test(part)) return Number(part[1]);
    return part === '\\n' ? '\n' : part === '\\\\' ? '\\' : refuse(`has ${part} in a replacement, which is no escape`);
  });
  return (text) => {
    let [result, end] = ['', 0];
    for (const match of matchesOf(regex, text, cmake)) {
      const groupOf = (group: number): string =>
        match.groups[group] ?? refuse(`has \\${group} for a group that did not match`);
      result +=
        text.slice(end, match.start) +
        joined(
          parts.map((part) => (typeof part === 'string' ? part : groupOf(part))),
          '',
        );
      checkSize(result.length);
      cmake.budget.handle(parts.length);
      ({ end } = match);
    }
    return result + text.slice(end);
  };
}

function regexCommand([mode = '', pattern = '', ...rest]: readonly string[], cmake: Interpreter): void {
  const replacement = mode === 'REPLACE' ? rest.shift() : '';
  const [output = '', ...inputs] = rest;
  const text = inputs.join('');
  const marker = markerIn(pattern, replacement, text);
  if (marker) {
    storeMatch(marker, cmake);
    return cmake.set(output, marker);
  }
  if (inputs.length === 0 || !/^(?:MATCH|MATCHALL|REPLACE)$/.test(mode)) misuse(`string(REGEX ${mode})`);
  if (mode === 'REPLACE') return cmake.set(output, replacer(pattern, replacement ?? '', cmake)(text));
  const found: string[] = [];
  clearMatch(cmake);
  for (const match of matchesOf(new Regex(pattern, cmake.budget), text, cmake)) {
    found.push(match.groups[0] ?? '');
    if (mode === 'MATCH') break;
  }
  cmake.set(output, found.join(';'));
}

/** Those whose last argument is the variable to set. All of `args` are known. */
function compute(mode: string, args: readonly string[], cmake: Interpreter): string {
  const [text = '', second = '', third = ''] = args;
  const is = (name: string, count: number): boolean => mode === name && args.length === count;
  if (is('LENGTH', 1)) return String(Buffer.byteLength(text));
  if (is('STRIP', 1) || is('GENEX_STRIP', 1)) return stripped(mode, text, cmake);
  if (is('MAKE_C_IDENTIFIER', 1)) return bytesOf(text).replace(/\W/g, '_').replace(/^\d/, '_$&');
  if (is('HEX', 1)) return Buffer.from(text).toString('hex');
  if (is('COMPARE', 3)) return (text === 'NOTEQUAL' ? second !== third : holds(text, second, third)) ? '1' : '0';
  if (mode === 'ASCII') return textOf(args.map((code) => String.fromCharCode(integer(code, 'string(ASCII)'))).join(''));
  if (is('REPEAT', 2) && /^\d+$/.test(second)) {
    checkSize(text.length * Number(second) || 0);
    cmake.budget.handle(text.length * Number(second) || 0);
    return text && text.repeat(Number(second));
  }
  const [bytes, start, length] = [bytesOf(text), parseInt(second, 10) || 0, parseInt(third, 10) || 0];
  if (!is('SUBSTRING', 3) || length < -1) misuse(`string(${mode})`);
  if (start < 0 || start > bytes.length) refuse(`asks for character ${start} of a text of ${bytes.length}`);
  return textOf(bytes.slice(start, length < 0 ? undefined : start + length));
}

export const string: Command = ([mode = '', ...args], cmake) => {
  const [first = misuse('string()'), second = '', third = ''] = args;
  const needs = (count: number): unknown => args.length >= count || markerIn(args) || misuse(`string(${mode})`);
  switch (mode) {
    case 'REGEX':
      return regexCommand(args, cmake);
    case 'APPEND':
    case 'PREPEND': {
      const [old, added] = [cmake.peek(first) ?? '', concatenate(args.slice(1))];
      if (args.length > 1) cmake.set(first, concatenate(mode === 'APPEND' ? [old, added] : [added, old]));
      return;
    }
    case 'CONCAT':
      return cmake.set(first, concatenate(args.slice(1)));
    case 'JOIN':
      needs(2);
      return cmake.derive(second, first === ';' ? [] : args, () => joined(args.slice(2), first));
    case 'TOUPPER':
    case 'TOLOWER':
      needs(2);
      return cmake.set(
        second,
        changeKnownItems(first, (text) => inCase(mode, text)),
      );
    case 'REPLACE': {
      needs(4);
      const text = concatenate(args.slice(3));
      cmake.budget.search(text, first);
      const replace = (part: string): string => (first ? joined(part.split(first), second) : part);
      cmake.derive(third, [first, second, first.includes(';') ? text : ''], () => changeKnownItems(text, replace));
      return cmake.budget.handle(cmake.getLocal(third)?.length ?? 0);
    }
    case 'CONFIGURE':
      needs(2);
      return cmake.set(
        second,
        changeKnownItems(first, (text) => configure(text, args.slice(2), cmake)),
      );
    case 'FIND': {
      needs(3);
      cmake.budget.search(first, second);
      const search = args[3] === 'REVERSE' ? 'lastIndexOf' : 'indexOf';
      return cmake.derive(third, args, () => String(bytesOf(first)[search](bytesOf(second))));
    }
    case 'RANDOM':
      return cmake.set(args.at(-1) ?? first, cmake.unknown('the result of string(RANDOM)'));
  }
  if (/^(?:MD5|SHA\w+|TIMESTAMP|UUID|JSON)$/.test(mode)) {
    const outputs = mode === 'JSON' && second === 'ERROR_VARIABLE' ? [first, third] : [first];
    for (const output of outputs) cmake.set(output, cmake.unknown(`the result of string(${mode})`));
  } else cmake.derive(args.pop() ?? first, [mode, ...args], () => compute(mode, args, cmake));
};

/** As a shell splits a command line. Windows knows no single quotes, and a backslash escapes only a quote there. */
function wordsOf(line: string, isUnix: boolean): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (const [token] of line.matchAll(isUnix ? /\\?[^]/g : /\\"|[^]/g)) {
    if (!quote && /^\s$/.test(token)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (quote ? token === quote : token === '"' || (isUnix && token === "'")) {
      quote = quote ? '' : token;
      word ??= '';
    } else if (!isUnix || token !== '\\') word = (word ?? '') + token.slice(-1);
  }
  return word === undefined ? words : [...words, word];
}

export const separateArguments: Command = ([name = misuse('separate_arguments()'), mode, ...rest], cmake) => {
  if (mode === undefined) {
    const value = cmake.get(name);
    if (value !== undefined)
      cmake.set(
        name,
        changeKnownItems(value, (text) => text.replaceAll(' ', ';')),
      );
  } else if (rest.includes('PROGRAM')) cmake.set(name, cmake.unknown('the path of a program'));
  else {
    const isUnix = mode === 'UNIX_COMMAND' || (mode === 'NATIVE_COMMAND' && !isWindows());
    cmake.derive(name, [mode, ...rest], () => {
      if (rest.length > 1 || !mode.endsWith('_COMMAND')) misuse('separate_arguments()');
      return wordsOf(rest[0] ?? '', isUnix)
        .map((word) => word.replaceAll(';', '\\;'))
        .join(';');
    });
  }
};
