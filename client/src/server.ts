import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { InitializationOptions, Requests } from '../../server/src/lsp/extensions';
import { companionFeature } from './companions';
import { OWN_FILES, WATCHED_FILES } from './file-names';
import type { SelectionStore } from './selection-store';

export function createClient(context: vscode.ExtensionContext, store: SelectionStore): LanguageClient {
  const watcher = vscode.workspace.createFileSystemWatcher(WATCHED_FILES);
  context.subscriptions.push(watcher);
  const initializationOptions = (): InitializationOptions => ({
    selections: store.all,
    settings: vscode.workspace.getConfiguration().get('dtk'),
    suggestCommand: 'editor.action.triggerSuggest',
    showsBuilds: true,
    copyCommand: 'dtk.copyIdentifier',
    dimsText: true,
  });
  const client = new LanguageClient(
    'dtk',
    'Devicetree & Kconfig',
    { module: context.asAbsolutePath('dist/dtk.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: OWN_FILES,
      initializationOptions,
      synchronize: { fileEvents: watcher, configurationSection: 'dtk' },
    },
  );
  client.registerFeature(companionFeature(client));
  return client;
}

export function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
): Promise<Requests[Method][1]> {
  return client.sendRequest(method, params);
}
