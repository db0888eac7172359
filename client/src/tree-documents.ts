/** Shows the merged tree and its difference from the bare board, as read-only documents that follow every edit. */
import * as vscode from 'vscode';
import type { LanguageClient, Location } from 'vscode-languageclient/node';
import type { MergedTree } from '../../server/src/lsp/extensions';
import type { CurrentFile } from './current-file';
import { latestOnly } from './latest-only';
import { inform } from './notify';
import { messageOf, request } from './request';

const SCHEME = 'dtk-tree';

/** This says which text a document holds. It is the fragment of its URI, whose query is the file of the build. */
type Side = 'merged' | 'before' | 'after';

type Content = Pick<MergedTree, 'text' | 'origins'>;

export function linkTo({ uri, range: { start } }: Location): vscode.Uri {
  return vscode.Uri.parse(uri).with({ fragment: `L${start.line + 1},${start.character + 1}` });
}

export class TreeDocuments
  implements vscode.TextDocumentContentProvider, vscode.DocumentLinkProvider, vscode.Disposable
{
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  /** The text of each open document is kept by its URI. */
  private readonly contents = new Map<string, Content>();
  private readonly subscriptions = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.languages.registerDocumentLinkProvider({ scheme: SCHEME }, this),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.contents.delete(uri.toString())),
    vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()),
  );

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
    if (!tree || 'refusal' in tree) return void (tree && inform(tree.refusal));
    const selection = new vscode.Range(tree.line ?? 0, 0, tree.line ?? 0, 0);
    const document = uriOf('merged', uri);
    this.contents.set(document.toString(), tree);
    const shown = await vscode.window.showTextDocument(document, {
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
    if (!difference || 'refusal' in difference) return void (difference && inform(difference.refusal));
    const [before, after] = [uriOf('before', uri), uriOf('after', uri)];
    const options = { viewColumn: columnOfTrees(), preview: false };
    await vscode.commands.executeCommand('vscode.diff', before, after, 'Bare Board ↔ This Build', options);
  }

  /** One that is hidden is brought up to date when it is shown again. */
  readonly refresh = latestOnly(async () => {
    for (const { uri } of vscode.window.visibleTextEditors.map(({ document }) => document)) {
      if (uri.scheme !== SCHEME) continue;
      await this.load(uri);
      this.changes.fire(uri);
    }
  });

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    return (this.contents.get(uri.toString()) ?? (await this.load(uri))).text;
  }

  provideDocumentLinks({ uri }: vscode.TextDocument): vscode.DocumentLink[] | undefined {
    return this.contents
      .get(uri.toString())
      ?.origins.map(
        ({ range, location }) =>
          new vscode.DocumentLink(this.client.protocol2CodeConverter.asRange(range), linkTo(location)),
      );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async load(uri: vscode.Uri): Promise<Content> {
    const side = uri.fragment as Side;
    const method = side === 'merged' ? 'dtk/mergedTree' : 'dtk/boardDifference';
    const answer = await request(this.client, method, { uri: uri.query }).then(
      (tree) => tree ?? { refusal: 'This build is no longer there.' },
      (error: unknown) => ({ refusal: messageOf(error) }),
    );
    let content: Content;
    if ('refusal' in answer) content = { text: `/* ${answer.refusal} */\n`, origins: [] };
    else if ('text' in answer) content = answer;
    else content = { text: side === 'before' ? answer.before : answer.after, origins: [] };
    this.contents.set(uri.toString(), content);
    return content;
  }
}

/** The name leaves out the board, since the user may pick another while the document is open. */
function uriOf(side: Side, file: string): vscode.Uri {
  const name = { merged: 'Merged Tree', before: 'Bare Board', after: 'This Build' }[side];
  return vscode.Uri.from({ scheme: SCHEME, path: `/${name}.dts`, query: file, fragment: side });
}

/** These share one column, since a third leaves none of them readable. */
function columnOfTrees(): vscode.ViewColumn {
  const holdsTree = ({ input }: vscode.Tab): boolean =>
    (input instanceof vscode.TabInputText && input.uri.scheme === SCHEME) ||
    (input instanceof vscode.TabInputTextDiff && input.modified.scheme === SCHEME);
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(holdsTree))?.viewColumn ?? vscode.ViewColumn.Beside;
}
