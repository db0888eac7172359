/** Fades the text that does not count in the final tree. It keeps its colours, and a hover says why. */
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { DimmedRange } from '../../server/src/lsp/extensions';
import { DEVICETREE_FILES, isAmong } from './file-names';
import { latestOnly } from './latest-only';
import { request } from './request';
import { linkTo } from './tree-documents';

export class Dimming implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    opacity: '0.5',
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly subscriptions = vscode.Disposable.from(
    this.decoration,
    vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()),
  );

  constructor(private readonly client: LanguageClient) {}

  /** An edit to one file can override a line in any other. */
  readonly refresh = latestOnly(() => {
    const editors = vscode.window.visibleTextEditors.filter(({ document }) => isAmong(DEVICETREE_FILES, document));
    return Promise.all(editors.map((editor) => this.dim(editor)));
  });

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async dim(editor: vscode.TextEditor): Promise<void> {
    const { uri, version } = editor.document;
    // It fails while the server restarts, and is asked again after that.
    const ranges = await request(this.client, 'dtk/dimmed', { uri: uri.toString() }).catch(() => null);
    if (editor.document.version !== version) return;
    const decorations = (ranges ?? []).map((each) => ({
      range: this.client.protocol2CodeConverter.asRange(each.range),
      hoverMessage: explanationOf(each),
    }));
    editor.setDecorations(this.decoration, decorations);
  }
}

function explanationOf({ reason, cause }: DimmedRange): vscode.MarkdownString {
  if (reason === 'inactive') return new vscode.MarkdownString('This branch is not taken in this build.');
  const text = new vscode.MarkdownString(reason === 'overridden' ? 'Overridden' : 'Deleted');
  if (!cause) return text.appendText(' later in this build.');
  const target = linkTo(cause);
  return text
    .appendMarkdown(' in [')
    .appendText(`${path.basename(target.fsPath)}:${cause.range.start.line + 1}`)
    .appendMarkdown(`](${target.toString()})`);
}
