/** Checks a firmware's folder that has no build to be checked in, file by file. */
import type { Builds } from '../../build/builds';
import { kindOf } from '../../project/file-kind';
import type { Firmware } from '../../project/sdks/firmware';
import { diagnose, type DiagnoseOptions, type Diagnostic } from '../../rules/diagnose';
import type { FileHost } from '../../text/file-host';
import { detached } from '../../rules/detached';
import { merge, type Outcome } from './merge';

export function checkEachFile(
  builds: Builds,
  files: FileHost,
  { folder, ownFolders, facts }: Firmware,
  options: DiagnoseOptions,
): Diagnostic[] {
  const isChecked = (file: string): boolean => kindOf(file) !== 'kconfig' && builds.projects.claims(file);
  const plans = new Set<string>();
  const outcomes: Outcome[] = [];
  for (const file of ownFolders.flatMap((each) => files.walk(each, /./)).filter(isChecked)) {
    const choice = builds.forFile(file, {});
    const { build } = choice;
    if (plans.size === plans.add(JSON.stringify(build.plan)).size) continue;
    build.kconfig.read();
    const reads = [
      ...build.current().sources.map(({ path }) => path),
      ...build.plan.fragments.map((each) => each.file),
    ];
    outcomes.push({ name: file, diagnostics: diagnose(choice, options).map(detached), reads: new Set(reads) });
  }
  const merged = merge(outcomes, folder).map((each) => ({ ...each, boards: undefined }));
  const note = merged.find(({ message }) => message === facts.absence);
  return merged.filter((each) => each === note || each.message !== facts.absence);
}
