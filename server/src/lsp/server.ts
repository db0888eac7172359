import { createConnection, TextDocuments, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type { ClientCapabilities, Connection, InitializeParams, InitializeResult } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Installation } from '../features/installation';
import { LanguageService } from '../features/service';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { codeActions } from './code-actions';
import { DiskWatch } from './disk-watch';
import { SELECT, type InitializationOptions, type Requests } from './extensions';
import { Publisher } from './publisher';
import { field, readSelections, readSettings } from './settings';
import { toCompletionList, toFoldingRange, toMarkup, toRange, toSymbol } from './translate';
import { Uris } from './uris';

export interface ServerSetup {
  readonly files: FileHost;
  readonly installation: Installation;
  readonly environment: Environment;
  readonly version: string;
}

export function serveOnStdio(setup: ServerSetup): void {
  new Server(createConnection(process.stdin, process.stdout), setup).listen();
}

/** Wires the language service to the protocol. */
class Server {
  private readonly uris = new Uris();
  private readonly service: LanguageService;
  private readonly publisher: Publisher;
  private readonly diskWatch: DiskWatch;
  private capabilities: ClientCapabilities = {};
  private options: InitializationOptions = {};
  private root = process.cwd();

  constructor(
    private readonly connection: Connection,
    private readonly setup: ServerSetup,
  ) {
    this.service = new LanguageService(setup.files, setup.installation, setup.environment, (error) =>
      this.logFault(error),
    );
    this.publisher = new Publisher(connection, this.service, this.uris, (error) => this.logFault(error));
    this.diskWatch = new DiskWatch(
      setup.files,
      () => this.service.openFiles.paths.length > 0,
      () => this.publisher.schedule(),
    );
  }

  listen(): void {
    this.connection.onInitialize((params) => this.initialize(params));
    this.connection.onInitialized(() => this.pullSettings());
    this.followChanges();
    this.answerRequests();
    this.connection.listen();
  }

  private initialize({
    capabilities,
    initializationOptions,
    workspaceFolders,
    rootUri,
  }: InitializeParams): InitializeResult {
    this.capabilities = capabilities ?? {};
    this.options = (initializationOptions as InitializationOptions | null | undefined) ?? {};
    this.root = this.uris.pathOf(workspaceFolders?.[0]?.uri ?? rootUri ?? '') ?? this.root;
    this.publisher.announcesBuilds = this.options.showsBuilds === true;
    this.service.configure({ selections: readSelections(this.options.selections) });
    this.applySettings(this.options.settings);
    return {
      serverInfo: { name: 'dtk', version: this.setup.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        completionProvider: { triggerCharacters: ['&', '"', '<', '/', '#'] },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: ['quickfix'] },
        documentSymbolProvider: true,
        foldingRangeProvider: true,
      },
    };
  }

  private followChanges(): void {
    const { connection, service, publisher, diskWatch } = this;
    const documents = new TextDocuments(TextDocument);
    documents.onDidOpen(() => this.setup.files.refresh('quick'));
    documents.onDidChangeContent(({ document }) =>
      this.withFile(document, (file) => {
        service.setText(file, document.getText());
        publisher.noteEdit(file, document.version);
      }),
    );
    documents.onDidClose(({ document }) =>
      this.withFile(document, (file) => {
        service.close(file);
        this.setup.files.refresh('quick');
        publisher.schedule();
      }),
    );
    documents.onDidSave(() => {
      service.openFiles.reconsiderUnsure();
      diskWatch.lookSoon();
      publisher.schedule();
    });
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(() => diskWatch.lookSoon());
    connection.onDidChangeConfiguration(({ settings }) => {
      if (field(settings, 'dtk') === undefined) this.pullSettings();
      else this.applySettings(field(settings, 'dtk'));
    });
    connection.onNotification(SELECT, (params: unknown) => {
      service.configure({ selections: readSelections(field(params, 'selections')) });
      publisher.schedule();
    });
  }

  private answerRequests(): void {
    const { connection, service, uris } = this;
    connection.onCompletion(({ textDocument, position }) =>
      this.withFile(textDocument, async (file) => {
        const hasSnippets = this.capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
        return toCompletionList(await service.complete(file, position), hasSnippets, this.options.suggestCommand);
      }),
    );
    connection.onHover(({ textDocument, position }) =>
      this.withFile(textDocument, async (file) => {
        const hover = await service.hover(file, position);
        return hover && { contents: toMarkup(hover.markdown), range: toRange(hover.span) };
      }),
    );
    connection.onCodeAction(({ textDocument, range }) =>
      this.withFile(textDocument, (file) => {
        const canCreateFiles =
          this.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes('create') === true;
        return codeActions(service.diagnose(file), file, range, { files: this.setup.files, uris, canCreateFiles });
      }),
    );
    connection.onDocumentSymbol(({ textDocument }) =>
      this.withFile(textDocument, async (file) => (await service.outline(file)).map(toSymbol)),
    );
    connection.onFoldingRanges(({ textDocument }) =>
      this.withFile(textDocument, async (file) => (await service.folds(file)).flatMap(toFoldingRange)),
    );
    this.answer('dtk/build', (file) => service.buildStatus(file));
    this.answer('dtk/options', (file) => service.buildOptions(file));
    this.answer('dtk/compatibles', (file, { position }) => service.compatibles(file, position));
    this.answer('dtk/bindingPage', (file, { compatible }) => service.bindingPage(file, compatible) ?? null);
  }

  private answer<Method extends keyof Requests>(
    method: Method,
    handle: (file: string, params: Requests[Method][0]) => Requests[Method][1] | Promise<Requests[Method][1]>,
  ): void {
    this.connection.onRequest(method, (params: Requests[Method][0]) =>
      this.withFile(params, (file) => handle(file, params)),
    );
  }

  /** Other kinds of file get no answer. A fault is logged and costs this one message. */
  private async withFile<Result>(
    { uri }: { uri: string },
    handle: (file: string) => Result | Promise<Result>,
  ): Promise<Result | null> {
    const file = this.uris.devicetreePathOf(uri);
    try {
      return file === undefined ? null : await handle(file);
    } catch (error) {
      this.logFault(error);
      return null;
    }
  }

  private pullSettings(): void {
    if (!this.capabilities.workspace?.configuration) return;
    this.connection.workspace.getConfiguration('dtk').then(
      (section: unknown) => this.applySettings(section ?? this.options.settings),
      (error: unknown) => this.logFault(error),
    );
  }

  private applySettings(section: unknown): void {
    const { environment } = this.setup;
    const { zephyrBase = environment.zephyrBase, severities } = readSettings(section, this.root);
    this.service.configure({ environment: { ...environment, zephyrBase } }, severities);
    this.publisher.schedule();
  }

  private logFault(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
