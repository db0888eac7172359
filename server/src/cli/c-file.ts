import { Builds } from '../build/builds';
import { C_FILE, HEADER } from '../c/units';
import { displayPath, UsageError, type Shell } from './command';

/** A C file is no input of a build, so it is checked in its application's. Nothing for a path of any other kind. */
export function applicationOfCFile(file: string, shell: Shell): string | undefined {
  const { files, environment, installation } = shell;
  if (!C_FILE.test(file) || !files.isFile(file)) return undefined;
  const name = displayPath(shell, file);
  if (HEADER.test(file)) throw new UsageError(`${name} is a header. Give a file that includes it.`);
  const { application } = new Builds(files, environment, installation.bindings).projects.ofFile(file);
  if (application === undefined)
    throw new UsageError(`${name} is in no application, so it has no build to be checked in.`);
  return application;
}
