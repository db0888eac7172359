import * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../rules/diagnose';
import type { Fix } from '../text/edit';
import { reasonOf } from '../text/phrases';
import type { Session } from './session';
import type { Uris } from './uris';

/** The protocol cannot change an encoding. The server rewrites the saved file, which the editor then loads again. */
export const SAVE_AS_UTF8 = 'dtk.saveAsUtf8';

export function resaveCommand({ title, resave }: Fix, uris: Uris): lsp.Command | undefined {
  return resave === undefined ? undefined : { title, command: SAVE_AS_UTF8, arguments: [uris.uriOf(resave)] };
}

/** Touches only a file for which this is on offer. What is not yet saved stays in the editor. */
export async function saveAsUtf8(session: Session, uri: string): Promise<void> {
  const { service, files } = session;
  const ifOffered = (file: string, found: readonly Diagnostic[]): string | undefined =>
    found.some((each) => each.span.source.path === file && each.fixes().some(({ resave }) => resave === file))
      ? file
      : undefined;
  const file = await session.withFile(
    { uri },
    async (each) => ifOffered(each, await service.fixable(each, 0, Infinity)),
    (each) => ifOffered(each, service.companions.diagnose(each)),
  );
  if (!file) return;
  try {
    files.saveAsUtf8(file);
  } catch (error) {
    const message = `${file} could not be written, and is as it was: ${reasonOf(error)}`;
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, message);
  }
  session.turnTo(file);
}
