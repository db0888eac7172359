/** Shows a binding's reference page in the Markdown preview. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { activeEditorAmong, DEVICETREE_FILES } from './file-names';
import { inform } from './notify';
import { withoutIcons } from './plain-text';
import { request } from './request';

export const BINDING_SCHEME = 'dtk-binding';

/** A page's URI has the compatible as its path, and as its query the file whose bindings it comes from. */
export function bindingPageProvider(client: LanguageClient): vscode.TextDocumentContentProvider {
  return {
    async provideTextDocumentContent({ path, query }) {
      const compatible = path.slice(1, -'.md'.length);
      return (
        (await request(client, 'dtk/bindingPage', { uri: query, compatible })) ?? 'This binding is no longer there.'
      );
    },
  };
}

/** Shows the binding of the node under the cursor, or else that of a compatible that the user picks. */
export async function showBindingPage(client: LanguageClient): Promise<void> {
  const editor = activeEditorAmong(DEVICETREE_FILES);
  if (!editor) return inform('Open a devicetree file first.');
  const uri = editor.document.uri.toString();
  const { line, character } = editor.selection.active;
  const found = await request(client, 'dtk/compatibles', { uri, position: { line, character } });
  const items = (found?.all ?? []).map((name) => ({ name, label: withoutIcons(name) }));
  const compatible = found?.here ?? (await vscode.window.showQuickPick(items, { title: 'Show the binding of' }))?.name;
  if (compatible === undefined) return;
  await vscode.commands.executeCommand(
    'markdown.showPreviewToSide',
    vscode.Uri.from({ scheme: BINDING_SCHEME, path: `/${compatible}.md`, query: uri }),
  );
}
