/** Applies every preferred fix, writes the files, and says what was done. */
import type { Diagnostic } from '../rules/diagnose';
import { fixAll } from '../rules/fix-all';
import type { Fix } from '../text/edit';
import { reasonOf } from '../text/phrases';
import { displayPath, UsageError, type Shell } from './command';

export function fixAndSave(diagnose: () => Diagnostic[], shell: Shell): void {
  const preferred = (): Fix[] => diagnose().flatMap((each) => each.fixes().find((fix) => fix.isPreferred) ?? []);
  // Names come first, since they decide which files the other fixes are for.
  renameAll(preferred(), shell);
  for (const [file, titles] of fixAll(shell.files, diagnose))
    change(file, 'written', titles, shell, () => shell.files.save(file));
  // Last, since the other fixes may have brought more files into the build.
  for (const [file, title] of new Map(preferred().map(({ resave, title }) => [resave, title])))
    if (file !== undefined) change(file, 'written', [title], shell, () => shell.files.saveAsUtf8(file));
}

function renameAll(fixes: readonly Fix[], shell: Shell): void {
  for (const { title, rename } of fixes) {
    // Which of two files is to have a name is for their author to say.
    if (!rename || fixes.some((other) => other.rename?.to === rename.to && other.rename.from !== rename.from)) continue;
    if (shell.files.isFile(rename.from))
      change(rename.from, 'renamed', [title], shell, () => shell.files.rename(rename.from, rename.to));
  }
}

function change(file: string, verb: string, titles: readonly string[], shell: Shell, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw new UsageError(`${file} could not be ${verb}, and is as it was: ${reasonOf(error)}`);
  }
  for (const title of titles) shell.note(`Fixed ${displayPath(shell, file)}: ${title}`);
}
