/** Shows the manual that comes with the extension, and makes the link beside a diagnostic lead into it. */
import * as vscode from 'vscode';
import type { LanguageClientOptions } from 'vscode-languageclient/node';

/** With a rule's code, it shows that rule's page beside the file. Otherwise it shows the first page. */
export async function openManual(extension: vscode.Uri, code: unknown): Promise<void> {
  const page = (name: string): vscode.Uri => vscode.Uri.joinPath(extension, 'docs', name);
  if (typeof code !== 'string' || !/^[a-z-]+$/.test(code))
    return vscode.commands.executeCommand('markdown.showPreview', page('README.md'));
  // The hover that held the link would otherwise stay, and cover the page.
  await vscode.commands.executeCommand('editor.action.hideHover');
  await vscode.commands.executeCommand('markdown.showPreviewToSide', page(`rules/${code}.md`));
}

/** The server links to a Markdown file, which VS Code would open as source. The link becomes a call of `openManual`. */
export const URI_CONVERTERS: LanguageClientOptions['uriConverters'] = {
  code2Protocol: (uri) => uri.toString(),
  protocol2Code(text) {
    const code = /\/docs\/rules\/([a-z-]+)\.md$/.exec(text)?.[1];
    return code === undefined
      ? vscode.Uri.parse(text)
      : vscode.Uri.from({ scheme: 'command', path: 'dtk.openManual', query: JSON.stringify([code]) });
  },
};
