/** Turns the language service's results into the protocol's types, in the forms that the client has declared. */
import * as lsp from 'vscode-languageserver';
import { withoutBlanks, type Completion, type Completions } from '../features/completion/completion';
import { withoutMarkup } from '../features/markdown';
import type { Diagnostic } from '../rules/diagnose';
import type { Capture, OutlineItem } from '../syntax/outline';
import { LIMITS } from '../text/limits';
import { textOf, type Source, type Span } from '../text/source';
import { lists, type Client } from './client';
import type { Uris } from './uris';

const SEVERITIES = { error: 1, warning: 2, info: 3, hint: 4 } as const;
const COMPLETION_KINDS: Record<Completion['kind'], lsp.CompletionItemKind> = {
  property: lsp.CompletionItemKind.Property,
  value: lsp.CompletionItemKind.EnumMember,
  compatible: lsp.CompletionItemKind.Class,
  node: lsp.CompletionItemKind.Reference,
  macro: lsp.CompletionItemKind.Constant,
  file: lsp.CompletionItemKind.File,
  folder: lsp.CompletionItemKind.Folder,
  keyword: lsp.CompletionItemKind.Keyword,
  option: lsp.CompletionItemKind.Variable,
};
/** A client that does not list a kind knows only those of the protocol's first version, which these stand in for. */
const OLDER_COMPLETION_KINDS: Partial<Record<lsp.CompletionItemKind, lsp.CompletionItemKind>> = {
  [lsp.CompletionItemKind.EnumMember]: lsp.CompletionItemKind.Value,
  [lsp.CompletionItemKind.Constant]: lsp.CompletionItemKind.Value,
  [lsp.CompletionItemKind.Folder]: lsp.CompletionItemKind.File,
};
const SYMBOL_KINDS = {
  node: lsp.SymbolKind.Struct,
  property: lsp.SymbolKind.Property,
  menu: lsp.SymbolKind.Namespace,
  option: lsp.SymbolKind.Variable,
  label: lsp.SymbolKind.Constant,
  alias: lsp.SymbolKind.Property,
};

export function toRange({ source, start, end }: Span): lsp.Range {
  // A parser that blames one code unit of an emoji means all of it.
  const isInEmoji = (offset: number): boolean => (source.text.codePointAt(offset - 1) ?? 0) > 0xffff;
  return {
    start: toPosition(source, isInEmoji(start) ? start - 1 : start),
    end: toPosition(source, isInEmoji(end) ? end + 1 : end),
  };
}

/** The protocol has no position after the text, or between the two characters of a line ending. */
function toPosition(source: Source, offset: number): lsp.Position {
  const { text } = source;
  const isInLineEnding = text[offset] === '\n' && text[offset - 1] === '\r';
  return source.positionAt(isInLineEnding ? offset - 1 : Math.min(offset, text.length));
}

export function toMarkup(markdown: string, kind: lsp.MarkupKind): lsp.MarkupContent {
  return { kind, value: kind === lsp.MarkupKind.Markdown ? markdown : withoutMarkup(markdown) };
}

/** Plain documentation is sent as a string, which the oldest clients read too. In a hover, a string would be Markdown. */
export function toDocumentation(
  markdown: string | undefined,
  kind: lsp.MarkupKind,
): lsp.MarkupContent | string | undefined {
  if (!markdown) return undefined;
  return kind === lsp.MarkupKind.Markdown ? toMarkup(markdown, kind) : withoutMarkup(markdown);
}

export function toDiagnostic({ span, severity, code, message, related }: Diagnostic, uris: Uris): lsp.Diagnostic {
  return {
    range: toRange(span),
    severity: SEVERITIES[severity],
    code,
    codeDescription: uris.rulePage && { href: uris.uriOf(uris.rulePage(code)) },
    source: 'dtk',
    message,
    tags: code.startsWith('deprecated-') ? [lsp.DiagnosticTag.Deprecated] : undefined,
    relatedInformation: related.map((each) => ({
      message: each.message,
      location: { uri: uris.uriOf(each.span.source.path), range: toRange(each.span) },
    })),
  };
}

/** Leaves out the fields of a diagnostic that the client has declined. */
export function withoutDeclined(diagnostic: lsp.Diagnostic, client: Client): lsp.Diagnostic {
  return {
    ...diagnostic,
    tags: client.takesDiagnosticTags ? diagnostic.tags : undefined,
    relatedInformation: client.takesRelatedInformation ? diagnostic.relatedInformation : undefined,
  };
}

export function toCompletionList(
  { items, isPartial }: Completions,
  client: Client,
  commandOf: (item: Completion) => lsp.Command | undefined,
): lsp.CompletionList {
  const { hasSnippets } = client;
  const asksToIndent = hasSnippets && client.canIndentCompletions && !client.indentsCompletions;
  const knownKind = (kind: lsp.CompletionItemKind): lsp.CompletionItemKind =>
    lists(client.completionKinds, kind) ? kind : (OLDER_COMPLETION_KINDS[kind] ?? kind);
  return {
    isIncomplete: isPartial,
    items: items.map((item, index) => ({
      label: item.label,
      kind: knownKind(COMPLETION_KINDS[item.kind]),
      labelDetails: client.takesLabelDetails && item.note !== undefined ? { description: item.note } : undefined,
      detail: item.detail,
      documentation: toDocumentation(item.documentation, client.completionFormat),
      tags: item.isDeprecated && client.takesCompletionTags ? [lsp.CompletionItemTag.Deprecated] : undefined,
      deprecated: item.isDeprecated && client.needsDeprecatedField ? true : undefined,
      filterText: item.filterText,
      sortText: `${item.rank}${String(index).padStart(5, '0')}`,
      textEdit: { range: toRange(item.span), newText: hasSnippets ? item.snippet : asPlainText(item, client) },
      additionalTextEdits: item.alsoEdits && [{ range: toRange(item.alsoEdits.span), newText: item.alsoEdits.text }],
      insertTextFormat: hasSnippets ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
      insertTextMode: asksToIndent && item.snippet.includes('\n') ? lsp.InsertTextMode.adjustIndentation : undefined,
      command: commandOf(item),
    })),
  };
}

/** Editors indent the later lines of a snippet. They leave those of plain text alone, unless they declare otherwise. */
function asPlainText({ snippet, span: { source, start } }: Completion, { indentsCompletions }: Client): string {
  const indentation = indentsCompletions ? '' : source.indentationAt(start);
  return withoutBlanks(snippet).replaceAll('\n', source.lineEnding + indentation);
}

/** The protocol's first version has all of our kinds but Struct. */
export function toSymbolKind(kind: keyof typeof SYMBOL_KINDS, declared: lsp.SymbolKind[] | undefined): lsp.SymbolKind {
  return kind === 'node' && !lists(declared, lsp.SymbolKind.Struct) ? lsp.SymbolKind.Class : SYMBOL_KINDS[kind];
}

/** Symbols that are nested past the limit are left out, since JSON cannot be written to any depth. */
export function toSymbols(items: readonly OutlineItem[], client: Client, depth = 0): lsp.DocumentSymbol[] {
  return (depth < LIMITS.nesting ? items : []).map(({ kind, name, labels, span, children }) => ({
    name: textOf(name) || '?',
    detail: labels.join(', '),
    kind: toSymbolKind(kind, client.documentSymbolKinds),
    range: toRange(span),
    selectionRange: toRange(name),
    children: toSymbols(children, client, depth + 1),
  }));
}

/** Lists the symbols in the order of the file, each with its parent's name, for a client that cannot nest them. */
export function toFlatSymbols(
  symbols: readonly lsp.DocumentSymbol[],
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, containerName, location: { uri, range } },
    ...toFlatSymbols(children, uri, name),
  ]);
}

/** The line that closes a block stays in view. */
export function toFoldingRange({ name, span }: Capture): lsp.FoldingRange[] {
  const text = textOf(span).trimEnd();
  const startLine = span.source.positionAt(span.start).line;
  const endLine =
    span.source.positionAt(span.start + text.length).line -
    (/(\}\s*;|end(if|menu|choice)(\s*#.*)?)$/.test(text) ? 1 : 0);
  return endLine > startLine
    ? [{ startLine, endLine, kind: name === 'fold.comment' ? lsp.FoldingRangeKind.Comment : undefined }]
    : [];
}
