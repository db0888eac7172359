import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { BuildStatus } from '../../server/src/lsp/extensions';
import { boardReason, withoutIcons } from './build-wording';
import { activeEditorAmong, SOURCE_FILES } from './file-names';
import type { SelectionStore } from './selection-store';
import { request } from './server';

/** Shows the build of the active file, and asks for a board when there is none. */
export class BuildStatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('dtk.build', vscode.StatusBarAlignment.Left, 0);

  constructor(
    private readonly client: LanguageClient,
    private readonly store: SelectionStore,
  ) {
    this.item.name = 'Zephyr build';
    this.item.command = 'dtk.selectBuild';
  }

  async refresh(): Promise<void> {
    const editor = activeEditorAmong(SOURCE_FILES);
    const status =
      editor && this.client.isRunning()
        ? await request(this.client, 'dtk/build', { uri: editor.document.uri.toString() })
        : null;
    if (editor !== activeEditorAmong(SOURCE_FILES)) return;
    if (status) this.show(status);
    else this.item.hide();
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(status: BuildStatus): void {
    const { board, shields, snippets, problem, zephyrBase, image, linux } = status;
    const what = linux?.picks === 'architecture' ? 'Architecture' : 'Board';
    const summary =
      board &&
      [(image ? `${image}: ` : '') + board + (status.isAssumed ? ' (assumed)' : ''), ...shields, ...snippets].join(
        ' + ',
      );
    // Opening the picker leaves an entry in the store, so each application asks only once.
    const isAsking = !board && !this.store.all[status.folder];
    this.item.text = `$(${problem ? 'warning' : 'circuit-board'}) ${withoutIcons(summary ?? (isAsking ? 'Select a board' : 'No board'))}`;
    this.item.backgroundColor =
      isAsking || problem ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
    this.item.tooltip = [
      problem,
      board ? `${what}: ${board} (${boardReason(status)})` : `No board. ${boardReason(status)}.`,
      status.buildFolder && `Options from: ${status.buildFolder}`,
      status.application && `Application: ${status.application}`,
      image && `Sysbuild image: ${image}`,
      linux
        ? `Kernel: ${linux.kernel ?? 'not found'}`
        : `Zephyr: ${zephyrBase ?? 'not found, so the starter bindings are used'}`,
    ]
      .filter(Boolean)
      .join('\n');
    this.item.show();
  }
}
