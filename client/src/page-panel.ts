import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Place } from './page-messages';

/** Opens one of the pages in `client/webview` beside the editor. It may load its own script and style, nothing else. */
export function openPage(
  extension: vscode.Uri,
  page: 'configuration' | 'story',
  title: string,
  preserveFocus: boolean,
): vscode.WebviewPanel {
  const folder = vscode.Uri.joinPath(extension, 'dist', 'webview');
  const panel = vscode.window.createWebviewPanel(
    `dtk.${page}`,
    title,
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus },
    { enableScripts: true, enableForms: false, retainContextWhenHidden: true, localResourceRoots: [folder] },
  );
  const { webview } = panel;
  const address = (suffix: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, `${page}-page.${suffix}`)).toString();
  const nonce = randomUUID();
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address('css')}">
</head>
<body><script nonce="${nonce}" src="${address('js')}"></script></body>
</html>`;
  return panel;
}

/** Shows a file where it does not cover the panel: in the editor that already has it, if there is one. */
export function showBeside(
  panel: vscode.WebviewPanel,
  file: vscode.Uri,
  options: vscode.TextDocumentShowOptions = {},
): Thenable<vscode.TextEditor> {
  const showing = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === file.toString());
  const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== panel.viewColumn);
  const viewColumn = showing?.viewColumn ?? other?.viewColumn ?? vscode.ViewColumn.Beside;
  return vscode.window.showTextDocument(file, { viewColumn, ...options });
}

export async function showPlace(panel: vscode.WebviewPanel, { uri, range: { start, end } }: Place): Promise<void> {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  await showBeside(panel, vscode.Uri.parse(uri), { selection });
}
