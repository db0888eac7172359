/** Starts the language server, and registers the extension's commands and views. */
import * as vscode from 'vscode';
import { askForDevice, askForPeripheral, carryOut, isPartRequest, offerOf } from './add-device';
import { AllBoardsCheck } from './all-boards';
import { BINDING_SCHEME, bindingPageProvider, showBindingPage } from './binding-page';
import { pickBuild } from './build-picker';
import { ConfigurationView } from './configuration-view';
import { copyIdentifier } from './copy-identifier';
import { CurrentFile } from './current-file';
import { Dimming } from './dimming';
import { showDoctor } from './doctor';
import { openExample } from './example';
import { explain, ordinalLinks } from './explain';
import { LanguageAssigner } from './language-assigner';
import { openManual } from './manual';
import { SelectionStore } from './selection-store';
import { Server } from './server';
import { BuildStatusBar } from './status-bar';
import { StoryPanel } from './story-panel';
import { TopologyPreview } from './topology-preview';
import { TreeDocuments } from './tree-documents';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const { extensionUri } = context;
  const store = new SelectionStore(context.workspaceState);
  const server = (running = new Server(extensionUri, store));
  const { client } = server;
  const statusBar = new BuildStatusBar(server, store);
  const currentFile = new CurrentFile(client);
  const languages = new LanguageAssigner(client);
  const stories = new StoryPanel(client, extensionUri);
  const topology = new TopologyPreview(client, store, currentFile, extensionUri);
  const dimming = new Dimming(client);
  const trees = new TreeDocuments(client, currentFile);
  const allBoards = new AllBoardsCheck(client, currentFile);
  let configuration: ConfigurationView | undefined;

  const configure = async (file: unknown): Promise<void> => {
    const uri = await currentFile.find(file);
    if (uri === undefined) return;
    if (configuration?.isOpen) configuration.showBuildOf(uri);
    else configuration = new ConfigurationView(client, store, extensionUri, uri);
  };

  const add =
    (ask: typeof askForPeripheral) =>
    async (file: unknown): Promise<void> => {
      const uri = await currentFile.find(file);
      if (uri !== undefined) await carryOut(await ask(client, uri));
    };

  context.subscriptions.push(
    server,
    statusBar,
    stories,
    topology,
    dimming,
    trees,
    allBoards,
    { dispose: () => configuration?.dispose() },
    server.onDidChange((change) => {
      if (change === 'builds') statusBar.refresh();
      for (const each of [dimming, trees, topology, configuration]) each?.refresh();
    }),
    vscode.window.onDidChangeActiveTextEditor(async (editor) => {
      currentFile.note(editor);
      statusBar.refresh();
      if (editor) await languages.consider(editor.document);
    }),
    vscode.workspace.onDidOpenTextDocument((document) => languages.consider(document)),
    vscode.workspace.registerTextDocumentContentProvider(BINDING_SCHEME, bindingPageProvider(client)),
    vscode.window.registerTerminalLinkProvider(ordinalLinks(currentFile, stories)),
    vscode.commands.registerCommand('dtk.addDevice', (given: unknown) =>
      isPartRequest(given) ? offerOf(client, 'dtk/add', given).then(carryOut) : add(askForDevice)(given),
    ),
    vscode.commands.registerCommand('dtk.enablePeripheral', add(askForPeripheral)),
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
    vscode.commands.registerCommand('dtk.doctor', () => showDoctor(client, currentFile)),
    vscode.commands.registerCommand('dtk.restartServer', () => server.restart()),
    vscode.commands.registerCommand('dtk.openExample', () => openExample(context)),
    vscode.commands.registerCommand('dtk.openManual', (code: unknown) => openManual(extensionUri, code)),
  );
  await server.start();
  await Promise.allSettled(vscode.workspace.textDocuments.map((document) => languages.consider(document)));
}

export async function deactivate(): Promise<void> {
  if (running?.client.isRunning()) await running.client.stop();
}
