/** Follows the CMake files of Zephyr, its modules and the application, to see what is compiled and with which flags. */
import path from 'node:path';
import type { Command, Interpreter } from '../../cmake/interpreter';
import { isKnown } from '../../cmake/unknown';
import { foldersIn } from '../../text/listing';
import { memo } from '../../text/memo';
import { isWithin, slashed } from '../../text/paths';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { sourceCommands, withConditionalForms } from './compiled-files';
import { configure, type Configured } from './configure';
import { variablesFrom, type OptionValue } from './options';
import type { Script } from './script';

export interface Flags {
  readonly includePaths: string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines: string[];
  /** These macros may be defined, or have a value that is not known. An empty name stands for any macro. */
  readonly doubtful: string[];
}

export interface CompiledFile {
  readonly file: string;
  /** It is false for a file that is compiled under a condition that we cannot work out. */
  readonly isSure: boolean;
  /** The options, with their `CONFIG_`, by which the file and its folders were taken in. The file's own comes first. */
  readonly options: readonly string[];
  readonly flags: Flags;
  /** It is among Zephyr's drivers, which may use the devicetree through their headers alone. */
  readonly isDriver: boolean;
}

export interface Compilation {
  readonly files: readonly CompiledFile[];
  /** The CMake of these folders could not all be followed, so any other file in them may be compiled too. */
  readonly gaps: readonly string[];
}

/** Zephyr's top `CMakeLists.txt` is mostly about the toolchain, so only the folders that it adds are followed. */
const FOLDERS = ['arch', 'lib', 'soc', 'boards', 'subsys', 'drivers'];
const EVERY_TARGET = 'zephyr_interface';
const SOURCE = /\.(c|cc|cpp|cxx)$/;

/** Returns undefined for an application whose `CMakeLists.txt` does not load Zephyr. */
export function compilationOf(
  project: Project,
  definitions: Definitions,
  valueOf: OptionValue,
): Compilation | undefined {
  const flagsOf = new Map<string, Flags>();
  const flags = (scope: string): Flags => memo(flagsOf, scope, () => ({ includePaths: [], defines: [], doubtful: [] }));
  const found: (Omit<CompiledFile, 'flags' | 'isDriver'> & { readonly target: string; readonly folder: string })[] = [];
  const options: string[] = [];
  let script: Script | undefined;
  let skipped = 0;
  const gaps = new Set<string>();
  const commands = withConditionalForms(
    {
      ...sourceCommands((file, cmake, target) => {
        if (file === undefined) gaps.add(folderOf(cmake));
        else if (SOURCE.test(file))
          found.push({ file, target, folder: folderOf(cmake), isSure: !cmake.doubt, options: options.toReversed() });
      }),
      ...flagCommands(flags),
      add_subdirectory: ([folder = '', binary], cmake) => follow(cmake, project, gaps, folder, binary),
    },
    options,
  );
  const afterZephyr = (running: Script, configured: Configured): void => {
    script = running;
    addZephyr(running.cmake, configured, valueOf, flags(EVERY_TARGET));
    skipped = running.cmake.skipped.length;
  };
  configure(project, definitions, { commands, variable: variablesFrom(valueOf), afterZephyr });
  if (!script) return undefined;

  const drivers = path.join(project.workspace.zephyr?.base ?? '', 'drivers');
  const joined = new Map<string, Flags>();
  const files = found.map(({ target, folder, ...file }) => {
    // CMake's own commands for flags hold for a folder and all below it.
    const scopes = [
      target,
      EVERY_TARGET,
      ...[...flagsOf.keys()].filter((each) => path.isAbsolute(each) && isWithin(folder, each)),
    ];
    const all = (kind: keyof Flags): string[] => [...new Set(scopes.flatMap((each) => flags(each)[kind]))];
    const join = (): Flags => ({
      includePaths: all('includePaths'),
      defines: all('defines'),
      doubtful: all('doubtful'),
    });
    return { ...file, flags: memo(joined, scopes.join(), join), isDriver: isWithin(folder, drivers) };
  });
  const isCutShort = script.cmake.problem !== undefined || script.cmake.skipped.length > skipped;
  return { files, gaps: [...gaps, ...(isCutShort ? [project.source ?? ''] : [])] };
}

const folderOf = (cmake: Interpreter): string => path.resolve(cmake.get('CMAKE_CURRENT_SOURCE_DIR') ?? '');

/** What goes wrong in a folder costs only the rest of that folder. */
function follow(cmake: Interpreter, project: Project, gaps: Set<string>, written: string, binary?: string): void {
  const folder = path.resolve(folderOf(cmake), isKnown(written) ? written : '');
  const skipped = cmake.skipped.length;
  let isAbsent = false;
  cmake.run(() => (isAbsent = !cmake.addSubdirectory(written, binary)));
  for (const { span } of [cmake.problem ?? [], cmake.skipped.slice(skipped)].flat())
    gaps.add(span ? path.dirname(span.source.path) : folder);
  cmake.problem = undefined;
  // A sparse checkout may lack a CMakeLists.txt that only leads on, so the folders below it are then taken.
  for (const each of isAbsent ? foldersIn(project.files, folder) : [])
    if (project.files.isFile(path.join(each, 'CMakeLists.txt'))) follow(cmake, project, gaps, slashed(each));
}

function addZephyr(cmake: Interpreter, { project, target }: Configured, valueOf: OptionValue, everywhere: Flags): void {
  const base = project.workspace.zephyr?.base ?? '';
  const [soc, series, family, architecture] = ['SOC', 'SOC_SERIES', 'SOC_FAMILY', 'ARCH'].map(
    (name) => valueOf(`CONFIG_${name}`) ?? '',
  );
  // The first hardware model keeps its SoCs by architecture, and their CMake adds the include folders itself.
  const socFolder = target?.board.architecture ? undefined : project.boards.folderOfSoc(soc ?? '');
  const variables = {
    [socFolder === undefined ? 'HWMv1' : 'HWMv2']: 'TRUE',
    ARCH: architecture,
    ARCH_DIR: slashed(path.join(base, 'arch')),
    SOC_DIR: slashed(path.join(base, 'soc')),
    SOC_NAME: soc,
    SOC_SERIES: series,
    SOC_FAMILY: family,
    SOC_PATH: family ? `${family}/${series}` : soc,
    SOC_FULL_DIR: socFolder && slashed(socFolder),
    [`SOC_${soc?.toUpperCase()}_DIR`]: socFolder && slashed(socFolder),
    SOC_ROOT: project.search.roots.get('soc')?.map(slashed).join(';') ?? '',
  };
  for (const [name, value] of Object.entries(variables)) cmake.set(name, value);
  everywhere.includePaths.push(
    path.join(base, 'include'),
    socFolder ?? path.join(base, 'soc', architecture ?? '', variables.SOC_PATH ?? ''),
  );
  everywhere.defines.push('KERNEL', '__ZEPHYR__=1');
  cmake.set('ZEPHYR_CURRENT_LIBRARY', 'zephyr');
  // Zephyr's functions often take an option by its name, and none of them sets it.
  cmake.isConstant = (name) => name.startsWith('CONFIG_');
  const add = (folder: string): void => cmake.call('add_subdirectory', [slashed(folder)]);
  for (const folder of FOLDERS) add(path.join(base, folder));
  for (const { identifier, folder, cmakeFolder } of project.modules) {
    const own = cmakeFolder === true ? cmake.get(`ZEPHYR_${identifier}_CMAKE_DIR`) : cmakeFolder;
    if (own === undefined || !project.files.isFile(path.join(own, 'CMakeLists.txt'))) continue;
    cmake.set('ZEPHYR_CURRENT_MODULE_DIR', slashed(folder));
    cmake.set('ZEPHYR_CURRENT_CMAKE_DIR', slashed(own));
    add(own);
  }
  add(path.join(base, 'kernel'));
  cmake.set('ZEPHYR_CURRENT_LIBRARY', 'app');
}

type Add = (flags: Flags, word: string, cmake: Interpreter) => void;

const addFolder: Add = ({ includePaths }, word, cmake) => {
  // A folder that may not be searched can only make a header findable that would otherwise stop the build.
  if (isKnown(word) && !word.includes('$<')) includePaths.push(path.resolve(folderOf(cmake), word));
};

const addDefine: Add = ({ defines, doubtful }, word, cmake) => {
  const define = word.replace(/^-D/, '');
  if (isKnown(word) && !word.includes('$<') && !cmake.doubt) defines.push(define);
  else doubtful.push(/^\w+(?==|$)|(?<=>:)\w+(?=[=>])/.exec(define)?.[0] ?? '');
};

const addOption: Add = (flags, word, cmake) => {
  if (word.startsWith('-D')) addDefine(flags, word, cmake);
  else if (word.startsWith('-I')) addFolder(flags, word.slice(2), cmake);
  else if (/^(SHELL:\s*)?-(include|imacros|U)/.test(word)) flags.doubtful.push('');
};

function flagCommands(flags: (scope: string) => Flags): Record<string, Command> {
  const library = (cmake: Interpreter): string => cmake.get('ZEPHYR_CURRENT_LIBRARY') ?? '';
  const adding =
    (add: Add, scopeOf: (cmake: Interpreter) => string): Command =>
    (args, cmake) =>
      args.forEach((word) => add(flags(scopeOf(cmake)), word, cmake));
  const nameLibrary: Command = ([name], cmake) => cmake.set('ZEPHYR_CURRENT_LIBRARY', name ?? `in ${folderOf(cmake)}`);
  const commands: Record<string, Command> = {
    zephyr_library: nameLibrary,
    zephyr_library_named: nameLibrary,
    zephyr_library_amend: (_, cmake) => nameLibrary([], cmake),
    zephyr_system_include_directories: adding(addFolder, () => EVERY_TARGET),
    include_directories: adding(addFolder, folderOf),
    add_definitions: adding(addOption, folderOf),
    add_compile_definitions: adding(addDefine, folderOf),
    add_compile_options: adding(addOption, folderOf),
  };
  const kinds = { include_directories: addFolder, compile_definitions: addDefine, compile_options: addOption };
  for (const [kind, add] of Object.entries(kinds)) {
    commands[`zephyr_${kind}`] = adding(add, () => EVERY_TARGET);
    commands[`zephyr_library_${kind}`] = adding(add, library);
    commands[`target_${kind}`] = ([target = '', ...args], cmake) => {
      let isShared = false;
      for (const word of args) {
        if (/^(PRIVATE|PUBLIC|INTERFACE|SYSTEM|BEFORE|AFTER)$/.test(word)) isShared = /^(PUBLIC|INTERFACE)$/.test(word);
        else add(flags(target), word, cmake);
        // Who links with a library is not followed, so what it hands on may reach any file.
        if (!isShared || target === EVERY_TARGET || /^[A-Z]+$/.test(word)) continue;
        const handed: Flags = { includePaths: flags(EVERY_TARGET).includePaths, defines: [], doubtful: [] };
        add(handed, word, cmake);
        flags(EVERY_TARGET).doubtful.push(
          ...[...handed.defines, ...handed.doubtful].map((each) => each.replace(/=.*/s, '')),
        );
      }
    };
  }
  return commands;
}
