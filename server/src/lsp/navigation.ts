import * as lsp from 'vscode-languageserver';
import type { WorkspaceSymbol } from '../features/navigation/workspace-symbols';
import type { Span } from '../text/source';
import { locationOf, type Session } from './session';
import { toRange } from './translate';

export const NAVIGATION_CAPABILITIES: lsp.ServerCapabilities = {
  definitionProvider: true,
  typeDefinitionProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentLinkProvider: {},
  selectionRangeProvider: true,
  workspaceSymbolProvider: true,
};

const SYMBOL_KINDS: Record<WorkspaceSymbol['kind'], lsp.SymbolKind> = {
  label: lsp.SymbolKind.Constant,
  node: lsp.SymbolKind.Struct,
  alias: lsp.SymbolKind.Property,
};

export function answerNavigation(session: Session): void {
  const { connection, uris } = session;
  const { devicetree, kconfig, companions } = session.service;
  const toLocation = (span: Span): lsp.Location => locationOf(session, span);
  const toLink = ({ span, file }: { span: Span; file: string }): lsp.DocumentLink => ({
    range: toRange(span),
    target: uris.uriOf(file),
  });
  connection.onDefinition(({ textDocument, position }) =>
    session.withFile(
      textDocument,
      async (file) =>
        ((await devicetree.definitions(file, position)) ?? (await kconfig.definitions(file, position))).map(toLocation),
      async (file) => (await companions.definitions(file, position))?.map(toLocation),
    ),
  );
  connection.onTypeDefinition(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => (await devicetree.bindings(file, position))?.map(toLocation)),
  );
  connection.onImplementation(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => (await devicetree.drivers(file, position))?.map(toLocation)),
  );
  connection.onReferences(({ textDocument, position, context: { includeDeclaration } }) =>
    session.withFile(textDocument, async (file) => {
      const occurrences = await devicetree.occurrences(file, position, 'build');
      const spans = occurrences
        ?.filter(({ isDefinition }) => includeDeclaration || !isDefinition)
        .map(({ span }) => span);
      return (spans ?? (await kconfig.references(file, position, includeDeclaration))).map(toLocation);
    }),
  );
  connection.onDocumentHighlight(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) =>
      (await devicetree.occurrences(file, position, 'file'))?.map(({ span, isDefinition }) => ({
        range: toRange(span),
        kind: isDefinition ? lsp.DocumentHighlightKind.Write : lsp.DocumentHighlightKind.Read,
      })),
    ),
  );
  connection.onDocumentLinks(({ textDocument }) =>
    session.withFile(
      textDocument,
      async (file) => {
        // A pattern that matches several files has no one target. Go to Definition lists them.
        const links =
          (await devicetree.links(file)) ??
          (await kconfig.links(file)).flatMap(({ span, files: [target, ...others] }) =>
            target === undefined || others.length > 0 ? [] : { span, file: target },
          );
        return links.map(toLink);
      },
      (file) => companions.links(file).map(toLink),
    ),
  );
  connection.onSelectionRanges(({ textDocument, positions }) =>
    session.withFile(textDocument, async (file) =>
      (await devicetree.selections(file, positions))?.flatMap(
        (chain) =>
          chain.reduceRight<lsp.SelectionRange | undefined>(
            (parent, span) => ({ range: toRange(span), parent }),
            undefined,
          ) ?? [],
      ),
    ),
  );
  connection.onWorkspaceSymbol(({ query }): lsp.SymbolInformation[] | null => {
    try {
      return devicetree.symbols(query).map(({ kind, name, container, span }) => ({
        name,
        kind: SYMBOL_KINDS[kind],
        containerName: container,
        location: toLocation(span),
      }));
    } catch (error) {
      session.logFault(error);
      return null;
    }
  });
}
