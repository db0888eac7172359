/** Ends a long request when it is cancelled or overtaken by an edit, and starts it again after a change on disk. */
import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver';
import { C_FILE, HEADER } from '../c/units';
import { Pace } from '../text/pace';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import type { Session } from './session';

/** A file that was saved just before a request may be noticed only in the middle of it. */
const MOST_RESTARTS = 2;

type Reason = 'cancelled' | 'edited' | 'disk';

/** It says why long work was given up. */
export class Interruption extends Error {
  constructor(readonly reason: Reason) {
    super(reason);
  }
}

const FAILURES: Record<Reason, [code: number, message: string]> = {
  cancelled: [LSPErrorCodes.RequestCancelled, 'The request was cancelled.'],
  edited: [LSPErrorCodes.ContentModified, 'A file was edited meanwhile.'],
  disk: [LSPErrorCodes.ContentModified, 'Files kept changing on disk.'],
};

/** Runs long work until it is done, is cancelled, or an edit makes it stale. A change on disk starts it again. */
export async function whileWanted<Result>(
  files: FileHost,
  file: string | undefined,
  token: CancellationToken,
  work: (pace: Pace) => Promise<Result>,
): Promise<Result | Interruption> {
  const isEdited = watchEdits(files, file);
  for (let restarts = 0; ; restarts++) {
    const { generation } = files;
    const ensureWanted = (): void => {
      if (token.isCancellationRequested) throw new Interruption('cancelled');
      if (isEdited()) throw new Interruption('edited');
      if (files.generation !== generation) throw new Interruption('disk');
    };
    try {
      ensureWanted();
      return await work(new Pace(ensureWanted));
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      if (error.reason !== 'disk' || restarts === MOST_RESTARTS) return error;
    }
  }
}

/** It is like `withFile`. An interruption fails the request with the protocol's code for it, which editors do not show. */
export async function withFileWhileWanted<Result>(
  session: Session,
  document: { uri: string },
  token: CancellationToken,
  handle: (file: string, pace: Pace) => Promise<Result>,
): Promise<Result | null> {
  return unlessInterrupted(
    await session.withFile(document, (file) => whileWanted(session.files, file, token, (pace) => handle(file, pace))),
  );
}

export function unlessInterrupted<Result>(result: Result | Interruption): Result {
  if (result instanceof Interruption) throw new ResponseError(...FAILURES[result.reason]);
  return result;
}

/** No build reads a C source file, so only an edit to the one that was asked about counts. */
function watchEdits(files: FileHost, asked: string | undefined): () => boolean {
  const texts = new Map<string, string | undefined>();
  const counts = (file: string): boolean => file === asked || !C_FILE.test(file) || HEADER.test(file);
  const hasChanged = (file: string): boolean => {
    const text = files.read(file)?.text;
    return memo(texts, file, () => text) !== text;
  };
  // A file that is closed goes back to its text on disk.
  return () => [...texts.keys(), ...files.openPaths.filter(counts)].some(hasChanged);
}
