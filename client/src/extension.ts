import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { DID_CHANGE_BUILDS, SELECT } from '../../server/src/lsp/extensions';
import { AllBoardsCheck } from './all-boards';
import { BINDING_SCHEME, bindingPageProvider, showBindingPage } from './binding-page';
import { pickBuild } from './build-picker';
import { ConfigurationView } from './configuration-view';
import { copyIdentifier } from './copy-identifier';
import { CurrentFile } from './current-file';
import { Dimming } from './dimming';
import { explain, ordinalLinks } from './explain';
import { LanguageAssigner } from './language-assigner';
import { SelectionStore } from './selection-store';
import { createClient } from './server';
import { BuildStatusBar } from './status-bar';
import { StoryPanel } from './story-panel';
import { TopologyPreview } from './topology-preview';
import { TreeDocuments } from './tree-documents';

let running: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const store = new SelectionStore(context.workspaceState);
  const client = (running = createClient(context, store));
  const statusBar = new BuildStatusBar(client, store);
  const currentFile = new CurrentFile(client);
  const languages = new LanguageAssigner(client);
  const stories = new StoryPanel(client, context.extensionUri);
  const topology = new TopologyPreview(client, store, currentFile, context.extensionUri);
  const dimming = new Dimming(client);
  const trees = new TreeDocuments(client, currentFile);
  const allBoards = new AllBoardsCheck(client, currentFile);
  let view: ConfigurationView | undefined;

  /** The button in an editor's title passes that editor's file. */
  const configure = async (file: unknown): Promise<void> => {
    const uri = file instanceof vscode.Uri && file.scheme === 'file' ? file.toString() : await currentFile.find();
    if (uri === undefined) return;
    if (view?.isOpen) view.showBuildOf(uri);
    else view = new ConfigurationView(client, store, context.extensionUri, uri);
  };

  context.subscriptions.push(
    statusBar,
    stories,
    topology,
    dimming,
    trees,
    allBoards,
    { dispose: () => view?.dispose() },
    client.onNotification(DID_CHANGE_BUILDS, () => {
      view?.refresh();
      topology.refresh();
      dimming.refresh();
      trees.refresh();
      return statusBar.refresh();
    }),
    vscode.window.onDidChangeActiveTextEditor(async (editor) => {
      currentFile.note(editor);
      await Promise.all([statusBar.refresh(), editor && languages.consider(editor.document)]);
    }),
    vscode.workspace.onDidOpenTextDocument((document) => languages.consider(document)),
    store.onDidChange(async () => {
      await client.sendNotification(SELECT, { selections: store.all });
      view?.refresh();
      topology.refresh();
      await statusBar.refresh();
    }),
    vscode.workspace.registerTextDocumentContentProvider(BINDING_SCHEME, bindingPageProvider(client)),
    vscode.window.registerTerminalLinkProvider(ordinalLinks(currentFile, stories)),
    vscode.commands.registerCommand('dtk.configure', configure),
    vscode.commands.registerCommand('dtk.showTopology', (file: unknown) => topology.show(file)),
    vscode.commands.registerCommand('dtk.showMergedTree', () => trees.showMerged()),
    vscode.commands.registerCommand('dtk.showBoardDifference', () => trees.showDifference()),
    vscode.commands.registerCommand('dtk.copyIdentifier', (given: unknown) => copyIdentifier(client, given)),
    vscode.commands.registerCommand('dtk.checkAllBoards', () => allBoards.run()),
    vscode.commands.registerCommand('dtk.explain', () => explain(client, currentFile, stories)),
    vscode.commands.registerCommand('dtk.selectBuild', () => pickBuild(client, store)),
    vscode.commands.registerCommand('dtk.selectBoard', () => pickBuild(client, store, 'board')),
    vscode.commands.registerCommand('dtk.showBuildFiles', () => pickBuild(client, store, 'files')),
    vscode.commands.registerCommand('dtk.showBinding', () => showBindingPage(client)),
    vscode.commands.registerCommand('dtk.restartServer', () => client.restart()),
  );
  await client.start();
  dimming.refresh();
  await Promise.all(vscode.workspace.textDocuments.map((document) => languages.consider(document)));
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
