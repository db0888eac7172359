/** Follows the CMake files of one of Zephyr's top folders, such as `subsys`, to see what they may compile. */
import path from 'node:path';
import { builtIn } from '../../cmake/commands/all';
import { isWithin } from '../../text/paths';
import type { Project } from '../project';
import { sourceCommands, withConditionalForms } from './compiled-files';
import { variablesFrom, type OptionValue } from './options';
import { Script } from './script';

/** Only the folders that lead to `within`, or lie in it, are entered. Returns undefined when a script stops. */
export function possibleFiles(
  project: Project,
  { top, within }: { top: string; within: string },
  valueOf: OptionValue,
): Set<string> | undefined {
  const found = new Set<string>();
  const commands = withConditionalForms({
    ...sourceCommands((file) => file && found.add(file)),
    add_library: (args, cmake) => cmake.call('target_sources', args),
    add_subdirectory: (args, cmake) => {
      const folder = path.resolve(cmake.get('CMAKE_CURRENT_SOURCE_DIR') ?? '', args[0] ?? '');
      if (isWithin(within, folder) || isWithin(folder, within)) builtIn('add_subdirectory')?.(args, cmake);
    },
  });
  const script = new Script(project, {}, commands, variablesFrom(valueOf));
  script.cmake.set('ZEPHYR_BASE', project.workspace.zephyr?.base);
  // Zephyr's functions often take an option by its name, and none of them sets it.
  script.cmake.isConstant = (name) => name.startsWith('CONFIG_');
  script.addSubdirectory(top);
  return script.cmake.problem ? undefined : found;
}
