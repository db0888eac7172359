import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Requests } from '../../server/src/lsp/extensions';
import { isAmong, SOURCE_FILES, WATCHED_FILES } from './file-names';
import type { EditCommand, ToEditingPage } from './page-messages';
import { ViewEdits } from './view-edits';

/** Long enough for the server to have heard of the change too. */
const SETTLING_MS = 150;

/** The extension's half of a page that follows a build's files as they change, and makes edits to them. */
export abstract class EditingView<FromPage, ToPage> implements vscode.Disposable {
  private readonly edits: ViewEdits;
  private isClosed = false;
  private isStale = false;
  private isLoading = false;
  private timer: NodeJS.Timeout | undefined;
  /** Each edit is worked out from the text that the one before it left. */
  private changes = Promise.resolve();

  /** `uri` is any file of the build. */
  constructor(
    protected readonly client: LanguageClient,
    protected readonly panel: vscode.WebviewPanel,
    protected uri: string,
  ) {
    this.edits = new ViewEdits(panel);
    const watcher = vscode.workspace.createFileSystemWatcher(WATCHED_FILES);
    this.whileOpen(
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((on) => on(() => this.refreshSoon())),
      panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: unknown) => this.refuse(messageOf(error))),
      ),
      panel.onDidChangeViewState(() => this.catchUp()),
      vscode.workspace.onDidChangeTextDocument((change) => {
        this.edits.follow(change);
        this.noteChange(change.document);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.noteChange(document)),
      { dispose: () => (this.isClosed = true) },
    );
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  showBuildOf(uri: string, preserveFocus = false): void {
    this.uri = uri;
    this.panel.reveal(undefined, preserveFocus);
    this.refresh();
  }

  refresh(): void {
    this.isStale = true;
    void this.catchUp();
  }

  dispose(): void {
    this.panel.dispose();
  }

  protected abstract receive(message: FromPage): Promise<void>;

  /** Asks the server, and posts its answer. It must not fail. */
  protected abstract load(): Promise<void>;

  protected whileOpen(...listeners: vscode.Disposable[]): void {
    this.panel.onDidDispose(() => void vscode.Disposable.from(...listeners).dispose());
  }

  protected run(command: EditCommand): Promise<void> {
    return this.inTurn(() => (command === 'save' ? this.edits.save() : this.edits.run(command)));
  }

  /** Makes the edit that the server answers with. `otherwise` is said when it has no answer. */
  protected edit(ask: () => Promise<Requests['dtk/setOption' | 'dtk/setStatus'][1]>, otherwise: string): Promise<void> {
    return this.inTurn(async () => {
      const answer = await ask();
      if (!answer || 'refusal' in answer) return this.refuse(answer?.refusal ?? otherwise);
      const isApplied = await this.edits.apply(await this.client.protocol2CodeConverter.asWorkspaceEdit(answer.edit));
      if (!isApplied) return this.refuse('The file could not be edited.');
      this.post({ type: 'outcome', text: answer.title, isRefusal: false });
      this.refresh();
    });
  }

  protected post(message: ToPage | ToEditingPage): void {
    if (this.isOpen) void this.panel.webview.postMessage(message);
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

  /** One request at a time, and none while the view is hidden: an answer is large, and typing is fast. */
  private async catchUp(): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.isStale && this.isOpen && this.panel.visible) {
      this.isStale = false;
      await this.load();
    }
    this.isLoading = false;
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    this.changes = this.changes
      .then(change)
      .catch((error: unknown) => this.refuse(messageOf(error)))
      .then(() => this.postEdits());
    return this.changes;
  }

  private refuse(text: string): void {
    this.post({ type: 'outcome', text, isRefusal: true });
  }

  private postEdits(): void {
    this.post({ type: 'edits', state: this.edits.state });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
