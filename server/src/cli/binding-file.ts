/** `dtk check` on a Zephyr binding, or on the examples of a kernel's. */
import { BindingFiles } from '../features/binding-file/binding-files';
import { isBindingFile } from '../state/binding-surroundings';
import { OpenFiles } from '../state/open-files';
import type { BuildOptions } from '../project/plan';
import type { DiagnoseOptions, Diagnostic } from '../rules/diagnose';
import type { Shell } from './command';

/** Returns undefined for a file of any other kind. */
export function checkerOfBinding(
  file: string,
  picked: BuildOptions,
  options: DiagnoseOptions,
  shell: Shell,
): (() => Diagnostic[]) | undefined {
  const { files, environment, installation } = shell;
  const openFiles = new OpenFiles(files, { environment, selections: {} }, installation.bindings);
  const bindings = new BindingFiles(files, openFiles);
  if (!files.isFile(file) || !isBindingFile(files, file)) return undefined;
  return () => bindings.diagnose(files.readOrEmpty(file), options, picked);
}
