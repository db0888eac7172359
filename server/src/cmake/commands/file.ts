/** file(), configure_file() and the find commands. What they write stays in memory. */
import { isTrue } from '../condition';
import { configure } from '../expansion';
import { misuse, refuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { changeKnownItems, concatenate, joined } from '../lists';
import { isAbsolute, isWindows, nameOf, relative, tidied } from '../paths';
import { Regex } from '../regex';
import { isKnown, markerIn } from '../unknown';
import { after } from './script';
import { declareCached } from './set';

function read(name: string, cmake: Interpreter): string {
  return cmake.files.read(cmake.files.resolve(name)) ?? refuse(`reads ${name}, which does not exist`);
}

const outputPath = (name: string, cmake: Interpreter): string =>
  cmake.files.resolve(name, cmake.get('CMAKE_CURRENT_BINARY_DIR'));

function glob(recurse: boolean, args: readonly string[], cmake: Interpreter): string {
  const [base, folders] = [after('RELATIVE', args), after('LIST_DIRECTORIES', args)];
  const patterns = args.filter(
    (word, index) =>
      !/^(?:RELATIVE|LIST_DIRECTORIES|CONFIGURE_DEPENDS|FOLLOW_SYMLINKS)$/.test(word) &&
      !/^(?:RELATIVE|LIST_DIRECTORIES)$/.test(args[index - 1] ?? ''),
  );
  const found = patterns.flatMap((pattern) => {
    const whole = isAbsolute(pattern) ? pattern : `${cmake.files.resolve('.')}/${pattern}`;
    return cmake.files.glob(whole, recurse, folders === undefined ? !recurse : isTrue(folders));
  });
  const names = found.map((file) => markerIn(file, base, folders) ?? (base ? relative(base, file) : file));
  return joined([...new Set(names)].sort(), ';');
}

function strings(text: string, options: readonly string[], cmake: Interpreter): string {
  const numberOf = (keyword: string): number => Number(after(keyword, options) ?? 0);
  const [pattern, least] = [after('REGEX', options), numberOf('LENGTH_MINIMUM')];
  if (options.some((word) => /^(?:LENGTH_MAXIMUM|LIMIT_(?:IN|OUT)PUT|NEWLINE_CONSUME)$/.test(word)))
    return cmake.unknown('the result of file(STRINGS)');
  const regex = pattern === undefined ? undefined : new Regex(pattern, cmake.budget);
  // What is not text ends a string, and only the end of a line ends an empty one.
  const binary = options.includes('ENCODING') ? /[^\t -~\u0080-\uffff]/ : /[^\t -~]/;
  const lines = text.replaceAll('\r', '').split('\n');
  const found = lines
    .flatMap((line, number) =>
      line
        .split(binary)
        .filter((part, index, parts) => part || (index === parts.length - 1 && number < lines.length - 1)),
    )
    .filter((line) => line.length >= least && (!regex || regex.find(line)))
    .slice(0, numberOf('LIMIT_COUNT') || undefined);
  return found.map((line) => line.replaceAll(';', '\\;')).join(';');
}

function copy(args: readonly string[], cmake: Interpreter): void {
  const { files } = cmake;
  const folder = outputPath(after('DESTINATION', args) ?? misuse('file(COPY)'), cmake);
  for (const name of args.slice(0, args.indexOf('DESTINATION'))) {
    const from = files.resolve(name);
    if (files.isFile(from) === true) files.write(`${folder}/${nameOf(from)}`, files.read(from));
    else files.mayHaveChanged = true;
  }
}

export const file: Command = ([mode = '', ...args], cmake) => {
  const { files } = cmake;
  const [first = '', second = '', third = ''] = args;
  const unknown = (): string => cmake.unknown(`the result of file(${mode})`);
  switch (mode) {
    case 'GLOB':
    case 'GLOB_RECURSE':
      return cmake.set(first, glob(mode === 'GLOB_RECURSE', args.slice(1), cmake));
    case 'READ':
      return cmake.set(second, args.length > 2 ? unknown() : read(first, cmake).replaceAll('\r\n', '\n'));
    case 'STRINGS': {
      const text = read(first, cmake);
      return cmake.derive(second, [text, ...args], () => strings(text, args.slice(2), cmake));
    }
    case 'REAL_PATH':
      if (first.startsWith('~')) return cmake.set(second, unknown());
      return cmake.set(second, files.realPath(files.resolve(first, after('BASE_DIRECTORY', args))));
    case 'RELATIVE_PATH':
      return cmake.derive(first, args, () => {
        if (!isAbsolute(second) || !isAbsolute(third)) refuse('gives file(RELATIVE_PATH) a path that is not absolute');
        const path = relative(second, third);
        return /(?:^|\/)\.\.$/.test(path) ? `${path}/` : path;
      });
    case 'TO_CMAKE_PATH':
      if (first.startsWith('~')) return cmake.set(second, unknown());
      return cmake.set(
        second,
        changeKnownItems(first, (text) =>
          text
            .split(isWindows() ? ';' : ':')
            .map(tidied)
            .join(';'),
        ),
      );
    case 'TO_NATIVE_PATH':
      return cmake.set(second, first.replace(/(?<=.)\/\/+/g, '/').replaceAll('/', isWindows() ? '\\' : '/'));
    case 'WRITE':
    case 'APPEND': {
      const path = files.resolve(first);
      return files.write(path, concatenate([mode === 'APPEND' ? (files.read(path) ?? '') : '', ...args.slice(1)]));
    }
    case 'TOUCH':
      return args.map((name) => files.resolve(name)).forEach((path) => files.write(path, files.read(path) ?? ''));
    case 'REMOVE':
    case 'REMOVE_RECURSE':
      return args.forEach((name) => files.write(files.resolve(name), undefined));
    case 'CONFIGURE': {
      const text = configure(after('CONTENT', args) ?? '', args, cmake);
      return files.write(outputPath(after('OUTPUT', args) ?? misuse('file(CONFIGURE)'), cmake), text);
    }
    case 'COPY':
    case 'INSTALL':
      return copy(args, cmake);
    case 'COPY_FILE':
    case 'RENAME':
    case 'CREATE_LINK':
      files.write(files.resolve(second), files.read(files.resolve(first)) ?? unknown());
      return cmake.taint([after('RESULT', args) ?? ''], `the result of file(${mode})`);
    case 'GENERATE':
    case 'TOUCH_NOCREATE':
    case 'CHMOD':
      return;
  }
  if (/^(?:MD5|SHA\w+|SIZE|TIMESTAMP|READ_SYMLINK)$/.test(mode)) return cmake.set(second, unknown());
  files.mayHaveChanged ||= mode !== 'MAKE_DIRECTORY' && mode !== 'LOCK';
  if (mode !== 'MAKE_DIRECTORY') cmake.taint(args, `the result of file(${mode})`);
};

export const configureFile: Command = ([input = '', output = misuse('configure_file()'), ...options], cmake) => {
  const { files } = cmake;
  const text = read(input, cmake);
  const path = outputPath(output, cmake);
  const filled = (): string => configure(text, options, cmake).replace(/[^\n]$/, '$&\n');
  files.write(
    files.isFolder(path) === true ? `${path}/${nameOf(input)}` : path,
    options.includes('COPYONLY') ? text : filled(),
  );
};

const FIND_KEYWORD =
  /^(?:NAMES|HINTS|PATHS|PATH_SUFFIXES|DOC|VALIDATOR|REQUIRED|NAMES_PER_DIR|NO_[A-Z_]+|\w*CMAKE_FIND_ROOT_PATH\w*)$/;

/** Undefined when the file is not in the given folders. */
function search(wantsFolder: boolean, args: readonly string[], cmake: Interpreter): string | undefined {
  const lists = new Map<string, string[]>();
  let current = 'NAMES';
  for (const [index, word] of args.entries()) {
    if (FIND_KEYWORD.test(word)) current = word;
    else if (word === 'ENV') return cmake.unknown(`$ENV{${args[index + 1]}}`);
    else if (lists.get(current)?.push(word) === undefined) lists.set(current, [word]);
    if (index === 0 && word !== 'NAMES') current = 'PATHS';
  }
  const listOf = (keyword: string): string[] => lists.get(keyword) ?? [];
  const expanded = (base: string): string[] =>
    isKnown(base) && base.includes('/*') ? cmake.files.glob(cmake.files.resolve(base), false, true) : [base];
  const bases = [...listOf('HINTS'), ...listOf('PATHS')].flatMap(expanded);
  for (const name of listOf('NAMES'))
    for (const base of bases)
      for (const suffix of [...listOf('PATH_SUFFIXES'), '.']) {
        const folder = cmake.files.resolve(`${base}/${suffix}`);
        const path = cmake.files.resolve(name, folder);
        const exists = cmake.files.exists(path);
        if (exists !== false) return exists === true ? (wantsFolder ? folder : path) : exists;
      }
  return undefined;
}

export function find(command: string): Command {
  return ([name = misuse(`${command}()`), ...args], cmake) => {
    const old = cmake.get(name);
    if (old !== undefined && (!isKnown(old) || !/(?:^|-)NOTFOUND$/.test(old))) return;
    const isFile = command === 'find_file' || command === 'find_path';
    const found = isFile ? search(command === 'find_path', args, cmake) : undefined;
    const isAbsent = found === undefined && isFile && args.includes('NO_DEFAULT_PATH');
    if (isAbsent && args.includes('REQUIRED')) refuse(`requires a file for ${name}, which is not found`);
    const value = found ?? (isAbsent ? `${name}-NOTFOUND` : cmake.unknown(`the result of ${command}()`));
    if (!args.includes('NO_CACHE')) declareCached(name, value, 'FILEPATH', true, cmake);
    if (args.includes('NO_CACHE') || cmake.getLocal(name) !== undefined) cmake.set(name, value);
  };
}
