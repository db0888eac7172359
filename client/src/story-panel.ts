/** Shows one story at a time. It is a page of our own because the Markdown preview does not follow links to files. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { inform } from './notify';
import type { FromStoryPage, Story } from './page-messages';
import { openPage, showPlace } from './page-panel';
import { request } from './request';

/** The story of a named symbol or node, or why there is none. */
export async function storyOf(client: LanguageClient, uri: string, what: string): Promise<Story> {
  return (await request(client, 'dtk/explain', { uri, what })) ?? { refusal: `Nothing is known about ${what} here.` };
}

export class StoryPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown: { readonly uri: string; readonly story: Story } | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly extension: vscode.Uri,
  ) {}

  async explain(uri: string, what: string): Promise<void> {
    this.show(uri, await whileReading(storyOf(this.client, uri, what)));
  }

  show(uri: string, story: Story): void {
    if ('refusal' in story) return inform(story.refusal);
    this.shown = { uri, story };
    this.panel?.reveal(undefined, true);
    this.panel ??= this.open();
    this.panel.title = story.title;
    void this.panel.webview.postMessage(story);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(): vscode.WebviewPanel {
    const panel = openPage(this.extension, 'story', 'Explanation', true);
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage(async (message: FromStoryPage) => {
      if (!this.shown) return;
      if (message.type === 'ready') await panel.webview.postMessage(this.shown.story);
      else if (message.type === 'open') await showPlace(panel, message.place);
      else await this.explain(this.shown.uri, message.name);
    });
    return panel;
  }
}

/** The first answer waits for Kconfig to be read. */
export function whileReading<Result>(answer: Promise<Result>): Thenable<Result> {
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Explaining' }, () => answer);
}
