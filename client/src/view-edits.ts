/**
 * Makes a view's changes as ordinary unsaved edits, in an editor that the user can see. Undo is that
 * editor's own; the steps only tell whether it would take back a change of the view's, and not the user's typing.
 */
import * as vscode from 'vscode';
import type { EditState } from './page-messages';
import { showBeside } from './page-panel';

/** What one step did to one file. */
interface Change {
  readonly file: vscode.Uri;
  readonly isNew: boolean;
  readonly before: string;
  readonly after: string;
}

type Step = readonly Change[];
type Command = 'undo' | 'redo';

export class ViewEdits {
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private readonly touched = new Set<string>();

  constructor(private readonly panel: vscode.WebviewPanel) {}

  get state(): EditState {
    return {
      canUndo: this.next('undo').length > 0,
      canRedo: this.next('redo').length > 0,
      isUnsaved: this.unsaved().length > 0,
    };
  }

  /** Each file is edited by itself, since VS Code asks a question before it undoes an edit of several. */
  async apply(edit: vscode.WorkspaceEdit): Promise<boolean> {
    const entries = edit.entries();
    const [first] = entries;
    if (!first) return true;
    const step: Change[] = [];
    for (const [file, edits] of entries) {
      const change = await write(file, edits);
      if (!change) break;
      step.push(change);
      this.touched.add(file.toString());
    }
    if (step.length === 0) return false;
    this.done.push(step);
    this.undone = [];
    const editor = await showBeside(this.panel, first[0], { preserveFocus: true, preview: false });
    const range = first[1][0]?.range;
    if (range) editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    return step.length === entries.length;
  }

  async run(command: Command): Promise<void> {
    const changes = this.next(command);
    const step = this.stackOf(command).at(-1);
    // The first file is left in sight.
    for (const change of changes.toReversed()) {
      const { file, isNew } = change;
      if (!isNew || (await exists(file))) {
        // The command acts on the editor that has the focus.
        await showBeside(this.panel, file);
        await vscode.commands.executeCommand(command);
      }
      // The editor has no history for a file that was discarded.
      if (command === 'redo' && textNow(change) === change.before) {
        await write(file, [vscode.TextEdit.replace(new vscode.Range(0, 0, change.before.length, 1), change.after)]);
        await showBeside(this.panel, file, { preview: false });
      }
      if (isNew && command === 'undo') await discard(file);
    }
    if (this.stackOf(command).at(-1) === step) this.count(command);
    if (changes.length > 0) this.panel.reveal();
  }

  async save(): Promise<void> {
    for (const document of this.unsaved()) await document.save();
  }

  /** Keeps count of undo and redo, whether they were asked for in the view or in the editor. */
  follow({ reason }: vscode.TextDocumentChangeEvent): void {
    if (reason !== undefined) this.count(reason === vscode.TextDocumentChangeReason.Undo ? 'undo' : 'redo');
  }

  private stackOf(command: Command): Step[] {
    return command === 'undo' ? this.done : this.undone;
  }

  private count(command: Command): void {
    const [from, to] = [this.stackOf(command), this.stackOf(command === 'undo' ? 'redo' : 'undo')];
    if (from.at(-1)?.every((change) => textNow(change) === textAfter(command, change))) to.push(...from.splice(-1));
  }

  /** Returns what is left to do of the next step. The user may have taken back one of its files in the editor. */
  private next(command: Command): Step {
    const step = this.stackOf(command).at(-1) ?? [];
    const left = step.filter((change) => textNow(change) !== textAfter(command, change));
    return left.every((change) => [change.before, change.after].some((text) => text === textNow(change))) ? left : [];
  }

  private unsaved(): vscode.TextDocument[] {
    return vscode.workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && this.touched.has(uri.toString()));
  }
}

function textAfter(command: Command, { before, after }: Change): string {
  return command === 'undo' ? before : after;
}

function textNow({ file, isNew }: Change): string | undefined {
  return documentOf(file)?.getText() ?? (isNew ? '' : undefined);
}

function documentOf(file: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === file.toString());
}

function exists(file: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(file).then(
    () => true,
    () => false,
  );
}

async function write(file: vscode.Uri, edits: vscode.TextEdit[]): Promise<Change | undefined> {
  const isNew = !(await exists(file));
  if (isNew) await vscode.workspace.fs.writeFile(file, new Uint8Array());
  const document = await vscode.workspace.openTextDocument(file);
  const [before, edit] = [document.getText(), new vscode.WorkspaceEdit()];
  edit.set(file, edits);
  return (await vscode.workspace.applyEdit(edit)) ? { file, isNew, before, after: document.getText() } : undefined;
}

/** A file that a step created goes when that step is undone, and only while it is empty. */
async function discard(file: vscode.Uri): Promise<void> {
  const document = documentOf(file);
  if (document?.getText() !== '') return;
  if (document.isDirty) await document.save();
  const isOwn = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === file.toString();
  await vscode.window.tabGroups.close(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isOwn)));
  await vscode.workspace.fs.delete(file);
}
