/** Finds the file whose build is meant, for commands that are run from a terminal, a view or a file of another kind. */
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { isAmong, SOURCE_FILES } from './file-names';
import { inform } from './notify';
import { withoutIcons } from './plain-text';
import { request } from './request';

const REMEMBERED = 20;

export class CurrentFile {
  /** The file that was active last comes first. */
  private recent: string[] = [];

  constructor(private readonly client: LanguageClient) {
    for (const editor of [...vscode.window.visibleTextEditors, vscode.window.activeTextEditor]) this.note(editor);
  }

  note(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isAmong(SOURCE_FILES, editor.document)) return;
    const uri = editor.document.uri.toString();
    this.recent = [uri, ...this.recent.filter((other) => other !== uri)].slice(0, REMEMBERED);
  }

  /**
   * The file that a button in an editor's title has `given`, or the last of our files to be active, or else an
   * application's `prj.conf`. Says so when there is none.
   */
  async find(given?: unknown): Promise<string | undefined> {
    if (given instanceof vscode.Uri && given.scheme === 'file') return given.toString();
    for (const uri of this.recent) if (await request(this.client, 'dtk/build', { uri })) return uri;
    const applications = (await vscode.workspace.findFiles('**/prj.conf'))
      .sort((a, b) => a.path.length - b.path.length)
      .map((file) => ({
        uri: file.toString(),
        label: withoutIcons(path.basename(path.dirname(file.fsPath))),
        description: withoutIcons(vscode.workspace.asRelativePath(file)),
      }));
    if (applications.length === 0) inform('Open a file of a Zephyr application first.');
    if (applications.length <= 1) return applications[0]?.uri;
    return (await vscode.window.showQuickPick(applications, { title: 'Application', matchOnDescription: true }))?.uri;
  }
}
