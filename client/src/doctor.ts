/** Shows what `dtk doctor` says about the current build, in a new document that can be pasted into a bug report. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { CurrentFile } from './current-file';
import { inform } from './notify';
import { request } from './request';

export async function showDoctor(client: LanguageClient, currentFile: CurrentFile): Promise<void> {
  const uri = await currentFile.find();
  if (uri === undefined) return;
  const examination = await request(client, 'dtk/doctor', { uri });
  if (!examination) return inform('Open a file of a Zephyr application first.');
  const content = `${examination.text}${'Editor'.padEnd(16)}${vscode.env.appName} ${vscode.version}\n`;
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: 'plaintext' }));
}
