import * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../rules/diagnose';
import type { Fix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { resaveCommand } from './resave';
import { toDiagnostic, toRange } from './translate';
import type { Uris } from './uris';

/** The server carries it out by asking the client to show the place. */
export const SHOW_LOCATION = 'dtk.showLocation';

export interface ActionScope {
  readonly files: FileHost;
  readonly uris: Uris;
  readonly canCreateFiles: boolean;
  readonly canRenameFiles: boolean;
  readonly canShowFiles: boolean;
}

export function codeActions(diagnostics: readonly Diagnostic[], scope: ActionScope): lsp.CodeAction[] {
  const actions = new Map<string, lsp.CodeAction>();
  for (const diagnostic of diagnostics) {
    for (const fix of diagnostic.fixes()) {
      const resave = resaveCommand(fix, scope.uris);
      const edit = resave ? undefined : toWorkspaceEdit(fix, scope);
      const { title, isPreferred } = fix;
      const action = {
        title,
        kind: lsp.CodeActionKind.QuickFix,
        isPreferred,
        edit,
        command: resave ?? showingNewFile(fix, scope),
        diagnostics: [toDiagnostic(diagnostic, scope.uris)],
      };
      if (edit ?? resave) actions.set(JSON.stringify(edit ?? resave), action);
    }
  }
  return [...actions.values()];
}

/** An editor creates a file without opening it, so the user would see nothing of what was written. */
function showingNewFile({ title, edits }: Fix, { files, uris, canShowFiles }: ActionScope): lsp.Command | undefined {
  const span = canShowFiles ? edits.find((edit) => !files.isFile(edit.span.source.path))?.span : undefined;
  return (
    span && { title, command: SHOW_LOCATION, arguments: [{ uri: uris.uriOf(span.source.path), range: toRange(span) }] }
  );
}

export function toWorkspaceEdit(
  { edits, rename }: Fix,
  { files, uris, canCreateFiles, canRenameFiles }: ActionScope,
): lsp.WorkspaceEdit | undefined {
  if (rename) {
    const change = lsp.RenameFile.create(uris.uriOf(rename.from), uris.uriOf(rename.to), { overwrite: false });
    return canRenameFiles ? { documentChanges: [change] } : undefined;
  }
  const byFile = new Map<string, lsp.TextEdit[]>();
  for (const { span, text } of edits)
    memo(byFile, span.source.path, () => []).push({ range: toRange(span), newText: text });
  const created = [...byFile.keys()].filter((file) => !files.isFile(file));
  if (created.length === 0)
    return { changes: Object.fromEntries(Array.from(byFile, ([file, each]) => [uris.uriOf(file), each])) };
  if (!canCreateFiles) return undefined;
  return {
    documentChanges: [
      ...created.map((file) => lsp.CreateFile.create(uris.uriOf(file), { ignoreIfExists: true })),
      ...Array.from(byFile, ([file, each]) =>
        lsp.TextDocumentEdit.create({ uri: uris.uriOf(file), version: null }, each),
      ),
    ],
  };
}
