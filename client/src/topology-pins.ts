/** Asks which pin a signal gets, or which signal a pin gets. */
import * as vscode from 'vscode';
import type { PinChoice } from '../../server/src/lsp/extensions';
import { withoutIcons } from './plain-text';

type Item = vscode.QuickPickItem & { choice?: PinChoice };

const STANDINGS = { free: 'free', used: 'in use', reserved: 'reserved', debug: 'for the debugger' };

export function pickPin(choices: readonly PinChoice[]): Promise<PinChoice | undefined> {
  const { signal = '', from } = choices[0] ?? {};
  const title = from === undefined ? `Choose a pin for ${signal}` : `Move ${signal} from ${from} to`;
  return pick(title, choices, ({ pin, notes, standing }) => [pin, notes.join(' · '), STANDINGS[standing]]);
}

export function pickSignal(choices: readonly PinChoice[]): Promise<PinChoice | undefined> {
  return pick(`Use ${choices[0]?.pin ?? ''} for`, choices, ({ signal, from, standing, notes }) => [
    signal,
    [...(from === undefined ? [] : [`now on ${from}`]), ...(standing === 'free' ? [] : notes)].join(' · '),
    from === undefined ? 'connect' : 'move here',
  ]);
}

async function pick(
  title: string,
  choices: readonly PinChoice[],
  wordsFor: (choice: PinChoice) => [label: string, description: string, heading: string],
): Promise<PinChoice | undefined> {
  const items: Item[] = [];
  let above: string | undefined;
  for (const choice of choices) {
    const [label, description, heading] = wordsFor(choice);
    if (heading !== above) items.push({ label: heading, kind: vscode.QuickPickItemKind.Separator });
    items.push({ label: withoutIcons(label), description: withoutIcons(description), choice });
    above = heading;
  }
  return (await vscode.window.showQuickPick(items, { title, matchOnDescription: true }))?.choice;
}
