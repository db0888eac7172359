import os from 'node:os';
import path from 'node:path';
import type { FileHost } from '../../text/file-host';

/** The `schemas` folder of the dt-schema that Python would use. It only looks at folders, and runs nothing. */
export function installedCoreSchemas(files: FileHost): string | undefined {
  const [env, home] = [process.env, os.homedir()];
  const within = (folder: string, name: RegExp): string[] =>
    files
      .list(folder)
      .filter((entry) => name.test(entry.name))
      .map((entry) => path.join(folder, entry.name))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  const commands = (env.PATH ?? '')
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, 'dt-validate'))
    .filter((command) => files.isFile(command));
  const pipxHomes = [env.PIPX_HOME, path.join(home, '.local/share/pipx'), path.join(home, '.local/pipx')];
  const prefixes = [
    env.VIRTUAL_ENV,
    ...commands.map((command) => path.dirname(path.dirname(files.realPath(command)))),
    ...pipxHomes.map((folder) => folder && path.join(folder, 'venvs/dtschema')),
    env.PYTHONUSERBASE ?? path.join(home, '.local'),
    ...within(path.join(home, 'Library/Python'), /^3/),
    '/usr/local',
    '/opt/homebrew',
    '/usr',
  ];
  return prefixes
    .flatMap((prefix) => (prefix ? [path.join(prefix, 'Lib'), ...within(path.join(prefix, 'lib'), /^python/)] : []))
    .flatMap((library) =>
      ['site-packages', 'dist-packages'].map((each) => path.join(library, each, 'dtschema/schemas')),
    )
    .find((folder) => files.isFile(path.join(folder, 'types.yaml')));
}
