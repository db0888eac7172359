import * as vscode from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import type { MergedTree } from '../../server/src/lsp/extensions';
import type { CurrentFile } from './current-file';
import { DEVICETREE_FILES, isAmong } from './file-names';
import { request } from './server';

const SCHEME = 'dtk-tree';
const PAUSE_MS = 250;

/** Which text a document holds. It is the fragment of its URI, and the query is the file whose build it shows. */
type Part = 'merged' | 'before' | 'after';

export function linkTo({ uri, range: { start } }: Location): vscode.Uri {
  return vscode.Uri.parse(uri).with({ fragment: `L${start.line + 1},${start.character + 1}` });
}

/** The merged tree and its difference from the bare board, as read-only documents that follow every edit. */
export class TreeDocuments
  implements vscode.TextDocumentContentProvider, vscode.DocumentLinkProvider, vscode.Disposable
{
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly origins = new Map<string, MergedTree['origins']>();
  private readonly subscriptions = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.languages.registerDocumentLinkProvider({ scheme: SCHEME }, this),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isAmong(DEVICETREE_FILES, document) && this.refresh()),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (isAmong(DEVICETREE_FILES, document)) this.refresh();
      this.origins.delete(document.uri.toString());
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()),
  );
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly client: LanguageClient,
    private readonly currentFile: CurrentFile,
  ) {}

  /** It opens at the node under the cursor. */
  async showMerged(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const uri = await this.currentFile.find();
    if (uri === undefined) return;
    const cursor = editor?.document.uri.toString() === uri ? editor.selection.active : undefined;
    const position = cursor && this.client.code2ProtocolConverter.asPosition(cursor);
    const tree = await request(this.client, 'dtk/mergedTree', { uri, position });
    if (!tree || 'refusal' in tree) return void (tree && vscode.window.showInformationMessage(tree.refusal));
    const selection = new vscode.Range(tree.line ?? 0, 0, tree.line ?? 0, 0);
    const shown = await vscode.window.showTextDocument(uriOf('merged', uri), {
      viewColumn: columnOfTrees(),
      selection,
      preview: false,
    });
    shown.revealRange(selection, vscode.TextEditorRevealType.AtTop);
  }

  async showDifference(): Promise<void> {
    const uri = await this.currentFile.find();
    if (uri === undefined) return;
    const difference = await request(this.client, 'dtk/boardDifference', { uri });
    if (!difference || 'refusal' in difference)
      return void (difference && vscode.window.showInformationMessage(difference.refusal));
    await vscode.commands.executeCommand(
      'vscode.diff',
      uriOf('before', uri),
      uriOf('after', uri),
      'Bare Board ↔ This Build',
      {
        viewColumn: columnOfTrees(),
        preview: false,
      },
    );
  }

  /** One that is hidden is brought up to date when it is shown again. */
  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { document } of vscode.window.visibleTextEditors)
        if (document.uri.scheme === SCHEME) this.changes.fire(document.uri);
    }, PAUSE_MS);
  }

  async provideTextDocumentContent(document: vscode.Uri): Promise<string> {
    const part = document.fragment as Part;
    const answer = await request(this.client, part === 'merged' ? 'dtk/mergedTree' : 'dtk/boardDifference', {
      uri: document.query,
    });
    this.origins.set(document.toString(), answer && 'origins' in answer ? answer.origins : []);
    if (!answer || 'refusal' in answer) return `/* ${answer?.refusal ?? 'This build is no longer there.'} */\n`;
    return 'text' in answer ? answer.text : part === 'before' ? answer.before : answer.after;
  }

  provideDocumentLinks({ uri }: vscode.TextDocument): vscode.DocumentLink[] | undefined {
    return this.origins
      .get(uri.toString())
      ?.map(
        ({ range, location }) =>
          new vscode.DocumentLink(this.client.protocol2CodeConverter.asRange(range), linkTo(location)),
      );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }
}

/** The name leaves out the board, since the user may pick another while the document is open. */
function uriOf(part: Part, file: string): vscode.Uri {
  const name = { merged: 'Merged Tree', before: 'Bare Board', after: 'This Build' }[part];
  return vscode.Uri.from({ scheme: SCHEME, path: `/${name}.dts`, query: file, fragment: part });
}

/** These share one column, since a third leaves none of them readable. */
function columnOfTrees(): vscode.ViewColumn {
  const holdsTree = ({ input }: vscode.Tab): boolean =>
    (input instanceof vscode.TabInputText && input.uri.scheme === SCHEME) ||
    (input instanceof vscode.TabInputTextDiff && input.modified.scheme === SCHEME);
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(holdsTree))?.viewColumn ?? vscode.ViewColumn.Beside;
}
