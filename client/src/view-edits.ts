/**
 * Makes a view's changes as ordinary unsaved edits, in an editor that the user can see. Undo is that
 * editor's own; the steps only tell whether it would take back a change of the view's, and not the user's typing.
 */
import * as vscode from 'vscode';
import type { EditState } from './page-messages';
import { showBeside } from './page-panel';

interface Step {
  readonly document: vscode.TextDocument;
  readonly before: string;
  readonly after: string;
}

export class ViewEdits {
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private readonly touched = new Set<vscode.TextDocument>();

  constructor(private readonly panel: vscode.WebviewPanel) {}

  get state(): EditState {
    return {
      canUndo: this.next('undo') !== undefined,
      canRedo: this.next('redo') !== undefined,
      isUnsaved: this.unsaved().length > 0,
    };
  }

  async apply(edit: vscode.WorkspaceEdit): Promise<boolean> {
    const [first] = edit.entries();
    if (!first) return true;
    const before = await textOf(first[0]);
    if (!(await vscode.workspace.applyEdit(edit))) return false;
    for (const [file] of edit.entries()) this.touched.add(await vscode.workspace.openTextDocument(file));
    const editor = await showBeside(this.panel, first[0], { preserveFocus: true, preview: false });
    const range = first[1][0]?.range;
    if (range) editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    this.done.push({ document: editor.document, before, after: editor.document.getText() });
    this.undone = [];
    return true;
  }

  async run(command: 'undo' | 'redo'): Promise<void> {
    const step = this.next(command);
    if (!step) return;
    // The command acts on the editor that has the focus.
    await showBeside(this.panel, step.document.uri);
    await vscode.commands.executeCommand(command);
    this.panel.reveal();
  }

  async save(): Promise<void> {
    for (const document of this.unsaved()) await document.save();
  }

  /** Keeps count of undo and redo, whether they were asked for in the view or in the editor. */
  follow({ document, reason }: vscode.TextDocumentChangeEvent): void {
    if (reason === undefined) return;
    const isUndo = reason === vscode.TextDocumentChangeReason.Undo;
    const [from, to] = isUndo ? [this.done, this.undone] : [this.undone, this.done];
    const step = from.at(-1);
    if (step?.document === document && document.getText() === (isUndo ? step.before : step.after))
      to.push(...from.splice(-1));
  }

  private next(command: 'undo' | 'redo'): Step | undefined {
    const step = (command === 'undo' ? this.done : this.undone).at(-1);
    if (!step || step.document.isClosed) return undefined;
    return step.document.getText() === (command === 'undo' ? step.after : step.before) ? step : undefined;
  }

  private unsaved(): vscode.TextDocument[] {
    return [...this.touched].filter(({ isDirty, isClosed }) => isDirty && !isClosed);
  }
}

/** Returns an empty text for a file that the edit is about to create. */
function textOf(file: vscode.Uri): Thenable<string> {
  return vscode.workspace.openTextDocument(file).then(
    (document) => document.getText(),
    () => '',
  );
}
