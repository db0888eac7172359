import { BindingFiles } from '../features/binding-file/binding-files';
import { diagnoseExamples } from '../features/binding-file/examples';
import { companionEncodingReport } from '../features/companion-encoding';
import { asConfigured } from '../features/companions';
import { isBindingFile, isSchemaFile } from '../state/binding-surroundings';
import { OpenFiles } from '../state/open-files';
import type { BuildOptions } from '../project/plan';
import type { Diagnostic } from '../rules/diagnose';
import type { Shell } from './command';

/** Checks a Zephyr binding, or the examples of a kernel's. Nothing for a file that is neither. */
export function checkerOfBinding(file: string, options: BuildOptions, shell: Shell): (() => Diagnostic[]) | undefined {
  const { files, environment, installation } = shell;
  const openFiles = new OpenFiles(files, { environment, selections: {} }, installation.bindings);
  const bindings = new BindingFiles(files, openFiles);
  if (!files.isFile(file) || !isBindingFile(files, file)) return undefined;
  return () => {
    const source = openFiles.sourceOf(file);
    const found = isSchemaFile(file)
      ? diagnoseExamples(source, files, openFiles.builds, options)
      : bindings.diagnose(source);
    return asConfigured([...companionEncodingReport(files, file), ...found], undefined);
  };
}
