import type * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { CurrentFile } from './current-file';
import type { SelectionStore } from './selection-store';

export class TopologyPreview implements vscode.Disposable {
  constructor(
    private readonly client: LanguageClient,
    private readonly store: SelectionStore,
    private readonly currentFile: CurrentFile,
    private readonly extension: vscode.Uri,
  ) {}

  show(file: unknown): void {
    void file;
  }

  refresh(): void {}

  dispose(): void {}
}
