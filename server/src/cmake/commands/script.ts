/** The commands that run other code, leave it, or stand for something that cannot be run here. */
import { misuse, refuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { itemsOf } from '../lists';
import { parseText } from '../parser';
import { isAbsolute } from '../paths';
import { isKnown, markerIn, presenceOf } from '../unknown';

/** The word that follows a keyword. */
export function after(keyword: string, args: readonly string[]): string | undefined {
  return args.includes(keyword) ? args[args.indexOf(keyword) + 1] : undefined;
}

function missing(file: string, message: string, cmake: Interpreter): void {
  if (!cmake.files.mayHaveChanged) refuse(message);
  cmake.skip(cmake.unknown(`the contents of ${file}`));
}

function findModule(name: string, cmake: Interpreter): string | undefined {
  const files = itemsOf(cmake.get('CMAKE_MODULE_PATH')).map((folder) => cmake.files.resolve(`${folder}/${name}.cmake`));
  // CMake's own modules have capitals, and only define commands.
  const mayBeOwn = /^[A-Z]\w*$/.test(name);
  return files.find((file) => cmake.files.isFile(file) === true) ?? (mayBeOwn ? undefined : markerIn(files));
}

const include: Command = ([name = misuse('include()'), ...options], cmake) => {
  if (name === '') return;
  const isModule = !isAbsolute(name) && !name.endsWith('.cmake');
  const file = (isModule ? findModule(name, cmake) : undefined) ?? cmake.files.resolve(name);
  let result = cmake.include(file) ? file : 'NOTFOUND';
  if (result === 'NOTFOUND' && /^[A-Z]\w*(?:\/\w+)?$/.test(name)) result = cmake.unknown(`the path of ${name}`);
  else if (result === 'NOTFOUND' && !options.includes('OPTIONAL'))
    missing(file, `includes ${name}, which does not exist`, cmake);
  const variable = after('RESULT_VARIABLE', options);
  if (variable) cmake.set(variable, result);
};

const includeGuard: Command = ([reach], cmake) => {
  const { properties, runner } = cmake;
  const name = `__INCGUARD_${cmake.get('CMAKE_CURRENT_LIST_FILE')}`;
  const isGlobal = reach === 'GLOBAL';
  const isGuarded = presenceOf(isGlobal ? properties.get('GLOBAL', '', name) : cmake.getLocal(name));
  runner.unless(
    isGuarded,
    () => (isGlobal ? properties.set('GLOBAL', '', name, '1') : cmake.set(name, '1')),
    () => runner.jumpTo('return'),
  );
};

const addSubdirectory: Command = ([folder = misuse('add_subdirectory()'), ...rest], cmake) => {
  const binary = rest.find((word) => word !== 'EXCLUDE_FROM_ALL' && word !== 'SYSTEM');
  if (!cmake.addSubdirectory(folder, binary))
    missing(folder, `adds the folder ${folder}, which has no CMakeLists.txt`, cmake);
};

const language: Command = (args, cmake) => {
  const [mode, first = '', ...rest] = args;
  const { span } = cmake;
  if (mode === 'CALL') cmake.call(first, rest);
  else if (mode !== 'EVAL') cmake.taint(args.slice(1), `the result of cmake_language(${mode})`);
  else if (markerIn(rest)) cmake.skip(rest.join());
  else if (span) {
    cmake.budget.step(rest.join().length / 16);
    cmake.runner.runWhole(parseText(rest.join(' '), span));
  }
};

const project: Command = ([name = misuse('project()'), ...options], cmake) => {
  const version = after('VERSION', options);
  const isTop = cmake.get('CMAKE_CURRENT_SOURCE_DIR') === cmake.sourceFolder;
  cmake.set('PROJECT_NAME', name);
  if (isTop) cmake.setCached('CMAKE_PROJECT_NAME', name, 'STATIC');
  for (const prefix of isKnown(name) ? ['PROJECT', name] : ['PROJECT']) {
    const store = (suffix: string, value: string | undefined): void =>
      prefix === name
        ? cmake.setCached(`${prefix}_${suffix}`, value, 'STATIC')
        : cmake.set(`${prefix}_${suffix}`, value);
    for (const kind of ['SOURCE_DIR', 'BINARY_DIR']) store(kind, cmake.get(`CMAKE_CURRENT_${kind}`));
    store('IS_TOP_LEVEL', isTop ? 'ON' : 'OFF');
    if (version === undefined) continue;
    cmake.set(`${prefix}_VERSION`, version);
    for (const [index, part] of ['MAJOR', 'MINOR', 'PATCH', 'TWEAK'].entries())
      cmake.derive(`${prefix}_VERSION_${part}`, [version], () => version.split('.')[index] ?? '');
  }
};

const setPolicies: Command = (args, cmake) => {
  const range = after('VERSION', args)?.split('...');
  if (range && !markerIn(range)) cmake.policyVersion = range.at(-1) ?? '';
  if (args[0] === 'GET' && args[2]) cmake.set(args[2], cmake.unknown('the result of cmake_policy()'));
};

export const SCRIPT_COMMANDS: Readonly<Record<string, Command>> = {
  include,
  project,
  include_guard: includeGuard,
  add_subdirectory: addSubdirectory,
  cmake_language: language,
  cmake_minimum_required: setPolicies,
  cmake_policy: setPolicies,
  break: (_, cmake) => cmake.runner.jumpTo('break'),
  continue: (_, cmake) => cmake.runner.jumpTo('continue'),
  return: ([keyword, ...names], cmake) => cmake.runner.jumpTo('return', keyword === 'PROPAGATE' ? names : []),
  message([mode, ...words]) {
    if (mode === 'FATAL_ERROR' || mode === 'SEND_ERROR') refuse(`stops the build with: ${words.join('')}`);
  },
  execute_process(args, cmake) {
    cmake.files.mayHaveChanged = true;
    const output = cmake.unknown('the output of execute_process()');
    for (const [index, name] of args.entries()) {
      const keyword = args[index - 1] ?? '';
      if (/^(?:RESULTS?|OUTPUT|ERROR)_VARIABLE$/.test(keyword)) cmake.set(name, output);
      else if (/^(?:OUTPUT|ERROR)_FILE$/.test(keyword)) cmake.files.write(cmake.files.resolve(name), output);
    }
  },
  find_package([name = misuse('find_package()')], cmake) {
    const found = cmake.unknown(`the result of find_package(${name})`);
    for (const prefix of [name, name.toUpperCase()]) cmake.set(`${prefix}_FOUND`, found);
  },
};
