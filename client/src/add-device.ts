/** Adds a device or enables a peripheral: asks what and where, applies the server's edit, and says what to confirm. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { AdditionOffer, Part, PeripheralChoice, Refusal, Requests } from '../../server/src/lsp/extensions';
import { latestOnly } from './latest-only';
import { warn } from './notify';
import { withoutIcons, withoutLinks } from './plain-text';
import { request } from './request';

export interface Offer extends Omit<AdditionOffer, 'edit'> {
  readonly edit: vscode.WorkspaceEdit;
}

const COPY = 'Copy the C';

/** `bus` is a path. Without it, the user is asked where there is a choice. */
export async function askForDevice(client: LanguageClient, uri: string, bus?: string): Promise<Offer | undefined> {
  const compatible = (await pickPart(client, uri, bus))?.compatible;
  if (compatible === undefined) return undefined;
  const buses = bus === undefined ? ((await request(client, 'dtk/buses', { uri, compatible })) ?? []) : [];
  if (buses.length <= 1) return offerOf(client, 'dtk/add', { uri, compatible, bus });
  const first = { label: 'The first that works', description: 'in the order below', choice: undefined };
  const picked = await vscode.window.showQuickPick([first, ...buses.map(itemOf)], {
    title: `Add ${withoutIcons(compatible)} on`,
    matchOnDescription: true,
  });
  return picked && offerOf(client, 'dtk/add', { uri, compatible, bus: picked.choice?.path });
}

export async function askForPeripheral(client: LanguageClient, uri: string): Promise<Offer | undefined> {
  const items = request(client, 'dtk/peripherals', { uri }).then((found) =>
    Array.isArray(found) ? found.map(itemOf) : [],
  );
  const picked = await vscode.window.showQuickPick(items, { title: 'Enable a peripheral', matchOnDescription: true });
  return picked && offerOf(client, 'dtk/enable', { uri, node: picked.choice.path, kind: picked.choice.kind });
}

/** A part's completion gives the command what would otherwise be asked. */
export function isPartRequest(given: unknown): given is Requests['dtk/add'][0] {
  return typeof given === 'object' && given !== null && 'compatible' in given;
}

/** Shows the reason when there is no edit. */
export async function offerOf<Method extends 'dtk/add' | 'dtk/enable'>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method][0],
  refuse = warn,
): Promise<Offer | undefined> {
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Choosing pins and checking the drivers' },
    (): Promise<AdditionOffer | Refusal | null> => request(client, method, params),
  );
  if (result && !('refusal' in result))
    return { ...result, edit: await client.protocol2CodeConverter.asWorkspaceEdit(result.edit) };
  refuse(result?.refusal ?? 'Open a file of a Zephyr application first.');
  return undefined;
}

/** As a refactoring, it is undone in one step, and its files are saved unless the user has turned that off. */
export async function carryOut(offer: Offer | undefined): Promise<void> {
  if (!offer) return;
  const changes = offer.edit.entries();
  const [file, edits = []] = changes.find(([{ path }]) => !path.endsWith('.conf')) ?? changes[0] ?? [];
  if (file && !(await vscode.workspace.applyEdit(offer.edit, { isRefactoring: true })))
    return warn('The edit could not be applied.');
  const start = edits.at(-1)?.range.start;
  if (file)
    await vscode.window.showTextDocument(file, { preview: false, selection: start && new vscode.Range(start, start) });
  announce(file ? offer : { ...offer, title: 'It is enabled already' });
}

export function announce({ title, guesses, caveats, code }: Offer): void {
  const confirm = guesses.length > 0 ? ['Confirm against your wiring:', ...guesses] : [];
  const text = [`${title}.`, ...confirm, ...caveats, `In C: ${code.split('\n').at(-1)}`].join(' ');
  void vscode.window.showInformationMessage(withoutLinks(text), COPY).then(async (choice) => {
    if (choice === COPY) await vscode.env.clipboard.writeText(`${code}\n`);
  });
}

function itemOf(choice: PeripheralChoice): vscode.QuickPickItem & { choice: PeripheralChoice } {
  const [label = '', ...others] = choice.labels;
  const facts = [choice.kind, ...others, choice.isEnabled ? 'enabled' : undefined];
  return { label: withoutIcons(label), description: withoutIcons(facts.filter(Boolean).join(' · ')), choice };
}

/** The server searches as the user types, since it also knows the vendors' names and the families of parts. */
function pickPart(client: LanguageClient, uri: string, bus: string | undefined): Promise<Part | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { part: Part }>();
  picker.title = 'Add a device';
  picker.placeholder = 'A part number, a vendor, or words such as "humidity sensor"';
  let shownFor: string | undefined;
  let isAccepted = false;
  return new Promise((resolve) => {
    const finish = (part: Part | undefined): void => {
      resolve(part);
      picker.dispose();
    };
    const search = latestOnly(async () => {
      const query = picker.value;
      const parts = query.trim() === '' ? [] : ((await request(client, 'dtk/parts', { uri, query, bus })) ?? []);
      picker.items = parts.map((part) => ({
        label: withoutIcons(part.compatible),
        description: withoutIcons([part.vendor, ...part.buses].filter(Boolean).join(' · ')),
        detail: withoutIcons(part.summary),
        alwaysShow: true,
        part,
      }));
      shownFor = query;
      picker.busy = query !== picker.value;
      if (isAccepted && !picker.busy && parts[0]) finish(parts[0]);
      isAccepted &&= picker.busy;
    });
    picker.onDidChangeValue(() => {
      picker.busy = true;
      search();
    });
    // An Enter that comes before the answer is meant for that answer, and not for the list of a shorter word.
    picker.onDidAccept(() => {
      isAccepted = shownFor !== picker.value;
      if (!isAccepted && picker.activeItems[0]) finish(picker.activeItems[0].part);
    });
    picker.onDidHide(() => finish(undefined));
    picker.show();
  });
}
