import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { CurrentFile } from './current-file';
import type { TopologyPageState } from './page-messages';
import { loadPage, openPage } from './page-panel';
import type { SelectionStore } from './selection-store';
import { TopologyView } from './topology-view';

/** Keeps the one topology view: opens it when asked, and brings it back after the window reloads. */
export class TopologyPreview implements vscode.Disposable {
  private view: TopologyView | undefined;
  private readonly restorer: vscode.Disposable;

  constructor(
    private readonly client: LanguageClient,
    private readonly store: SelectionStore,
    private readonly currentFile: CurrentFile,
    private readonly extension: vscode.Uri,
  ) {
    this.restorer = vscode.window.registerWebviewPanelSerializer('dtk.topology', {
      deserializeWebviewPanel: (panel, state?: TopologyPageState) => Promise.resolve(this.restore(panel, state?.uri)),
    });
  }

  async show(file: unknown): Promise<void> {
    const uri = await this.currentFile.find(file);
    if (uri === undefined) return;
    if (this.view?.isOpen) this.view.showBuildOf(uri, true);
    else
      this.view = new TopologyView(
        this.client,
        this.store,
        openPage(this.extension, 'topology', 'Topology', true),
        uri,
      );
  }

  refresh(): void {
    this.view?.refresh();
  }

  /** The panel is left open, for VS Code to restore. */
  dispose(): void {
    this.restorer.dispose();
  }

  private restore(panel: vscode.WebviewPanel, uri: string | undefined): void {
    if (uri === undefined || this.view?.isOpen) return void panel.dispose();
    loadPage(panel, this.extension, 'topology');
    this.view = new TopologyView(this.client, this.store, panel, uri);
  }
}
