import type { Diagnostic } from '../rules/diagnose';
import { fixAll } from '../rules/fix-all';
import { displayPath, UsageError, type Shell } from './command';

/** Applies every preferred fix, writes the files, and says what was done. */
export function fixAndSave(diagnose: () => Diagnostic[], shell: Shell): void {
  // Names come first, since they decide which files the other fixes are for.
  renameAll(diagnose, shell);
  for (const [file, titles] of fixAll(shell.files, diagnose)) save(file, titles, shell);
}

function renameAll(diagnose: () => Diagnostic[], shell: Shell): void {
  const fixes = diagnose().flatMap((each) => each.fixes().find((fix) => fix.isPreferred) ?? []);
  for (const { title, rename } of fixes) {
    // Which of two files is to have a name is for their author to say.
    if (!rename || fixes.some((other) => other.rename?.to === rename.to && other.rename.from !== rename.from)) continue;
    if (!shell.files.isFile(rename.from)) continue;
    try {
      shell.files.rename(rename.from, rename.to);
    } catch (error) {
      throw new UsageError(`${rename.from} could not be renamed, and is as it was: ${reasonOf(error)}`);
    }
    shell.note(`Fixed ${displayPath(shell, rename.from)}: ${title}`);
  }
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function save(file: string, titles: readonly string[], shell: Shell): void {
  try {
    shell.files.save(file);
  } catch (error) {
    throw new UsageError(`${file} could not be written, and is as it was: ${reasonOf(error)}`);
  }
  for (const title of titles) shell.note(`Fixed ${displayPath(shell, file)}: ${title}`);
}
