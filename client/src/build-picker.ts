/** Lets the user pick the board, the shields and the rest of a build, from quick picks. */
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { BuildOptionList, BuildStatus } from '../../server/src/lsp/extensions';
import { activeEditorAmong, SOURCE_FILES } from './file-names';
import { locateZephyr } from './locate-zephyr';
import { inform } from './notify';
import { withoutIcons } from './plain-text';
import { request } from './request';
import type { SelectionStore } from './selection-store';

/** An entry of the menu opens one further list, or acts at once. */
type MenuItem = vscode.QuickPickItem & { run?: () => Thenable<unknown> };

type ListedBuild = NonNullable<BuildOptionList['suggestedBuilds']>[number];
type NamedItem = vscode.QuickPickItem & { name?: string; build?: Omit<ListedBuild, 'name'> };

const separator = (label: string): NamedItem => ({ label, kind: vscode.QuickPickItemKind.Separator });
const LOCATE_ZEPHYR: NamedItem = { label: '$(folder-opened) Locate Zephyr...' };
const itemOf = ({ name, description = '' }: BuildOptionList['boards'][number]): NamedItem & { name: string } => ({
  name,
  label: withoutIcons(name),
  description: withoutIcons(description),
});
const shortPath = (file: string): string => withoutIcons(vscode.workspace.asRelativePath(file));

/** With no step, it starts at the menu, or at the list of boards when there is no board yet. */
export async function pickBuild(
  client: LanguageClient,
  store: SelectionStore,
  step?: 'board' | 'files',
  uri = activeEditorAmong(SOURCE_FILES)?.document.uri.toString(),
): Promise<void> {
  const status = uri === undefined ? null : await request(client, 'dtk/build', { uri });
  if (uri === undefined || !status) return inform('Open a devicetree, Kconfig or .conf file of a build first.');
  const isFirstAsk = !status.board && !store.all[status.folder];
  if (isFirstAsk) await store.update(status.folder, {});
  const picker = new BuildPicker(status, store, client, uri);
  await picker[step ?? (isFirstAsk ? 'board' : 'menu')]();
}

class BuildPicker {
  /** This is where the board, shields and snippets are kept. */
  private readonly key: string;

  constructor(
    private readonly status: BuildStatus,
    private readonly store: SelectionStore,
    private readonly client: LanguageClient,
    private readonly uri: string,
  ) {
    this.key = status.application ?? status.folder;
  }

  async menu(): Promise<void> {
    const { board, shields, snippets, definitions, application, files, problem, linux, image, usesSysbuild } =
      this.status;
    const listed = (names: readonly string[]): string => withoutIcons(names.join(', ')) || 'none';
    const entry = (label: string, description: string | undefined, run: MenuItem['run']): MenuItem => ({
      label,
      description,
      run,
    });
    const folder = application === undefined ? 'none' : withoutIcons(path.basename(application));
    const ofZephyr = [
      entry('$(layers) Shields', listed(shields), () => this.several('shields')),
      entry('$(extensions) Snippets', listed(snippets), () => this.several('snippets')),
      entry('$(symbol-variable) CMake variables (-D)', listed(definitions), () => this.definitions()),
      entry('$(type-hierarchy) Sysbuild', usesSysbuild ? 'used' : 'not used', () => this.sysbuild()),
      entry('$(package) Image', withoutIcons(image ?? 'the application'), () => this.image()),
      entry('$(folder) Application', folder, () => this.application()),
    ];
    const items: MenuItem[] = [
      {
        ...entry(`$(circuit-board) ${this.title}`, withoutIcons(board ?? 'none'), () => this.board()),
        detail: withoutIcons(problem ?? this.status.boardReason),
      },
      ...(linux ? [] : ofZephyr),
      separator(''),
      entry('$(files) Files in this build', String(files.length), () => this.files()),
      {
        label: '$(pulse) What was found, and what was not followed',
        run: () => vscode.commands.executeCommand('dtk.doctor'),
      },
      { label: '$(discard) Forget my picks', run: () => this.store.forget(this.key, this.status.folder) },
    ];
    await (await vscode.window.showQuickPick(items, { title: linux ? 'Linux build' : 'Zephyr build' }))?.run?.();
  }

  private get title(): string {
    return this.status.linux?.picks === 'architecture' ? 'Architecture' : 'Board';
  }

  private options(): Promise<BuildOptionList | null> {
    return request(this.client, 'dtk/options', { uri: this.uri });
  }

  async board(): Promise<void> {
    const lacksZephyr = !this.status.zephyrBase && !this.status.linux;
    const items = this.options().then((options): NamedItem[] => [
      separator(this.status.linux ? 'this overlay' : 'this application'),
      ...(options?.suggestedBuilds?.map(({ name, ...build }) => ({ ...itemOf({ name }), build })) ??
        options?.suggestedBoards.map((name) => itemOf({ name })) ??
        []),
      separator(this.status.linux ? 'for this file' : 'all boards'),
      ...(options?.boards.map(itemOf) ?? []),
      ...(lacksZephyr ? [separator(''), LOCATE_ZEPHYR] : []),
    ]);
    const placeHolder = lacksZephyr
      ? 'Zephyr was not found. Locate it, or work inside a west workspace.'
      : 'Type part of a name';
    const chosen = await vscode.window.showQuickPick(items, {
      title: this.title,
      placeHolder,
      matchOnDescription: true,
    });
    if (!chosen) return;
    if (chosen === LOCATE_ZEPHYR) return locateZephyr();
    await this.store.update(this.key, chosen.build ?? { board: chosen.name });
    const now = await request(this.client, 'dtk/build', { uri: this.uri });
    if (now?.board && !now.linux && now.boardOrigin !== 'picked')
      inform("This file belongs to another board, and keeps it. Your pick applies to the application's other files.");
  }

  private async several(kind: 'shields' | 'snippets'): Promise<void> {
    const current = this.status[kind];
    const items = this.options().then((options) =>
      (options?.[kind] ?? [])
        .map((option) => ({ ...itemOf(option), picked: current.includes(option.name) }))
        .sort((a, b) => Number(b.picked) - Number(a.picked)),
    );
    const title = kind === 'shields' ? 'Shields' : 'Snippets';
    const names = (
      await vscode.window.showQuickPick(items, { title, canPickMany: true, matchOnDescription: true })
    )?.map(({ name }) => name);
    if (!names) return;
    // They apply in order, so those that were there keep their places. They belong to the board that is showing.
    const ordered = [...new Set([...current.filter((name) => names.includes(name)), ...names])];
    await this.store.update(this.key, { [kind]: ordered, board: this.status.board });
  }

  /** They are kept one to an entry, so that a value may hold spaces and quotes as it is. */
  private async definitions(): Promise<void> {
    const { definitions } = this.status;
    const items: NamedItem[] = [...definitions.map((name) => itemOf({ name })), { label: '$(add) Add a variable...' }];
    const title = 'CMake variables';
    const chosen = definitions.length > 0 ? await vscode.window.showQuickPick(items, { title }) : items[0];
    if (!chosen) return;
    const plain = (text: string): string => text.trim().replace(/^-D\s*/, '');
    const typed = await vscode.window.showInputBox({
      title,
      value: chosen.name,
      placeHolder: 'NAME=VALUE',
      prompt: `As -D after "west build --".${chosen.name === undefined ? '' : ' Clear it to remove the variable.'}`,
      validateInput: (text) => (/^$|^[^\s:=]+(:[A-Z]+)?=/.test(plain(text)) ? undefined : 'The form is NAME=VALUE.'),
    });
    if (typed === undefined) return;
    const nameOf = (text: string): string => text.replace(/[:=].*/s, '');
    const others = definitions.filter((each) => each !== chosen.name && nameOf(each) !== nameOf(plain(typed)));
    await this.store.update(this.key, { definitions: [...others, plain(typed)].filter(Boolean) });
  }

  private async sysbuild(): Promise<void> {
    const items = [
      {
        label: 'Work it out',
        description: "from the build folder, west's settings, the application's files or the SDK",
      },
      { label: 'Use sysbuild', sysbuild: true },
      { label: 'Do not use sysbuild', sysbuild: false },
    ];
    const chosen = await vscode.window.showQuickPick(items, { title: 'Sysbuild' });
    if (chosen) await this.store.update(this.key, { sysbuild: chosen.sysbuild });
  }

  /** Each view follows the file in the editor, so an image is shown by opening one of its files. */
  private async image(): Promise<void> {
    const items = request(this.client, 'dtk/images', { uri: this.uri }).then((images) =>
      (images ?? []).map((image) => ({
        ...itemOf({ name: image.name, description: image.board }),
        detail: shortPath(image.file),
        image,
      })),
    );
    const { image } = (await vscode.window.showQuickPick(items, { title: 'Show the image' })) ?? {};
    if (!image) return;
    if (image.folder !== undefined)
      await this.store.update(image.folder, { application: this.status.application, image: image.name });
    await vscode.window.showTextDocument(vscode.Uri.file(image.file));
  }

  private async application(): Promise<void> {
    const items = vscode.workspace.findFiles('**/prj.conf').then((found) =>
      found
        .map(({ fsPath }) => path.dirname(fsPath))
        .sort((a, b) => a.length - b.length)
        .map((folder) => ({ folder, label: withoutIcons(path.basename(folder)), description: shortPath(folder) })),
    );
    const chosen = await vscode.window.showQuickPick(items, {
      title: 'See this file in the build of',
      matchOnDescription: true,
    });
    if (chosen) await this.store.update(this.status.folder, { application: chosen.folder, image: undefined });
  }

  async files(): Promise<void> {
    const items = this.status.files.flatMap(({ path: file, role }): (vscode.QuickPickItem & { file?: string })[] => [
      ...(role === 'included' ? [] : [separator(role)]),
      {
        file,
        label: `${role === 'included' ? '$(blank)' : '$(file)'} ${withoutIcons(path.basename(file))}`,
        description: shortPath(path.dirname(file)),
      },
    ]);
    const chosen = await vscode.window.showQuickPick(items, {
      title: 'Files in this build, in the order that they are read',
      matchOnDescription: true,
    });
    if (chosen?.file) await vscode.window.showTextDocument(vscode.Uri.file(chosen.file));
  }
}
