/** Tells the language client what to ask the server about files of other extensions' languages. */
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { BINDING_FILES, C_FILES, LAYOUT_FILES } from './file-names';

/**
 * Serves C, binding and layout files beside the extensions that own those languages. They are kept out of the client's own
 * selector, which would make us a second formatter, outline and source of colours for them.
 */
export function companionFeature(client: lsp.LanguageClient): lsp.StaticFeature {
  const only = (...documentSelector: lsp.DocumentSelector): { documentSelector: lsp.DocumentSelector } => ({
    documentSelector,
  });
  const both = only(C_FILES, BINDING_FILES);
  const all = only(C_FILES, BINDING_FILES, LAYOUT_FILES);
  const as = <Options>(name: string, registerOptions: Options): lsp.RegistrationData<Options> => ({
    id: `dtk.companions.${name}`,
    registerOptions,
  });
  return {
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: 'static' }),
    // The features that were registered with forget their registrations by themselves.
    clear: () => undefined,
    initialize() {
      const syncKind = lsp.TextDocumentSyncKind.Incremental;
      client.getFeature(lsp.DidOpenTextDocumentNotification.method).register(as('open', all));
      client.getFeature(lsp.DidChangeTextDocumentNotification.method).register(as('change', { ...all, syncKind }));
      client.getFeature(lsp.DidCloseTextDocumentNotification.method).register(as('close', all));
      const completion = client.getFeature(lsp.CompletionRequest.method);
      completion.register(as('c', { ...only(C_FILES), triggerCharacters: ['('] }));
      completion.register(as('yaml', only(BINDING_FILES)));
      client.getFeature(lsp.HoverRequest.method).register(as('hover', both));
      client.getFeature(lsp.DefinitionRequest.method).register(as('definition', both));
      client.getFeature(lsp.DocumentLinkRequest.method).register(as('links', only(BINDING_FILES)));
      const codeActionKinds = [vscode.CodeActionKind.QuickFix.value];
      client.getFeature(lsp.CodeActionRequest.method).register(as('fixes', { ...both, codeActionKinds }));
    },
  };
}
