/** Shows the build of the active file, and asks for a board when there is none. */
import * as vscode from 'vscode';
import type { BuildStatus } from '../../server/src/lsp/extensions';
import { activeEditorAmong, SOURCE_FILES } from './file-names';
import { latestOnly } from './latest-only';
import { withoutIcons } from './plain-text';
import { request } from './request';
import type { SelectionStore } from './selection-store';
import type { Server } from './server';

export class BuildStatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('dtk.build', vscode.StatusBarAlignment.Left, 0);

  constructor(
    private readonly server: Server,
    private readonly store: SelectionStore,
  ) {
    this.item.name = 'Devicetree & Kconfig build';
  }

  readonly refresh = latestOnly(async () => {
    const uri = activeEditorAmong(SOURCE_FILES)?.document.uri.toString();
    if (uri !== undefined && this.server.isGivenUp) return this.showStopped();
    // It fails while the server restarts, and is asked again after that.
    const status = uri === undefined ? null : await request(this.server.client, 'dtk/build', { uri }).catch(() => null);
    if (uri !== activeEditorAmong(SOURCE_FILES)?.document.uri.toString()) return;
    if (status) this.show(status);
    else this.item.hide();
  });

  dispose(): void {
    this.item.dispose();
  }

  private showStopped(): void {
    this.item.text = '$(error) Server stopped';
    this.item.tooltip = 'Devicetree and Kconfig are not being checked. Click to restart the language server.';
    this.item.backgroundColor = new vscode.ThemeColor('statusBarItem.errorBackground');
    this.item.command = 'dtk.restartServer';
    this.item.show();
  }

  private show(status: BuildStatus): void {
    const { board, shields, snippets, problem, zephyrBase, image, linux } = status;
    const what = linux?.picks === 'architecture' ? 'Architecture' : 'Board';
    const doubt = status.isAssumed ? ' (assumed)' : status.isGuess ? ' (guess)' : '';
    const summary = board && [(image ? `${image}: ` : '') + board + doubt, ...shields, ...snippets].join(' + ');
    // Opening the picker leaves an entry in the store, so each application asks only once.
    const isAsking = !board && !this.store.all[status.folder];
    this.item.text = `$(${problem ? 'warning' : 'circuit-board'}) ${withoutIcons(summary ?? (isAsking ? 'Select a board' : 'No board'))}`;
    this.item.backgroundColor =
      isAsking || problem ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
    this.item.tooltip = [
      problem,
      board ? `${what}: ${board} (${status.boardReason})` : `No board. ${status.boardReason}.`,
      status.buildFolder && `Options from: ${status.buildFolder}`,
      status.definitions.length > 0 && `CMake is given: ${status.definitions.map((each) => `-D${each}`).join(' ')}`,
      ...status.notFollowed.map((each) => `Not followed: ${each}`),
      status.application && `Application: ${status.application}`,
      image ? `Image: ${image}` : status.usesSysbuild && 'Built with sysbuild',
      linux
        ? `Kernel: ${linux.kernel ?? 'not found'}`
        : `Zephyr: ${zephyrBase ?? 'not found, so the starter bindings are used'}`,
    ]
      .filter(Boolean)
      .join('\n');
    this.item.command = 'dtk.selectBuild';
    this.item.show();
  }
}
