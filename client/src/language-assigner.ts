/**
 * Gives a language to the files that the manifest cannot name. Most `.conf` files are not Zephyr's, and the manifest's
 * patterns ignore case, so `Kconfig.*` there would take `kconfig.py` too.
 */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { DEVICETREE_FILES, FRAGMENT_FILES, isAmong, KCONFIG_FILES } from './file-names';
import { request } from './request';

export class LanguageAssigner {
  /** A document outlives a change of language. Once it has had one, by us or by the user, it is left alone. */
  private readonly firstLanguages = new WeakMap<vscode.TextDocument, string>();
  private readonly settled = new WeakSet<vscode.TextDocument>();

  constructor(private readonly client: LanguageClient) {}

  async consider(document: vscode.TextDocument): Promise<void> {
    if (!this.isUndecided(document)) return;
    const language = await this.languageOf(document);
    if (language === undefined || !this.isUndecided(document) || isAssociated(document)) return;
    this.settled.add(document);
    if (language !== document.languageId) await vscode.languages.setTextDocumentLanguage(document, language);
  }

  private isUndecided(document: vscode.TextDocument): boolean {
    if (!this.firstLanguages.has(document)) this.firstLanguages.set(document, document.languageId);
    if (this.firstLanguages.get(document) !== document.languageId) this.settled.add(document);
    return !document.isClosed && !this.settled.has(document);
  }

  private async languageOf(document: vscode.TextDocument): Promise<string | undefined> {
    if (isAmong(DEVICETREE_FILES, document)) return undefined;
    if (isAmong(KCONFIG_FILES, document)) return 'kconfig';
    if (!isAmong(FRAGMENT_FILES, document)) return undefined;
    const kind = await request(this.client, 'dtk/kind', { uri: document.uri.toString() });
    return kind === 'fragment' ? 'kconfig-fragment' : undefined;
  }
}

/** Says whether `files.associations` gave the document its language. A pattern with no slash is for the name alone. */
function isAssociated(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration('files', document).get<object>('associations', {});
  return Object.entries(associations).some(
    ([pattern, language]) =>
      language === document.languageId &&
      isAmong({ pattern: pattern.includes('/') ? pattern : `**/${pattern}` }, document),
  );
}
