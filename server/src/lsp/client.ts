/** Reads what a client declares when it starts the server. No other file looks at `ClientCapabilities`. */
import * as lsp from 'vscode-languageserver';

export interface Client {
  readonly hoverFormat: lsp.MarkupKind;
  readonly completionFormat: lsp.MarkupKind;
  readonly signatureFormat: lsp.MarkupKind;

  readonly hasSnippets: boolean;
  readonly indentsCompletions: boolean;
  readonly canIndentCompletions: boolean;
  readonly completionKinds: lsp.CompletionItemKind[] | undefined;
  readonly takesLabelDetails: boolean;
  readonly takesCompletionTags: boolean;
  /** Before completions had tags, they had a `deprecated` field. */
  readonly needsDeprecatedField: boolean;
  readonly hasParameterOffsets: boolean;
  readonly canMarkNoParameter: boolean;

  readonly hasNestedSymbols: boolean;
  readonly documentSymbolKinds: lsp.SymbolKind[] | undefined;
  readonly workspaceSymbolKinds: lsp.SymbolKind[] | undefined;

  readonly takesRelatedInformation: boolean;
  readonly takesDiagnosticTags: boolean;
  readonly takesCodeDescriptions: boolean;

  readonly hasActionLiterals: boolean;
  readonly takesPreferredActions: boolean;
  readonly canPrepareRename: boolean;
  readonly canApplyEdits: boolean;
  readonly canCreateFiles: boolean;
  readonly canRenameFiles: boolean;
  readonly canShowFiles: boolean;

  readonly canGiveSettings: boolean;
  readonly canRefreshHints: boolean;
  readonly canRefreshTokens: boolean;
}

/**
 * A feature that changes the shape or the meaning of an answer is used only when the client declares it. A field that
 * a client can simply ignore, such as a tag, is sent unless the client declines it.
 */
export function clientOf(capabilities: lsp.ClientCapabilities | null | undefined): Client {
  const { workspace, textDocument, window } = capabilities ?? {};
  const { completion, codeAction, documentSymbol, publishDiagnostics } = textDocument ?? {};
  const item = completion?.completionItem;
  const signature = textDocument?.signatureHelp?.signatureInformation;
  const fileOperations = workspace?.workspaceEdit?.resourceOperations;
  return {
    hoverFormat: formatOf(textDocument?.hover?.contentFormat),
    completionFormat: formatOf(item?.documentationFormat),
    signatureFormat: formatOf(signature?.documentationFormat),

    hasSnippets: item?.snippetSupport === true,
    indentsCompletions: completion?.insertTextMode === lsp.InsertTextMode.adjustIndentation,
    canIndentCompletions: lists(item?.insertTextModeSupport?.valueSet, lsp.InsertTextMode.adjustIndentation),
    completionKinds: completion?.completionItemKind?.valueSet,
    takesLabelDetails: item?.labelDetailsSupport === true,
    takesCompletionTags: allows(item?.tagSupport?.valueSet, lsp.CompletionItemTag.Deprecated),
    needsDeprecatedField: item?.deprecatedSupport === true && !item.tagSupport,
    hasParameterOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    canMarkNoParameter: signature?.noActiveParameterSupport === true,

    hasNestedSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    documentSymbolKinds: documentSymbol?.symbolKind?.valueSet,
    workspaceSymbolKinds: workspace?.symbol?.symbolKind?.valueSet,

    takesRelatedInformation: publishDiagnostics?.relatedInformation !== false,
    takesDiagnosticTags: allows(publishDiagnostics?.tagSupport?.valueSet, lsp.DiagnosticTag.Deprecated),
    takesCodeDescriptions: publishDiagnostics?.codeDescriptionSupport === true,

    hasActionLiterals: Boolean(codeAction?.codeActionLiteralSupport),
    takesPreferredActions: codeAction?.isPreferredSupport !== false,
    canPrepareRename: textDocument?.rename?.prepareSupport === true,
    canApplyEdits: workspace?.applyEdit === true,
    canCreateFiles: lists(fileOperations, 'create'),
    canRenameFiles: lists(fileOperations, 'rename'),
    canShowFiles: window?.showDocument?.support === true,

    canGiveSettings: Boolean(workspace?.configuration),
    canRefreshHints: workspace?.inlayHint?.refreshSupport === true,
    canRefreshTokens: workspace?.semanticTokens?.refreshSupport === true,
  };
}

export function lists<Value>(declared: readonly Value[] | undefined, value: Value): boolean {
  return Array.isArray(declared) && declared.includes(value);
}

function allows<Value>(declared: readonly Value[] | undefined, value: Value): boolean {
  return !Array.isArray(declared) || declared.includes(value);
}

/** A client lists its formats with the one that it prefers first. */
function formatOf(declared: readonly lsp.MarkupKind[] | undefined): lsp.MarkupKind {
  return (Array.isArray(declared) ? declared : []).find(lsp.MarkupKind.is) ?? lsp.MarkupKind.PlainText;
}
