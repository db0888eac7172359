/** Turns fixes into the protocol's code actions, commands and workspace edits. */
import * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../rules/diagnose';
import type { Fix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import type { Client } from './client';
import { resaveCommand } from './resave';
import { toDiagnostic, toRange, withoutDeclined } from './translate';
import type { Uris } from './uris';

/** The server carries out this command by asking the client to show a place. */
export const SHOW_LOCATION = 'dtk.showLocation';

/** The server carries out this command by asking the client to apply an edit, and then to show any place given. */
export const APPLY_EDIT = 'dtk.applyEdit';

interface ActionScope {
  readonly files: FileHost;
  readonly uris: Uris;
  readonly client: Client;
}

export function codeActions(diagnostics: readonly Diagnostic[], scope: ActionScope): lsp.CodeAction[] {
  const actions = new Map<string, lsp.CodeAction>();
  for (const diagnostic of diagnostics) {
    for (const fix of diagnostic.fixes()) {
      const resave = resaveCommand(fix, scope.uris);
      const edit = resave ? undefined : toWorkspaceEdit(fix, scope);
      const action = {
        title: fix.title,
        kind: lsp.CodeActionKind.QuickFix,
        isPreferred: scope.client.takesPreferredActions ? fix.isPreferred : undefined,
        edit,
        command: resave ?? showingNewFile(fix, scope),
        diagnostics: [withoutDeclined(toDiagnostic(diagnostic, scope.uris), scope.client)],
      };
      if (edit ?? resave) actions.set(JSON.stringify(edit ?? resave), action);
    }
  }
  return [...actions.values()];
}

/** A client without action literals takes only commands. An action that it could not carry out gives none. */
export function toCommands({ title, edit, command }: lsp.CodeAction, client: Client): lsp.Command[] {
  if (!edit) return command ? [command] : [];
  // The only command that ever follows an edit is SHOW_LOCATION.
  const place: unknown[] = command?.arguments ?? [];
  return client.canApplyEdits ? [{ title, command: APPLY_EDIT, arguments: [edit, ...place] }] : [];
}

/** An editor creates a file without opening it, so the user would see nothing of what was written. */
function showingNewFile({ title, edits }: Fix, { files, uris, client }: ActionScope): lsp.Command | undefined {
  const span = client.canShowFiles ? edits.find((edit) => !files.isFile(edit.span.source.path))?.span : undefined;
  return (
    span && { title, command: SHOW_LOCATION, arguments: [{ uri: uris.uriOf(span.source.path), range: toRange(span) }] }
  );
}

export function toWorkspaceEdit(
  { edits, rename }: Fix,
  { files, uris, client }: ActionScope,
): lsp.WorkspaceEdit | undefined {
  if (rename) {
    const change = lsp.RenameFile.create(uris.uriOf(rename.from), uris.uriOf(rename.to), { overwrite: false });
    return client.canRenameFiles ? { documentChanges: [change] } : undefined;
  }
  const byFile = new Map<string, lsp.TextEdit[]>();
  for (const { span, text } of edits)
    memo(byFile, span.source.path, () => []).push({ range: toRange(span), newText: text });
  const created = [...byFile.keys()].filter((file) => !files.isFile(file));
  if (created.length === 0)
    return { changes: Object.fromEntries(Array.from(byFile, ([file, each]) => [uris.uriOf(file), each])) };
  if (!client.canCreateFiles) return undefined;
  return {
    documentChanges: [
      ...created.map((file) => lsp.CreateFile.create(uris.uriOf(file), { ignoreIfExists: true })),
      ...Array.from(byFile, ([file, each]) =>
        lsp.TextDocumentEdit.create({ uri: uris.uriOf(file), version: null }, each),
      ),
    ],
  };
}
