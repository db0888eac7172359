/** Starts an explanation from the cursor, from a typed name, or from a linker's error in the terminal. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { CurrentFile } from './current-file';
import { request } from './request';
import { whileReading, type StoryPanel } from './story-panel';

const ORDINAL = /__device_dts_ord_\d+/g;
const NAME_IN_ANY_FILE = /\b(?:SB_)?CONFIG_\w+|__device_dts_ord_\d+/;

/** Explains what is under the cursor, or else asks for a name. */
export async function explain(client: LanguageClient, currentFile: CurrentFile, stories: StoryPanel): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const uri = await currentFile.find();
  if (uri === undefined) return;
  if (editor?.document.uri.toString() === uri) {
    const { line, character } = editor.selection.active;
    const story = await whileReading(request(client, 'dtk/explain', { uri, position: { line, character } }));
    if (story && !('refusal' in story)) return stories.show(uri, story);
  }
  const word = editor?.document.getWordRangeAtPosition(editor.selection.active, NAME_IN_ANY_FILE);
  const what = word
    ? editor?.document.getText(word)
    : await vscode.window.showInputBox({
        title: 'Explain',
        prompt: 'A CONFIG_ symbol, a label, a node path or __device_dts_ord_N',
      });
  if (what?.trim()) await stories.explain(uri, what.trim());
}

type OrdinalLink = vscode.TerminalLink & { readonly name: string };

/** Makes a link of the `__device_dts_ord_N` in a compiler's or linker's error. */
export function ordinalLinks(currentFile: CurrentFile, stories: StoryPanel): vscode.TerminalLinkProvider<OrdinalLink> {
  return {
    provideTerminalLinks: ({ line }) =>
      Array.from(line.matchAll(ORDINAL), ({ 0: name, index }) => ({
        name,
        startIndex: index,
        length: name.length,
        tooltip: 'Explain this device',
      })),
    async handleTerminalLink({ name }) {
      const uri = await currentFile.find();
      if (uri !== undefined) await stories.explain(uri, name);
    },
  };
}
