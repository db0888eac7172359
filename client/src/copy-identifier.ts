/** Copies the C identifier of a node or a property. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { activeEditorAmong, DEVICETREE_FILES } from './file-names';
import { inform } from './notify';
import { withoutIcons } from './plain-text';
import { request } from './request';

/** A code action gives the identifier. The editor's menu gives its file, and the palette nothing. */
export async function copyIdentifier(client: LanguageClient, given: unknown): Promise<void> {
  const identifier = typeof given === 'string' ? given : await identifierAtCursor(client);
  if (identifier === undefined) return;
  await vscode.env.clipboard.writeText(identifier);
  vscode.window.setStatusBarMessage(`Copied ${withoutIcons(identifier)}`, 5000);
}

async function identifierAtCursor(client: LanguageClient): Promise<string | undefined> {
  const editor = activeEditorAmong(DEVICETREE_FILES);
  const found =
    editor &&
    (await request(client, 'dtk/identifiers', {
      uri: editor.document.uri.toString(),
      position: client.code2ProtocolConverter.asPosition(editor.selection.active),
    }));
  if (found && found.length > 1) return vscode.window.showQuickPick(found, { title: 'Copy C Identifier' });
  if (!found?.length) inform('Put the cursor on a devicetree node or property first.');
  return found?.[0];
}
