/** Follows `CMakeLists.txt` files to their ends, to see which source files they compile. */
import path from 'node:path';
import { isTrue } from '../../cmake/condition';
import type { Command, Interpreter } from '../../cmake/interpreter';
import { isKnown } from '../../cmake/unknown';
import { slashed } from '../../text/paths';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { configure } from './configure';
import { variablesFrom, type OptionValue } from './options';
import { Script } from './script';

/** Returns the files that are sure to be compiled, of the application and of the modules that pass `isOwn`. */
export function compiledFiles(
  project: Project,
  definitions: Definitions,
  valueOf: OptionValue,
  isOwn: (folder: string) => boolean = () => false,
): Set<string> {
  const found = new Set<string>();
  const commands = withConditionalForms(sourceCommands((file, cmake) => file && !cmake.doubt && found.add(file)));
  const afterZephyr = (script: Script): void => {
    for (const { folder, cmakeFolder } of project.modules) {
      if (cmakeFolder === true || !isOwn(folder)) continue;
      script.cmake.set('ZEPHYR_CURRENT_MODULE_DIR', slashed(folder));
      script.addSubdirectory(cmakeFolder);
    }
  };
  configure(project, definitions, { commands, variable: variablesFrom(valueOf), afterZephyr });
  return found;
}

/** Returns the files that one folder's `CMakeLists.txt` may compile with an option, and never without it. */
export function filesAddedFor(project: Project, folder: string, option: string): string[] {
  const possibleWith = (value: string | undefined): Set<string> => {
    const found = new Set<string>();
    const commands = withConditionalForms({
      ...sourceCommands((file) => file && found.add(file)),
      add_subdirectory: () => undefined,
    });
    const variable = variablesFrom((name) => (name === option ? value : null));
    new Script(project, {}, commands, variable).addSubdirectory(folder);
    return found;
  };
  const without = possibleWith(undefined);
  return [...possibleWith('y')].filter((file) => !without.has(file));
}

/** Returns the commands that add sources to a target. The file is undefined where its name is not known. */
export function sourceCommands(
  onFile: (file: string | undefined, cmake: Interpreter, target: string) => unknown,
): Record<string, Command> {
  const addSources = (target: string | undefined, args: readonly string[], cmake: Interpreter): void => {
    const folder = cmake.get('CMAKE_CURRENT_SOURCE_DIR') ?? '';
    for (const file of args) onFile(isKnown(file) ? path.resolve(folder, file) : undefined, cmake, target ?? '');
  };
  return {
    target_sources: ([target, ...args], cmake) => addSources(target, args, cmake),
    zephyr_sources: (args, cmake) => addSources('zephyr', args, cmake),
    zephyr_library_sources: (args, cmake) => addSources(cmake.get('ZEPHYR_CURRENT_LIBRARY'), args, cmake),
  };
}

/** Adds the forms that take an option first. While one of those runs, `options` holds its option. */
export function withConditionalForms(plain: Record<string, Command>, options: string[] = []): Record<string, Command> {
  const conditional =
    (command: string, whenSet: boolean): Command =>
    ([option = '', ...args], cmake) => {
      const value = cmake.get(option) ?? '';
      options.push(option);
      try {
        cmake.runner.unless(isKnown(value) ? isTrue(value) !== whenSet : value, () => cmake.call(command, args));
      } finally {
        options.pop();
      }
    };
  const commands = { ...plain };
  for (const name of [...Object.keys(plain), 'add_subdirectory']) {
    commands[`${name}_ifdef`] = conditional(name, true);
    commands[`${name}_ifndef`] = conditional(name, false);
  }
  return commands;
}
