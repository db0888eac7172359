/** Answers completion, hover, the outline and folding, and our own requests about a build. */
import type { CancellationToken, Command, CompletionList, Hover } from 'vscode-languageserver';
import type { Completion, Completions } from '../features/completion/completion';
import type { Hover as OwnHover } from '../features/hover/hover';
import { storyAsMarkdown } from '../features/story/print';
import { kindOf } from '../project/file-kind';
import { ADD_PART } from './additions';
import { answererOf, asOffer, locationOf, type Session } from './session';
import { toCompletionList, toFlatSymbols, toFoldingRange, toMarkup, toRange, toSymbols } from './translate';

export function answerStandardRequests(session: Session): void {
  const { connection, service } = session;
  const { companions } = service;
  const asList = (completions: Completions | undefined, uri: string): CompletionList | undefined => {
    const { client, options } = session;
    const addCommand = options.addCommand ?? (client.canApplyEdits ? ADD_PART : undefined);
    const commandOf = ({ leadsOn, adds, span }: Completion): Command | undefined =>
      adds && addCommand
        ? { title: 'Add', command: addCommand, arguments: [{ uri, ...adds, position: toRange(span).start }] }
        : leadsOn && options.suggestCommand
          ? { title: 'Suggest', command: options.suggestCommand }
          : undefined;
    const items = completions?.items.filter(({ adds }) => !adds || addCommand) ?? [];
    return completions && toCompletionList({ ...completions, items }, client, commandOf);
  };
  const asHover = (hover: OwnHover | undefined): Hover | undefined =>
    hover && { contents: toMarkup(hover.markdown, session.client.hoverFormat), range: toRange(hover.span) };
  /** Requests pile up while Kconfig is first read, and the user has typed past most of them by then. */
  const isPassedOver = async (file: string, token: CancellationToken): Promise<boolean> => {
    if (kindOf(file) !== 'devicetree') await service.kconfig.contextOf(file, 'any');
    return token.isCancellationRequested;
  };
  connection.onCompletion(({ textDocument, position }, token) =>
    session.withFile(
      textDocument,
      async (file) =>
        (await isPassedOver(file, token)) ? null : asList(await service.complete(file, position), textDocument.uri),
      async (file) => asList(await companions.complete(file, position), textDocument.uri),
    ),
  );
  connection.onHover(({ textDocument, position }, token) =>
    session.withFile(
      textDocument,
      async (file) => ((await isPassedOver(file, token)) ? null : asHover(await service.hover(file, position))),
      async (file) => asHover(await companions.hover(file, position)),
    ),
  );
  connection.onDocumentSymbol(({ textDocument }) =>
    session.withFile(textDocument, async (file) => {
      const symbols = toSymbols(await service.outline(file), session.client);
      return session.client.hasNestedSymbols ? symbols : toFlatSymbols(symbols, textDocument.uri);
    }),
  );
  connection.onFoldingRanges(({ textDocument }) =>
    session.withFile(textDocument, async (file) => (await service.folds(file)).flatMap(toFoldingRange)),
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
  answer('dtk/doctor', (file) => service.examine(file, session.version));
  answer('dtk/images', (file) => service.images(file));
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
  answer('dtk/mergedTree', async (file, { position }) => {
    const tree = await service.devicetree.mergedTree(file, position);
    if ('refusal' in tree) return tree;
    const origins = tree.origins.map(({ comment, place }) => ({
      range: toRange(comment),
      location: locationOf(session, place),
    }));
    return { ...tree, origins };
  });
  answer('dtk/boardDifference', (file) => service.devicetree.boardDifference(file));
  answer('dtk/setOption', async (file, { name, value }) =>
    asOffer(session, await service.kconfig.setOption(file, name, value ?? undefined)),
  );
}
