import type { EditCommand, ToEditingPage } from '../src/page-messages';
import { button, element } from './elements';

/** The foot of a page that edits files: what it last did, and Undo, Redo and Save. */
export class EditBar {
  private readonly outcome = element('span', 'outcome');
  private readonly undo = button('action', 'Undo', 'Undo the last change', () => this.run('undo'));
  private readonly redo = button('action', 'Redo', 'Make the change again', () => this.run('redo'));
  private readonly save = button('action primary', 'Save', 'Save the changed files', () => this.run('save'));
  readonly element = element('footer', '', this.outcome, this.undo, this.redo, this.save);

  /** `refocus` is called when the button that has the focus can no longer be used. */
  constructor(
    private readonly send: (type: EditCommand) => void,
    private readonly refocus: () => void,
  ) {
    this.outcome.role = 'status';
    this.undo.disabled = this.redo.disabled = this.save.disabled = true;
  }

  run(command: EditCommand): void {
    this.show({ type: 'outcome', text: '', isRefusal: false });
    this.send(command);
  }

  show(message: ToEditingPage): void {
    if (message.type === 'outcome') {
      this.outcome.textContent = message.text;
      this.outcome.classList.toggle('refusal', message.isRefusal);
      return;
    }
    const focused = document.activeElement;
    this.undo.disabled = !message.state.canUndo;
    this.redo.disabled = !message.state.canRedo;
    this.save.disabled = !message.state.isUnsaved;
    if (focused instanceof HTMLButtonElement && focused.disabled) this.refocus();
  }

  shortcutFor(chord: string): (() => void) | undefined {
    if (chord === 'Mod+z') return () => this.run('undo');
    return chord === 'Mod+y' || chord === 'Mod+Shift+z' ? () => this.run('redo') : undefined;
  }
}
