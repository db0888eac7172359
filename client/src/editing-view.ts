/** This is the extension's half of a page that follows a build's files as they change, and edits them. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Requests } from '../../server/src/lsp/extensions';
import { isAmong, SOURCE_FILES } from './file-names';
import { latestOnly } from './latest-only';
import type { EditCommand, ToEditingPage } from './page-messages';
import { messageOf } from './request';
import { ViewEdits } from './view-edits';

export abstract class EditingView<FromPage, ToPage> implements vscode.Disposable {
  private readonly edits: ViewEdits;
  private isClosed = false;
  private isStale = false;
  /** Each edit is worked out from the text that the one before it left. */
  private changes = Promise.resolve();

  /** `uri` is any file of the build. */
  constructor(
    protected readonly client: LanguageClient,
    protected readonly panel: vscode.WebviewPanel,
    protected uri: string,
  ) {
    this.edits = new ViewEdits(panel);
    this.whileOpen(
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
    this.catchUp();
  }

  dispose(): void {
    this.panel.dispose();
  }

  protected abstract receive(message: FromPage): Promise<void>;

  /** Asks the server, and posts its answer. */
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
      await this.carryOut(answer.title, await this.client.protocol2CodeConverter.asWorkspaceEdit(answer.edit));
    });
  }

  /** Makes an edit that is at hand already. `then` is called once it has been made. */
  protected apply(title: string, edit: vscode.WorkspaceEdit, then: () => void): Promise<void> {
    return this.inTurn(async () => {
      if (await this.carryOut(title, edit)) then();
    });
  }

  protected refuse(text: string): void {
    this.post({ type: 'outcome', text, isRefusal: true });
  }

  protected post(message: ToPage | ToEditingPage): void {
    if (this.isOpen) void this.panel.webview.postMessage(message);
  }

  private async carryOut(title: string, edit: vscode.WorkspaceEdit): Promise<boolean> {
    const isApplied = await this.edits.apply(edit);
    this.post({ type: 'outcome', text: isApplied ? title : 'The file could not be edited.', isRefusal: !isApplied });
    this.refresh();
    return isApplied;
  }

  private noteChange(document: vscode.TextDocument): void {
    if (isAmong(SOURCE_FILES, document)) this.postEdits();
  }

  /** Nothing is asked while the view is hidden: an answer is large, and typing is fast. */
  private readonly catchUp = latestOnly(async () => {
    if (!this.isStale || !this.isOpen || !this.panel.visible) return;
    this.isStale = false;
    await this.load();
  });

  private inTurn(change: () => Promise<void>): Promise<void> {
    this.changes = this.changes
      .then(change)
      .catch((error: unknown) => this.refuse(messageOf(error)))
      .then(() => this.postEdits());
    return this.changes;
  }

  private postEdits(): void {
    this.post({ type: 'edits', state: this.edits.state });
  }
}
