import * as lsp from 'vscode-languageserver';
import type { Override } from '../features/actions/override';
import { onLines } from '../features/on-lines';
import { possibleFix } from '../text/edit';
import { codeActions, SHOW_LOCATION, toWorkspaceEdit } from './code-actions';
import type { Refusal } from './extensions';
import { SAVE_AS_UTF8, saveAsUtf8 } from './resave';
import { withFileWhileWanted } from './long-requests';
import { actionScopeOf, answererOf, locationOf, type Session } from './session';
import { toRange } from './translate';

/** The server carries it out by asking the client to show a message. */
const SHOW_IDENTIFIER = 'dtk.showIdentifier';

const OVERRIDE = 'refactor.override';
const IDENTIFIER = 'refactor.identifier';

export function refactoringCapabilities({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  return {
    codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix, OVERRIDE, IDENTIFIER] },
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    executeCommandProvider: { commands: [SHOW_LOCATION, SHOW_IDENTIFIER, SAVE_AS_UTF8] },
  };
}

export function answerRefactoring(session: Session): void {
  const { connection, service } = session;
  const { devicetree } = service;
  connection.onPrepareRename(async ({ textDocument, position }) => {
    const subject = unlessRefused(await session.withFile(textDocument, (file) => devicetree.renamable(file, position)));
    return subject && { range: toRange(subject.span), placeholder: subject.text };
  });
  connection.onRenameRequest(async ({ textDocument, position, newName }, token) => {
    const fix = unlessRefused(
      await withFileWhileWanted(session, textDocument, token, (file, pace) =>
        devicetree.rename(file, position, newName, pace),
      ),
    );
    if (fix?.notice !== undefined) await tell(session, fix.notice);
    return fix && toWorkspaceEdit(fix, actionScopeOf(session));
  });
  connection.onCodeAction(({ textDocument, range, context }) =>
    session.withFile(
      textDocument,
      async (file) => {
        const fixes = codeActions(
          await service.fixable(file, range.start.line, range.end.line),
          actionScopeOf(session),
        );
        const { override, identifier } = (await devicetree.actions(file, range.start)) ?? {};
        const all = [...fixes, override && overrideAction(session, override)].filter((action) => action !== undefined);
        // Every name has an identifier, and a light bulb on every name would no longer mean that there is a fix.
        const isUnasked = context?.triggerKind === lsp.CodeActionTriggerKind.Automatic && all.length === 0;
        if (identifier !== undefined && !isUnasked) all.push(identifierAction(session, identifier));
        const isWanted = ({ kind }: lsp.CodeAction): boolean =>
          context?.only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
        return all.filter(isWanted);
      },
      (file) =>
        codeActions(
          onLines(service.companions.diagnose(file), file, range.start.line, range.end.line),
          actionScopeOf(session),
        ),
    ),
  );
  connection.onExecuteCommand(async ({ command, arguments: given }) => {
    const [argument] = (given ?? []) as unknown[];
    if (command === SHOW_IDENTIFIER && typeof argument === 'string') {
      await tell(session, argument);
    } else if (command === SAVE_AS_UTF8 && typeof argument === 'string') {
      await saveAsUtf8(session, argument);
    } else if (command === SHOW_LOCATION && lsp.Location.is(argument) && argument.uri.startsWith('file:')) {
      await connection.window.showDocument({ uri: argument.uri, selection: argument.range, takeFocus: true });
    }
    return null;
  });
  answererOf(session)(
    'dtk/identifiers',
    async (file, { position }) => (await devicetree.identifiers(file, position)) ?? null,
  );
}

function tell({ connection }: Session, message: string): Promise<void> {
  return connection.sendNotification(lsp.ShowMessageNotification.type, { type: lsp.MessageType.Info, message });
}

/** Editors show the message of a failed request, and nothing for an empty answer. */
function unlessRefused<Result extends object>(result: Result | Refusal | null | undefined): Result | null {
  if (result && 'refusal' in result) throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, result.refusal);
  return result ?? null;
}

function overrideAction(session: Session, { title, edit: change, destination }: Override): lsp.CodeAction | undefined {
  const edit = change && toWorkspaceEdit(possibleFix(title, change), actionScopeOf(session));
  const command = session.capabilities.window?.showDocument?.support
    ? { title, command: SHOW_LOCATION, arguments: [locationOf(session, destination)] }
    : undefined;
  return (change ? edit : command) && { title, kind: OVERRIDE, edit, command };
}

/** The protocol has no clipboard. Where the client offers none, the identifier is shown instead. */
function identifierAction({ options: { copyCommand } }: Session, identifier: string): lsp.CodeAction {
  const title = `${copyCommand ? 'Copy' : 'Show'} its C identifier: ${identifier}`;
  return {
    title,
    kind: IDENTIFIER,
    command: { title, command: copyCommand ?? SHOW_IDENTIFIER, arguments: [identifier] },
  };
}
