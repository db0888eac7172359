import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Menu, MenuQuery } from '../../server/src/lsp/extensions';
import { pickBuild } from './build-picker';
import { isAmong, SOURCE_FILES, WATCHED_FILES } from './file-names';
import type { FromConfigurationPage, ToConfigurationPage } from './page-messages';
import { openPage, showBeside, showPlace } from './page-panel';
import type { SelectionStore } from './selection-store';
import { request } from './server';
import { storyOf } from './story-panel';
import { ViewEdits } from './view-edits';

/** Long enough for the server to have heard of the change too. */
const SETTLING_MS = 150;
const NO_MENU: Menu = { rows: [], omitted: 0, problem: 'This file is not part of a Zephyr build.' };

/** The extension's half of the configuration view: it asks the server on the page's behalf, and makes the edits. */
export class ConfigurationView implements vscode.Disposable {
  private readonly panel: vscode.WebviewPanel;
  private readonly edits: ViewEdits;
  private isClosed = false;
  /** Absent until the page has loaded. */
  private query: MenuQuery | undefined;
  private explained: string | undefined;
  private fragment: string | undefined;
  private isStale = false;
  private isLoading = false;
  private timer: NodeJS.Timeout | undefined;
  /** Each edit is worked out from the text that the one before it left. */
  private changes = Promise.resolve();

  /** `uri` is any file of the build. */
  constructor(
    private readonly client: LanguageClient,
    private readonly store: SelectionStore,
    extension: vscode.Uri,
    private uri: string,
  ) {
    this.panel = openPage(extension, 'configuration', 'Configuration', false);
    this.edits = new ViewEdits(this.panel);
    const watcher = vscode.workspace.createFileSystemWatcher(WATCHED_FILES);
    const listeners = vscode.Disposable.from(
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((on) => on(() => this.refreshSoon())),
      this.panel.webview.onDidReceiveMessage((message: FromConfigurationPage) =>
        this.receive(message).catch((error: unknown) => this.refuse(messageOf(error))),
      ),
      this.panel.onDidChangeViewState(() => this.catchUp()),
      vscode.workspace.onDidChangeTextDocument((change) => {
        this.edits.follow(change);
        this.noteChange(change.document);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.noteChange(document)),
    );
    this.panel.onDidDispose(() => {
      this.isClosed = true;
      listeners.dispose();
    });
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  showBuildOf(uri: string): void {
    this.uri = uri;
    this.panel.reveal();
    this.refresh();
  }

  refresh(): void {
    this.isStale = true;
    void this.catchUp();
  }

  dispose(): void {
    this.panel.dispose();
  }

  private noteChange(document: vscode.TextDocument): void {
    if (!isAmong(SOURCE_FILES, document)) return;
    this.postEdits();
    this.refreshSoon();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.refresh(), SETTLING_MS);
  }

  private async receive(message: FromConfigurationPage): Promise<void> {
    switch (message.type) {
      case 'query':
        this.query = message.query;
        return this.refresh();
      case 'explain':
        this.explained = message.name;
        return this.postStory();
      case 'set':
        return this.inTurn(() => this.set(message.name, message.value));
      case 'undo':
      case 'redo': {
        const command = message.type;
        return this.inTurn(() => this.edits.run(command));
      }
      case 'save':
        return this.inTurn(() => this.edits.save());
      case 'open':
        return showPlace(this.panel, message.place);
      case 'pickBoard':
        return pickBuild(this.client, this.store, 'board', this.uri);
      case 'openFragment':
        if (this.fragment !== undefined) await showBeside(this.panel, vscode.Uri.file(this.fragment));
    }
  }

  /** One request at a time, and none while the view is hidden: a whole menu is large, and typing is fast. */
  private async catchUp(): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.isStale && this.query && this.isOpen && this.panel.visible) {
      this.isStale = false;
      await this.postMenu(this.query);
      await this.postStory();
    }
    this.isLoading = false;
  }

  private async postMenu(query: MenuQuery): Promise<void> {
    const menu = await request(this.client, 'dtk/menu', { uri: this.uri, ...query }).then(
      (answer) => answer ?? NO_MENU,
      (error: unknown): Menu => ({ ...NO_MENU, problem: messageOf(error) }),
    );
    if (this.isClosed) return;
    this.fragment = menu.fragment;
    this.panel.title = menu.application ? `Configuration: ${path.basename(menu.application)}` : 'Configuration';
    const fragment = menu.fragment && menu.application ? path.relative(menu.application, menu.fragment) : menu.fragment;
    this.post({ type: 'menu', menu: { ...menu, fragment }, query });
  }

  private async postStory(): Promise<void> {
    const name = this.explained;
    if (name === undefined) return;
    const story = await storyOf(this.client, this.uri, name).catch((error: unknown) => ({ refusal: messageOf(error) }));
    this.post({ type: 'story', name, story });
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    this.changes = this.changes
      .then(change)
      .catch((error: unknown) => this.refuse(messageOf(error)))
      .then(() => this.postEdits());
    return this.changes;
  }

  private async set(name: string, value: string | null): Promise<void> {
    const answer = await request(this.client, 'dtk/setOption', { uri: this.uri, name, value });
    if (!answer || 'refusal' in answer) return this.refuse(answer?.refusal ?? `${name} cannot be set here.`);
    const isApplied = await this.edits.apply(await this.client.protocol2CodeConverter.asWorkspaceEdit(answer.edit));
    if (!isApplied) return this.refuse('The file could not be edited.');
    this.post({ type: 'outcome', text: answer.title, isRefusal: false });
    this.refresh();
  }

  private refuse(text: string): void {
    this.post({ type: 'outcome', text, isRefusal: true });
  }

  private postEdits(): void {
    this.post({ type: 'edits', state: this.edits.state });
  }

  private post(message: ToConfigurationPage): void {
    if (this.isOpen) void this.panel.webview.postMessage(message);
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
