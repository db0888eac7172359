/** Answers the requests that lead from one place to others: definitions, references, links and symbols. */
import * as lsp from 'vscode-languageserver';
import type { Span } from '../text/source';
import { unlessInterrupted, whileWanted, withFileWhileWanted } from './long-requests';
import { locationOf, type Session } from './session';
import { toRange, toSymbolKind } from './translate';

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
  connection.onImplementation(({ textDocument, position }, token) =>
    withFileWhileWanted(session, textDocument, token, async (file, pace) =>
      (await devicetree.drivers(file, position, pace))?.map(toLocation),
    ),
  );
  connection.onReferences(({ textDocument, position, context: { includeDeclaration } }, token) =>
    withFileWhileWanted(session, textDocument, token, async (file, pace) => {
      const occurrences = await devicetree.references(file, position, pace);
      const spans = occurrences
        ?.filter(({ isDefinition }) => includeDeclaration || !isDefinition)
        .map(({ span }) => span);
      const found = spans ?? (await kconfig.references(file, position, includeDeclaration));
      pace.ensureWanted();
      return found.map(toLocation);
    }),
  );
  connection.onDocumentHighlight(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) =>
      (await devicetree.highlights(file, position))?.map(({ span, isDefinition }) => ({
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
  connection.onWorkspaceSymbol(async ({ query }, token): Promise<lsp.SymbolInformation[] | undefined> => {
    const symbols = await whileWanted(session.files, undefined, token, (pace) => devicetree.symbols(query, pace)).catch(
      (error: unknown) => void session.logFault(error),
    );
    return unlessInterrupted(symbols)?.map(({ kind, name, container, span }) => ({
      name,
      kind: toSymbolKind(kind, session.client.workspaceSymbolKinds),
      containerName: container,
      location: toLocation(span),
    }));
  });
}
