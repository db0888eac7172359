import type { Range, ServerCapabilities, TextEdit } from 'vscode-languageserver';
import { formatDevicetree } from '../features/format/format';
import { kindOf } from '../project/file-kind';
import { lineOf } from '../text/source';
import type { Session } from './session';
import { toRange } from './translate';

export const FORMATTING_CAPABILITIES: ServerCapabilities = {
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
};

/** The style fixes tabs and their width, so the client's options are not read. */
export function answerFormatting(session: Session): void {
  const { connection, files } = session;
  const format = (file: string, range?: Range): TextEdit[] | null => {
    const source = kindOf(file) === 'devicetree' ? files.read(file) : undefined;
    if (!source) return null;
    const result = formatDevicetree(
      source,
      range && source.span(source.offsetAt(range.start), source.offsetAt(range.end)),
    );
    if ('edits' in result) return result.edits.map(({ span, text }) => ({ range: toRange(span), newText: text }));
    // Half-typed text is formatted on every save, so this is no reason for a pop-up.
    connection.console.info(`${file}:${lineOf(result.span)}: not formatted: ${result.refusal}`);
    return null;
  };
  connection.onDocumentFormatting(({ textDocument }) => session.withFile(textDocument, (file) => format(file)));
  connection.onDocumentRangeFormatting(({ textDocument, range }) =>
    session.withFile(textDocument, (file) => format(file, range)),
  );
}
