import type { Location } from 'vscode-languageserver';
import { storyAsMarkdown } from '../features/story/print';
import { kindOf } from '../project/file-kind';
import type { Span } from '../text/source';
import { codeActions } from './code-actions';
import { actionScopeOf, answererOf, asOffer, locationOf, type Session } from './session';
import { toCompletionList, toFoldingRange, toMarkup, toRange, toSymbol } from './translate';

export function answerStandardRequests(session: Session): void {
  const { connection, service, uris } = session;
  const toLocation = (span: Span): Location => locationOf(session, span);
  connection.onCompletion(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => {
      const hasSnippets = session.capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
      return toCompletionList(await service.complete(file, position), hasSnippets, session.options.suggestCommand);
    }),
  );
  connection.onHover(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => {
      const hover = await service.hover(file, position);
      return hover && { contents: toMarkup(hover.markdown), range: toRange(hover.span) };
    }),
  );
  connection.onCodeAction(({ textDocument, range }) =>
    session.withFile(textDocument, async (file) =>
      codeActions(await service.fixable(file, range.start.line, range.end.line), actionScopeOf(session)),
    ),
  );
  connection.onDocumentSymbol(({ textDocument }) =>
    session.withFile(textDocument, async (file) => (await service.outline(file)).map(toSymbol)),
  );
  connection.onFoldingRanges(({ textDocument }) =>
    session.withFile(textDocument, async (file) => (await service.folds(file)).flatMap(toFoldingRange)),
  );
  connection.onDefinition(({ textDocument, position }) =>
    session.withFile(textDocument, async (file) => (await service.kconfig.definitions(file, position)).map(toLocation)),
  );
  connection.onReferences(({ textDocument, position, context }) =>
    session.withFile(textDocument, async (file) =>
      (await service.kconfig.references(file, position, context.includeDeclaration)).map(toLocation),
    ),
  );
  // A pattern that matches several files has no one target. Go to Definition lists them.
  connection.onDocumentLinks(({ textDocument }) =>
    session.withFile(textDocument, async (file) =>
      (await service.kconfig.links(file)).flatMap(({ span, files: [target, ...others] }) =>
        target === undefined || others.length > 0 ? [] : { range: toRange(span), target: uris.uriOf(target) },
      ),
    ),
  );
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    session.withFile(textDocument, async (file) =>
      (await service.kconfig.inlayHints(file))
        .map(({ span, text }) => ({ position: toRange(span).end, label: text, paddingLeft: true }))
        .filter(({ position: { line } }) => range.start.line <= line && line <= range.end.line),
    ),
  );
}

export function answerOwnRequests(session: Session): void {
  const { service } = session;
  const answer = answererOf(session);
  answer('dtk/kind', (file) => kindOf(file) ?? null);
  // A client asks this when the user turns to a file.
  answer('dtk/build', (file) => {
    session.turnTo(file);
    return service.buildStatus(file);
  });
  answer('dtk/options', (file) => service.buildOptions(file));
  answer('dtk/compatibles', (file, { position }) => service.compatibles(file, position));
  answer('dtk/bindingPage', (file, { compatible }) => service.bindingPage(file, compatible) ?? null);
  answer('dtk/menu', (file, { search, isAssignedOnly }) => service.menu(file, { search, isAssignedOnly }));
  answer('dtk/explain', async (file, { what, position }) => {
    const subject = what ?? (position && (await service.subjectAt(file, position)));
    const story = subject === undefined ? null : await service.kconfig.explain(file, subject);
    if (!story || 'refusal' in story) return story;
    const lines = story.lines.map(({ text, depth, place }) => ({
      text,
      depth,
      location: place && locationOf(session, place),
    }));
    return { title: story.title, lines, help: story.help, markdown: storyAsMarkdown(story) };
  });
  answer('dtk/setOption', async (file, { name, value }) =>
    asOffer(session, await service.kconfig.setOption(file, name, value ?? undefined)),
  );
}
