import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { PinChoice, Place, Refusal, Topology } from '../../server/src/lsp/extensions';
import { announce, askForDevice, offerOf } from './add-device';
import { pickBuild } from './build-picker';
import { EditingView } from './editing-view';
import { activeEditorAmong, DEVICETREE_FILES, isAmong, SOURCE_FILES } from './file-names';
import { latestOnly } from './latest-only';
import type { FromTopologyPage, ToTopologyPage } from './page-messages';
import { showBeside } from './page-panel';
import { pickPin, pickSignal } from './topology-pins';
import { messageOf, request } from './request';
import type { SelectionStore } from './selection-store';

const NO_BUILD = { refusal: 'This file is not part of a build that has a devicetree.' };

/** The extension's half of the topology's page. */
export class TopologyView extends EditingView<FromTopologyPage, ToTopologyPage> {
  private isReady = false;
  private selected: string | undefined;

  constructor(
    client: LanguageClient,
    private readonly store: SelectionStore,
    panel: vscode.WebviewPanel,
    uri: string,
  ) {
    super(client, panel, uri);
    this.whileOpen(
      // A server that is restarting cannot answer. The picture then stays as it is.
      vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.follow(editor.document).catch(() => {})),
      vscode.window.onDidChangeTextEditorSelection(() => this.postCursor()),
    );
  }

  protected async receive(message: FromTopologyPage): Promise<void> {
    switch (message.type) {
      case 'ready':
        this.isReady = true;
        return this.refresh();
      case 'open':
        return this.open(message.place, message.takesFocus);
      case 'setStatus': {
        const { path, isEnabled } = message;
        if (isEnabled) return this.enable(path);
        return this.edit(
          () => request(this.client, 'dtk/setStatus', { uri: this.uri, path, isEnabled }),
          `${path} cannot be changed here.`,
        );
      }
      case 'select':
        this.selected = message.path;
        return this.postSettings();
      case 'setProperty': {
        const { path, name, value } = message;
        return this.edit(
          () => request(this.client, 'dtk/setProperty', { uri: this.uri, path, name, value }),
          `${name} cannot be changed here.`,
        );
      }
      case 'pickPin':
        return this.choosePin({ path: message.path, slot: message.slot });
      case 'setFlags':
        return this.setPin(message);
      case 'usePin':
        return this.choosePin({ pin: message.pin });
      case 'turnOn':
        return this.edit(
          () => request(this.client, 'dtk/setOption', { uri: this.uri, name: message.option, value: 'y' }),
          `${message.option} cannot be set here.`,
        );
      case 'addDevice': {
        const offer = await askForDevice(this.client, this.uri, message.path);
        return offer && this.apply(offer.title, offer.edit, () => announce(offer));
      }
      case 'pickBoard':
        return pickBuild(this.client, this.store, 'board', this.uri);
      default:
        return this.run(message.type);
    }
  }

  protected async load(): Promise<void> {
    if (!this.isReady) return;
    const { uri } = this;
    let answer: Topology | Refusal;
    try {
      answer = (await request(this.client, 'dtk/topology', { uri })) ?? NO_BUILD;
    } catch (error) {
      return this.post({ type: 'failure', text: messageOf(error) });
    }
    if (!this.isOpen) return;
    const subject =
      'refusal' in answer ? undefined : (answer.image ?? answer.application ?? answer.model ?? answer.board);
    this.panel.title = subject === undefined ? 'Topology' : `Topology: ${path.basename(subject)}`;
    this.post({ type: 'topology', uri, answer });
    this.postCursor();
    this.postSettings();
  }

  /** A Linux tree, or a build with no `prj.conf`, has no drivers to turn on, and takes the status alone. */
  private async enable(path: string): Promise<void> {
    const { client, uri } = this;
    const build = await request(client, 'dtk/build', { uri });
    if (build?.linux ?? build?.application === undefined)
      return this.edit(() => request(client, 'dtk/setStatus', { uri, path, isEnabled: true }), NO_BUILD.refusal);
    const offer = await offerOf(client, 'dtk/enable', { uri, node: path }, (reason) => this.refuse(reason));
    return offer && this.apply(offer.title, offer.edit, () => offer.guesses.length > 0 && announce(offer));
  }

  private async choosePin(about: { path: string; slot: string } | { pin: string }): Promise<void> {
    const { client, uri } = this;
    const choices = (await request(client, 'dtk/pinChoices', { uri, ...about })) ?? NO_BUILD;
    if ('refusal' in choices) return this.refuse(choices.refusal);
    const chosen = await ('pin' in about ? pickSignal(choices) : pickPin(choices));
    if (chosen) await this.setPin(chosen);
  }

  private setPin({ path, slot, to }: Pick<PinChoice, 'path' | 'slot' | 'to'>): Promise<void> {
    return this.edit(() => request(this.client, 'dtk/setPin', { uri: this.uri, path, slot, to }), NO_BUILD.refusal);
  }

  private readonly postSettings = latestOnly(async () => {
    const path = this.selected;
    if (path === undefined) return;
    const answer = await request(this.client, 'dtk/nodeSettings', { uri: this.uri, path }).catch((error: unknown) => ({
      refusal: messageOf(error),
    }));
    this.post({ type: 'settings', path, answer: answer ?? NO_BUILD });
  });

  /**
   * Moves to the build of the active editor, if it has a board. A file of the build that is shown moves nothing:
   * a click on a controller opens the SoC's file, which alone might be taken for another board's.
   */
  private async follow(document: vscode.TextDocument): Promise<void> {
    const uri = document.uri.toString();
    this.postCursor();
    if (uri === this.uri || !isAmong(SOURCE_FILES, document)) return;
    const shown = await request(this.client, 'dtk/build', { uri: this.uri });
    if (shown?.board !== undefined && shown.files.some((file) => vscode.Uri.file(file.path).toString() === uri)) return;
    const next = await request(this.client, 'dtk/build', { uri });
    if (next?.board === undefined || vscode.window.activeTextEditor?.document !== document) return;
    const isElsewhere = next.application !== undefined && next.application !== shown?.application;
    if (!isElsewhere && !isAmong(DEVICETREE_FILES, document)) return;
    this.uri = uri;
    this.refresh();
  }

  private readonly postCursor = latestOnly(async () => {
    if (!this.isOpen || !this.panel.visible) return;
    const editor = activeEditorAmong(DEVICETREE_FILES);
    const where = editor && {
      uri: editor.document.uri.toString(),
      position: this.client.code2ProtocolConverter.asPosition(editor.selection.active),
    };
    const path = where ? await request(this.client, 'dtk/nodeAt', where).catch(() => null) : null;
    this.post({ type: 'cursor', path });
  });

  private async open({ file, line, column, endLine, endColumn }: Place, takesFocus: boolean): Promise<void> {
    const selection = new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
    await showBeside(this.panel, vscode.Uri.file(file), { selection, preserveFocus: !takesFocus });
  }
}
