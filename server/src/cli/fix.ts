import type { Diagnostic } from '../rules/diagnose';
import { fixAll } from '../rules/fix-all';
import { displayPath, UsageError, type Shell } from './command';

/** Applies every preferred fix, writes the files, and says what was done. */
export function fixAndSave(diagnose: () => Diagnostic[], shell: Shell): void {
  for (const [file, titles] of fixAll(shell.files, diagnose)) save(file, titles, shell);
}

function save(file: string, titles: readonly string[], shell: Shell): void {
  try {
    shell.files.save(file);
  } catch (error) {
    throw new UsageError(
      `${file} could not be written, and is as it was: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
  for (const title of titles) shell.note(`Fixed ${displayPath(shell, file)}: ${title}`);
}
