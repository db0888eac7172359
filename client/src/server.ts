import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { InitializationOptions, Requests } from '../../server/src/lsp/extensions';
import type { SelectionStore } from './selection-store';

/** By name as well as by language, since another extension may have claimed these files. */
const DEVICETREE_FILES = { scheme: 'file', pattern: '**/*.{dts,dtsi,overlay,dtso,keymap}' };

export function createClient(context: vscode.ExtensionContext, store: SelectionStore): LanguageClient {
  const watcher = vscode.workspace.createFileSystemWatcher('**/*.{dts,dtsi,overlay,h,yaml,yml,conf}');
  context.subscriptions.push(watcher);
  const initializationOptions = (): InitializationOptions => ({
    selections: store.all,
    settings: vscode.workspace.getConfiguration().get('dtk'),
    suggestCommand: 'editor.action.triggerSuggest',
    showsBuilds: true,
  });
  return new LanguageClient(
    'dtk',
    'Devicetree & Kconfig',
    { module: context.asAbsolutePath('dist/dtk.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: [DEVICETREE_FILES],
      initializationOptions,
      synchronize: { fileEvents: watcher, configurationSection: 'dtk' },
    },
  );
}

export function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
): Promise<Requests[Method][1]> {
  return client.sendRequest(method, params);
}

export function activeDevicetreeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && vscode.languages.match(DEVICETREE_FILES, editor.document) > 0 ? editor : undefined;
}

/** For commands, which can be run from anywhere. */
export function requireDevicetreeEditor(): vscode.TextEditor | undefined {
  const editor = activeDevicetreeEditor();
  if (!editor) void vscode.window.showInformationMessage('Open a devicetree file first.');
  return editor;
}
