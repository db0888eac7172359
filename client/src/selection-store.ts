/** Keeps the user's picks in VS Code's storage for this workspace, so that nothing is written into the project. */
import * as vscode from 'vscode';
import type { Selection, Selections } from '../../server/src/lsp/extensions';

const KEY = 'dtk.selections';

export class SelectionStore {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly storage: vscode.Memento) {}

  get all(): Selections {
    return this.storage.get<Selections>(KEY, {});
  }

  async update(folder: string, changes: Selection): Promise<void> {
    await this.storage.update(KEY, { ...this.all, [folder]: { ...this.all[folder], ...changes } });
    this.changed.fire();
  }

  /** An empty entry stays, so that the status bar does not ask for a board again. */
  async forget(...folders: string[]): Promise<void> {
    await this.storage.update(KEY, { ...this.all, ...Object.fromEntries(folders.map((folder) => [folder, {}])) });
    this.changed.fire();
  }
}
