// Lets a command go on with a guess at its board, while the second thread reads the files that confirm it.
import type { FileHost } from '../text/file-host';

/** Does the work with guesses, and again without them if one was wrong. So the work must print and write nothing. */
export function withGuesses<Result>(files: FileHost, work: () => Result): Result {
  files.guesses.areAllowed = true;
  try {
    const result = work();
    if (files.confirmGuesses()) return result;
  } catch (error) {
    // A refusal may rest on a guess too.
    if (files.guesses.areAllowed && files.confirmGuesses()) throw error;
  }
  return work();
}
