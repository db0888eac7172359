/** Checks a firmware's folder that has no build to be checked in, file by file. */
import type { Builds } from '../../build/builds';
import { kindOf } from '../../project/file-kind';
import type { Firmware } from '../../project/sdks/firmware';
import { diagnose, type DiagnoseOptions, type Diagnostic } from '../../rules/diagnose';
import type { FileHost } from '../../text/file-host';

export function checkEachFile(
  builds: Builds,
  files: FileHost,
  { ownFolders, facts }: Firmware,
  options: DiagnoseOptions,
): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const file of ownFolders.flatMap((folder) => files.walk(folder, /./))) {
    if (kindOf(file) === undefined || kindOf(file) === 'kconfig' || !builds.projects.claims(file)) continue;
    const choice = builds.forFile(file, {});
    choice.build.kconfig.read();
    for (const diagnostic of diagnose(choice, options)) {
      const { span, code, message } = diagnostic;
      const key = message === facts.absence ? message : `${span.source.path} ${span.start} ${code}`;
      if (!found.has(key)) found.set(key, diagnostic);
    }
    choice.build.kconfig.forget();
  }
  return [...found.values()];
}
