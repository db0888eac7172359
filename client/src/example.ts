/** Opens the example application that comes with the extension. */
import fs from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';

/** Opens a copy, since the extension's own folder is replaced by each update. What the user changed in it stays. */
export async function openExample({ extensionPath, globalStorageUri }: vscode.ExtensionContext): Promise<void> {
  const copy = path.join(globalStorageUri.fsPath, 'example');
  await fs.cp(path.join(extensionPath, 'examples'), copy, { recursive: true, force: false });
  const overlay = vscode.Uri.file(path.join(copy, 'app', 'boards', 'demo_board.overlay'));
  // The walkthrough, which is no text editor, should stay in sight.
  const isFromPage = vscode.window.tabGroups.activeTabGroup.activeTab && !vscode.window.activeTextEditor;
  const viewColumn = isFromPage ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(overlay, { viewColumn, preview: false });
}
