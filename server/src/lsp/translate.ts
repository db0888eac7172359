import * as lsp from 'vscode-languageserver';
import { withoutBlanks, type Completion, type Completions } from '../features/completion/completion';
import type { Diagnostic } from '../rules/diagnose';
import type { Capture, OutlineItem } from '../syntax/outline';
import { LIMITS } from '../text/limits';
import { textOf, type Source, type Span } from '../text/source';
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
const SYMBOL_KINDS: Record<OutlineItem['kind'], lsp.SymbolKind> = {
  node: lsp.SymbolKind.Struct,
  property: lsp.SymbolKind.Property,
  menu: lsp.SymbolKind.Namespace,
  option: lsp.SymbolKind.Variable,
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

export function toMarkup(value: string): lsp.MarkupContent {
  return { kind: lsp.MarkupKind.Markdown, value };
}

export function toDiagnostic({ span, severity, code, message, related }: Diagnostic, uris: Uris): lsp.Diagnostic {
  return {
    range: toRange(span),
    severity: SEVERITIES[severity],
    code,
    source: 'dtk',
    message,
    tags: code.startsWith('deprecated-') ? [lsp.DiagnosticTag.Deprecated] : undefined,
    relatedInformation: related.map((each) => ({
      message: each.message,
      location: { uri: uris.uriOf(each.span.source.path), range: toRange(each.span) },
    })),
  };
}

export function toCompletionList(
  { items, isPartial }: Completions,
  hasSnippets: boolean,
  suggestCommand: string | undefined,
): lsp.CompletionList {
  return {
    isIncomplete: isPartial,
    items: items.map((item, index) => ({
      label: item.label,
      kind: COMPLETION_KINDS[item.kind],
      detail: item.detail,
      documentation: item.documentation ? toMarkup(item.documentation) : undefined,
      tags: item.isDeprecated ? [lsp.CompletionItemTag.Deprecated] : undefined,
      sortText: `${item.rank}${String(index).padStart(5, '0')}`,
      textEdit: { range: toRange(item.span), newText: hasSnippets ? item.snippet : asPlainText(item) },
      additionalTextEdits: item.alsoEdits && [{ range: toRange(item.alsoEdits.span), newText: item.alsoEdits.text }],
      insertTextFormat: hasSnippets ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
      command: item.leadsOn && suggestCommand ? { title: 'Suggest', command: suggestCommand } : undefined,
    })),
  };
}

/** Editors indent the later lines of a snippet, but not those of plain text. */
function asPlainText({ snippet, span: { source, start } }: Completion): string {
  return withoutBlanks(snippet).replaceAll('\n', source.lineEnding + source.indentationAt(start));
}

/** What is nested past the limit is left out, since an answer cannot be written at any depth. */
export function toSymbols(items: readonly OutlineItem[], depth = 0): lsp.DocumentSymbol[] {
  return (depth < LIMITS.nesting ? items : []).map(({ kind, name, labels, span, children }) => ({
    name: textOf(name) || '?',
    detail: labels.join(', '),
    kind: SYMBOL_KINDS[kind],
    range: toRange(span),
    selectionRange: toRange(name),
    children: toSymbols(children, depth + 1),
  }));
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
