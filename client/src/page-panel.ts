/** Opens the extension's pages in panels, and shows files beside them. */
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Place } from './page-messages';

type Page = 'configuration' | 'story' | 'topology';

/** Opens one of the pages in `client/webview` beside the editor. */
export function openPage(
  extension: vscode.Uri,
  page: Page,
  title: string,
  preserveFocus: boolean,
): vscode.WebviewPanel {
  const column = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
  const panel = vscode.window.createWebviewPanel(`dtk.${page}`, title, column, { retainContextWhenHidden: true });
  loadPage(panel, extension, page);
  return panel;
}

/** The page may load its own script and style, and nothing else. */
export function loadPage({ webview }: vscode.WebviewPanel, extension: vscode.Uri, page: Page): void {
  const folder = vscode.Uri.joinPath(extension, 'dist', 'webview');
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const nonce = randomUUID();
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address(`${page}-page.css`)}">
</head>
<body><script nonce="${nonce}" src="${address(`${page}-page.js`)}"></script></body>
</html>`;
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
