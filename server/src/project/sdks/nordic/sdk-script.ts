/** Finds the nRF Connect SDK in a build, and runs its CMake files by themselves. */
import path from 'node:path';
import type { Command, Host } from '../../../cmake/interpreter';
import { slashed } from '../../../text/paths';
import type { Configured } from '../../configure/configure';
import { Script } from '../../configure/script';
import type { Definitions } from '../../plan';
import type { Project } from '../../project';

/** Returns the folder of the module `nrf`, or undefined when the build does not have the SDK. */
export function sdkFolder({ modules }: Project): string | undefined {
  return modules.find(({ identifier }) => identifier === 'NRF')?.folder;
}

export function sdkFile(project: Project, ...names: string[]): string | undefined {
  const folder = sdkFolder(project);
  const file = folder && path.join(folder, ...names);
  return file && project.files.isFile(file) ? file : undefined;
}

/** Returns a script that goes on where a build's configure step has stopped, with the SDK's functions defined. */
export function scriptAfter(
  configured: Configured,
  definitions: Definitions,
  commands: Readonly<Record<string, Command>>,
  variable?: Host['variable'],
): Script {
  const { project } = configured;
  const script = new Script(
    project,
    definitions,
    { parse_board_components: splitBoard, ...commands },
    (name, cmake) => variable?.(name, cmake) ?? configured.variable(name),
  );
  // The cache has BOARD as it was typed, and later scripts see it in parts.
  const { target, fileSuffix, configFolder } = configured;
  script.cmake.set('BOARD', target?.board.name);
  script.cmake.set('APPLICATION_CONFIG_DIR', configFolder && slashed(configFolder));
  script.cmake.set('FILE_SUFFIX', fileSuffix);
  script.cmake.set('CONF_FILE_BUILD_TYPE', buildTypeOf(configured));
  const functions = sdkFile(project, 'cmake', 'extensions.cmake');
  if (functions) script.include(functions);
  return script;
}

/** Zephyr defines this function in its board step, which is built in. */
const splitBoard: Command = ([variable = '', ...results], cmake) => {
  const [, ...pieces] = /^([^@/]*)(?:@([^/]*))?(.*)$/s.exec(cmake.get(variable) ?? '') ?? [];
  results.forEach((name, index) => cmake.set(name, pieces[index] || undefined));
};

/** Returns what `CONF_FILE=prj_<type>.conf` names. */
function buildTypeOf(configured: Configured): string | undefined {
  const { project } = configured;
  if (project.releaseHas('noBuildTypes')) return undefined;
  if (!project.releaseHas('fileSuffixes') && configured.fileSuffix) return configured.fileSuffix;
  const listed = configured.searchesFor.includes('.conf') ? undefined : configured.variable('CONF_FILE');
  return configured.variable('CONF_FILE_BUILD_TYPE') ?? /^(?:[^;]*\/)?prj_([^/;]*)\.conf$/.exec(listed ?? '')?.[1];
}
