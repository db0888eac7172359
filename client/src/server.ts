/** Keeps a language server running, and says when what it would answer has changed. */
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { DID_CHANGE_BUILDS, SELECT } from '../../server/src/lsp/extensions';
import type { InitializationOptions } from '../../server/src/lsp/extensions';
import { companionFeature } from './companions';
import { CrashLimit, MOST_CRASHES, WITHIN_MINUTES } from './crash-limit';
import { isAmong, OWN_FILES, SOURCE_FILES, WATCHED_FILES } from './file-names';
import { URI_CONVERTERS } from './manual';
import { inform } from './notify';
import { withoutIcons, withoutLinks } from './plain-text';
import { isServerGone } from './request';
import type { SelectionStore } from './selection-store';

/** With `text`, the builds are made of the same files as before. */
type Change = 'text' | 'builds';

/** What fails because the server died is only logged. `Server` tells of the death, if it cannot be mended. */
class Client extends lsp.LanguageClient {
  override error(message: string, data?: unknown, showNotification?: boolean | 'force'): void {
    super.error(message, data, isServerGone(data) ? false : showNotification);
  }
}

export class Server implements vscode.Disposable {
  readonly client: lsp.LanguageClient;
  private readonly changes = new vscode.EventEmitter<Change>();
  /** It comes once the server knows of the change, so a listener can ask at once. */
  readonly onDidChange = this.changes.event;
  private readonly subscriptions: vscode.Disposable;
  private crashes = new CrashLimit();
  private isBeingReplaced = false;
  /** It kept dying, and waits for the user to restart it. */
  isGivenUp = false;

  constructor(extension: vscode.Uri, store: SelectionStore) {
    const watcher = vscode.workspace.createFileSystemWatcher(WATCHED_FILES);
    const module = vscode.Uri.joinPath(extension, 'dist', 'dtk.js').fsPath;
    const client = (this.client = new Client(
      'dtk',
      'Devicetree & Kconfig',
      { module, args: ['lsp'], transport: lsp.TransportKind.stdio },
      {
        documentSelector: OWN_FILES,
        initializationOptions: () => optionsFrom(store),
        synchronize: { fileEvents: watcher, configurationSection: 'dtk' },
        uriConverters: URI_CONVERTERS,
        middleware: this.middleware(),
        errorHandler: { error: () => ({ action: lsp.ErrorAction.Continue, handled: true }), closed: () => this.died() },
        initializationFailedHandler: () => false,
      },
    ));
    client.registerFeature(companionFeature(client));
    this.subscriptions = vscode.Disposable.from(
      watcher,
      this.changes,
      client.onNotification(DID_CHANGE_BUILDS, () => this.changes.fire('builds')),
      client.onNotification(lsp.ShowMessageNotification.type, ({ message }) => inform(message)),
      client.onDidChangeState(({ newState }) => newState === lsp.State.Running && this.start()),
      store.onDidChange(async () => {
        if (this.isGivenUp) return;
        await client.sendNotification(SELECT, { selections: store.all });
        this.changes.fire('builds');
      }),
    );
  }

  /** For a server that is starting already, it waits until that has been given the open files. */
  async start(): Promise<void> {
    // A failure has been told of, by the client or by `died`.
    await this.client.start().catch(() => undefined);
    this.changes.fire('builds');
  }

  /** One that hangs would not answer a request to stop, and none has anything to save. */
  async restart(): Promise<void> {
    this.crashes = new CrashLimit();
    this.isGivenUp = false;
    this.isBeingReplaced = this.client.serverProcess?.kill('SIGKILL') === true;
    if (!this.isBeingReplaced) await this.start();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private middleware(): lsp.Middleware {
    return {
      // Every edit is answered with diagnostics. Asking only then keeps the views from holding them up.
      handleDiagnostics: (uri, diagnostics, next) => {
        next(uri, diagnostics);
        this.changes.fire('text');
      },
      didClose: async (document, next) => {
        await next(document);
        if (isAmong(SOURCE_FILES, document)) this.changes.fire('text');
      },
      handleWorkDoneProgress: (token, step, next) => {
        if (step.kind === 'begin') step.message &&= withoutIcons(withoutLinks(step.message));
        next(token, step);
      },
    };
  }

  private died(): lsp.CloseHandlerResult {
    const isWanted = this.isBeingReplaced || this.crashes.allowsAnother(Date.now());
    this.isBeingReplaced = false;
    if (isWanted) return { action: lsp.CloseAction.Restart, handled: true };
    this.isGivenUp = true;
    this.changes.fire('builds');
    const message = `The devicetree and Kconfig server stopped ${MOST_CRASHES} times in ${WITHIN_MINUTES} minutes, so nothing is being checked.`;
    void vscode.window.showErrorMessage(message, 'Restart', 'Show Log').then(async (choice) => {
      if (choice === 'Restart') await this.restart();
      else if (choice === 'Show Log') this.client.outputChannel.show();
    });
    return { action: lsp.CloseAction.DoNotRestart, message, handled: true };
  }
}

function optionsFrom(store: SelectionStore): InitializationOptions {
  return {
    selections: store.all,
    settings: vscode.workspace.getConfiguration().get('dtk'),
    addCommand: 'dtk.addDevice',
    suggestCommand: 'editor.action.triggerSuggest',
    showsBuilds: true,
    copyCommand: 'dtk.copyIdentifier',
    dimsText: true,
  };
}
