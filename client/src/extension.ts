import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { DID_CHANGE_BUILDS, SELECT } from '../../server/src/lsp/extensions';
import { BINDING_SCHEME, bindingPageProvider, showBindingPage } from './binding-page';
import { pickBuild } from './build-picker';
import { SelectionStore } from './selection-store';
import { createClient } from './server';
import { BuildStatusBar } from './status-bar';

let running: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const store = new SelectionStore(context.workspaceState);
  const client = (running = createClient(context, store));
  const statusBar = new BuildStatusBar(client, store);
  context.subscriptions.push(
    statusBar,
    client.onNotification(DID_CHANGE_BUILDS, () => statusBar.refresh()),
    vscode.window.onDidChangeActiveTextEditor(() => statusBar.refresh()),
    store.onDidChange(async () => {
      await client.sendNotification(SELECT, { selections: store.all });
      await statusBar.refresh();
    }),
    vscode.workspace.registerTextDocumentContentProvider(BINDING_SCHEME, bindingPageProvider(client)),
    vscode.commands.registerCommand('dtk.selectBuild', () => pickBuild(client, store)),
    vscode.commands.registerCommand('dtk.selectBoard', () => pickBuild(client, store, 'board')),
    vscode.commands.registerCommand('dtk.showBuildFiles', () => pickBuild(client, store, 'files')),
    vscode.commands.registerCommand('dtk.showBinding', () => showBindingPage(client)),
    vscode.commands.registerCommand('dtk.restartServer', () => client.restart()),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
