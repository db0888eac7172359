/** This is the extension's half of the configuration view: it asks the server for the page, and makes the edits. */
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Menu, MenuQuery } from '../../server/src/lsp/extensions';
import { pickBuild } from './build-picker';
import { EditingView } from './editing-view';
import { latestOnly } from './latest-only';
import type { FromConfigurationPage, ToConfigurationPage } from './page-messages';
import { openPage, showBeside, showPlace } from './page-panel';
import { messageOf, request } from './request';
import type { SelectionStore } from './selection-store';
import { storyOf } from './story-panel';

const NO_MENU: Menu = { rows: [], omitted: 0, problem: 'This file is not part of a Zephyr build.' };

export class ConfigurationView extends EditingView<FromConfigurationPage, ToConfigurationPage> {
  /** There is no query until the page has loaded. */
  private query: MenuQuery | undefined;
  private explained: string | undefined;
  private fragment: string | undefined;

  constructor(
    client: LanguageClient,
    private readonly store: SelectionStore,
    extension: vscode.Uri,
    uri: string,
  ) {
    super(client, openPage(extension, 'configuration', 'Configuration', false), uri);
  }

  protected async receive(message: FromConfigurationPage): Promise<void> {
    switch (message.type) {
      case 'query':
        this.query = message.query;
        return this.refresh();
      case 'explain':
        this.explained = message.name;
        return this.postStory();
      case 'set': {
        const { name, value } = message;
        return this.edit(
          () => request(this.client, 'dtk/setOption', { uri: this.uri, name, value }),
          `${name} cannot be set here.`,
        );
      }
      case 'undo':
      case 'redo':
      case 'save':
        return this.run(message.type);
      case 'open':
        return showPlace(this.panel, message.place);
      case 'pickBoard':
        return pickBuild(this.client, this.store, 'board', this.uri);
      case 'openFragment':
        if (this.fragment !== undefined) await showBeside(this.panel, vscode.Uri.file(this.fragment));
    }
  }

  protected async load(): Promise<void> {
    if (!this.query) return;
    await this.postMenu(this.query);
    this.postStory();
  }

  private async postMenu(query: MenuQuery): Promise<void> {
    const menu = await request(this.client, 'dtk/menu', { uri: this.uri, ...query }).then(
      (answer) => answer ?? NO_MENU,
      (error: unknown): Menu => ({ ...NO_MENU, problem: messageOf(error) }),
    );
    if (!this.isOpen) return;
    this.fragment = menu.fragment;
    this.panel.title = menu.application ? `Configuration: ${path.basename(menu.application)}` : 'Configuration';
    const fragment = menu.fragment && menu.application ? path.relative(menu.application, menu.fragment) : menu.fragment;
    this.post({ type: 'menu', menu: { ...menu, fragment }, query });
  }

  private readonly postStory = latestOnly(async () => {
    const name = this.explained;
    if (name === undefined) return;
    const story = await storyOf(this.client, this.uri, name).catch((error: unknown) => ({ refusal: messageOf(error) }));
    this.post({ type: 'story', name, story });
  });
}
