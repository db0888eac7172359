import { createConnection, TextDocuments, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type { Connection, InitializeParams, InitializeResult } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Installation } from '../features/installation';
import { LanguageService } from '../features/service';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { answerAdditions } from './additions';
import { answerAllBoards } from './all-boards';
import { ANNOTATION_CAPABILITIES, answerAnnotations } from './annotations';
import { clientOf } from './client';
import { DiskWatch } from './disk-watch';
import { SELECT, type InitializationOptions } from './extensions';
import { answerFormatting, FORMATTING_CAPABILITIES } from './formatting';
import { answerNavigation, NAVIGATION_CAPABILITIES } from './navigation';
import { Publisher } from './publisher';
import { answerRefactoring, refactoringCapabilities } from './refactoring';
import { answerOwnRequests, answerStandardRequests } from './requests';
import type { Session } from './session';
import { field, readSelections, readSettings } from './settings';
import { answerTopologyRequests } from './topology-requests';
import { withoutDeclined } from './translate';
import { pathOfUri, Uris } from './uris';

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
class Server implements Session {
  readonly uris = new Uris();
  readonly files: FileHost;
  readonly service: LanguageService;
  readonly version: string;
  client = clientOf({});
  options: InitializationOptions = {};
  private readonly publisher: Publisher;
  private readonly diskWatch: DiskWatch;

  private root = process.cwd();

  constructor(
    readonly connection: Connection,
    private readonly setup: ServerSetup,
  ) {
    [this.files, this.version] = [setup.files, setup.version];
    this.files.guesses.areAllowed = true;
    this.service = new LanguageService(setup.files, setup.installation, setup.environment, {
      onFault: (error) => this.logFault(error),
      onProgramRead: () => this.publisher.schedule(),
      onKconfigRead: () => this.publisher.noteKconfigRead(),
    });
    const sendDiagnostics: Connection['sendDiagnostics'] = ({ diagnostics, ...rest }) =>
      connection.sendDiagnostics({
        ...rest,
        diagnostics: diagnostics.map((each) => withoutDeclined(each, this.client)),
      });
    const toClient = { ...connection, sendDiagnostics };
    this.publisher = new Publisher(toClient, setup.files, this.service, this.uris, (error) => this.logFault(error));
    this.diskWatch = new DiskWatch(
      setup.files,
      // A view may be open with no file beside it.
      () =>
        this.options.showsBuilds === true ||
        this.service.openFiles.paths.length + this.service.companions.paths.length > 0,
      () => this.publisher.schedule(),
    );
  }

  listen(): void {
    // Work in the background has no request to fail, and must not end the server.
    process.on('unhandledRejection', (error) => this.logFault(error));
    this.connection.onInitialize((params) => this.initialize(params));
    this.connection.onInitialized(() => this.pullSettings());
    this.followChanges();
    answerStandardRequests(this);
    answerOwnRequests(this);
    answerNavigation(this);
    answerAnnotations(this);
    answerRefactoring(this);
    answerTopologyRequests(this);
    answerAdditions(this);
    answerFormatting(this);
    answerAllBoards(this);
    this.connection.listen();
  }

  private initialize({
    capabilities,
    initializationOptions,
    workspaceFolders,
    rootUri,
  }: InitializeParams): InitializeResult {
    this.client = clientOf(capabilities);
    this.options = (initializationOptions as InitializationOptions | null | undefined) ?? {};
    this.root = this.uris.pathOf(workspaceFolders?.[0]?.uri ?? rootUri ?? '') ?? this.root;
    if (this.client.takesCodeDescriptions) this.uris.rulePage = this.setup.installation.rulePage;
    this.publisher.announcesBuilds = this.options.showsBuilds === true;
    this.publisher.refreshesHints = this.client.canRefreshHints;
    this.publisher.refreshesTokens = this.client.canRefreshTokens;
    this.service.configure({ selections: readSelections(this.options.selections) });
    this.applySettings(this.options.settings);
    return {
      serverInfo: { name: 'dtk', version: this.setup.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        completionProvider: { triggerCharacters: ['&', '"', '<', '/', '#', '='] },
        hoverProvider: true,
        documentSymbolProvider: true,
        foldingRangeProvider: true,
        ...NAVIGATION_CAPABILITIES,
        ...ANNOTATION_CAPABILITIES,
        ...refactoringCapabilities(this.client),
        ...FORMATTING_CAPABILITIES,
      },
    };
  }

  private followChanges(): void {
    const { connection, service, publisher, diskWatch } = this;
    const noteChanges = (changed: readonly { uri: string }[]): void =>
      diskWatch.noteChanges(changed.flatMap(({ uri }) => pathOfUri(uri) ?? []));
    const documents = new TextDocuments(TextDocument);
    documents.onDidOpen(() => this.setup.files.refresh('quick'));
    documents.onDidChangeContent(({ document }) => {
      const edit = (file: string): void => {
        service.setText(file, document.getText());
        publisher.noteEdit(file, document.version);
      };
      return this.withFile(document, edit, edit);
    });
    documents.onDidClose(({ document }) => {
      const close = (file: string): void => {
        service.close(file);
        this.setup.files.refresh('quick');
        publisher.schedule();
      };
      return this.withFile(document, close, close);
    });
    documents.onDidSave(({ document }) => {
      service.openFiles.reconsiderUnsure();
      noteChanges([document]);
      publisher.schedule();
    });
    documents.listen(connection);
    connection.onDidChangeWatchedFiles((params) => noteChanges(Array.isArray(params?.changes) ? params.changes : []));
    connection.onDidChangeConfiguration(({ settings }) => {
      if (field(settings, 'dtk') === undefined) this.pullSettings();
      else this.applySettings(field(settings, 'dtk'));
    });
    connection.onNotification(SELECT, (params: unknown) => {
      service.configure({ selections: readSelections(field(params, 'selections')) });
      publisher.schedule();
    });
  }

  turnTo(file: string): void {
    this.service.noteUse(file);
    this.publisher.schedule();
  }

  /** A file's kind comes from its name and place, and others get no answer. A fault costs this one message. */
  async withFile<Result>(
    { uri }: { uri: string },
    handle: (file: string) => Result | Promise<Result>,
    handleCompanion?: (file: string) => Result | Promise<Result>,
  ): Promise<Result | null> {
    const file = this.uris.pathOf(uri);
    try {
      if (file === undefined) return null;
      if (this.service.openFiles.claims(file)) return await handle(file);
      return handleCompanion && this.service.companions.claims(file) ? await handleCompanion(file) : null;
    } catch (error) {
      this.logFault(error);
      return null;
    }
  }

  private pullSettings(): void {
    if (!this.client.canGiveSettings) return;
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

  logFault(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
