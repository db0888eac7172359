/** Follows `CMakeLists.txt` files to their ends, to see which source files they compile. */
import path from 'node:path';
import { isTrue } from '../../cmake/condition';
import type { Command, Interpreter } from '../../cmake/interpreter';
import { isKnown } from '../../cmake/unknown';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { configure } from './configure';
import { variablesFrom, type OptionValue } from './options';
import { Script } from './script';

/** Returns the application's files that are sure to be compiled. */
export function compiledFiles(project: Project, definitions: Definitions, valueOf: OptionValue): Set<string> {
  const found = new Set<string>();
  const commands = sourceCommands((file, cmake) => cmake.doubt ?? found.add(file));
  configure(project, definitions, { commands, variable: variablesFrom(valueOf) });
  return found;
}

/** Returns the files that one folder's `CMakeLists.txt` may compile with an option, and never without it. */
export function filesAddedFor(project: Project, folder: string, option: string): string[] {
  const possibleWith = (value: string | undefined): Set<string> => {
    const found = new Set<string>();
    const commands = { ...sourceCommands((file) => found.add(file)), add_subdirectory: () => undefined };
    const variable = variablesFrom((name) => (name === option ? value : null));
    new Script(project, {}, commands, variable).addSubdirectory(folder);
    return found;
  };
  const without = possibleWith(undefined);
  return [...possibleWith('y')].filter((file) => !without.has(file));
}

/** Returns the commands that add sources, and their forms that take an option first. */
function sourceCommands(onFile: (file: string, cmake: Interpreter) => unknown): Record<string, Command> {
  const addSources: Command = (args, cmake) => {
    const folder = cmake.get('CMAKE_CURRENT_SOURCE_DIR') ?? '';
    for (const file of args.filter(isKnown)) onFile(path.resolve(folder, file), cmake);
  };
  const conditional =
    (command: string, whenSet: boolean): Command =>
    ([option = '', ...args], cmake) => {
      const value = cmake.get(option) ?? '';
      cmake.runner.unless(isKnown(value) ? isTrue(value) !== whenSet : value, () => cmake.call(command, args));
    };
  const commands: Record<string, Command> = {};
  for (const name of ['target_sources', 'zephyr_sources', 'zephyr_library_sources']) commands[name] = addSources;
  for (const name of [...Object.keys(commands), 'add_subdirectory']) {
    commands[`${name}_ifdef`] = conditional(name, true);
    commands[`${name}_ifndef`] = conditional(name, false);
  }
  return commands;
}
