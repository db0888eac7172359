/** Answers the requests that change files: rename, code actions and the commands that those carry. */
import * as lsp from 'vscode-languageserver';
import type { Override } from '../features/actions/override';
import { onLines } from '../features/on-lines';
import { possibleFix } from '../text/edit';
import { ADD_PART, carryOutAddPart } from './additions';
import type { Client } from './client';
import { APPLY_EDIT, codeActions, SHOW_LOCATION, toCommands, toWorkspaceEdit } from './code-actions';
import type { Refusal } from './extensions';
import { SAVE_AS_UTF8, saveAsUtf8 } from './resave';
import { withFileWhileWanted } from './long-requests';
import { answererOf, locationOf, type Session } from './session';
import { toRange } from './translate';

/** The server carries out this command by asking the client to show a message. */
const SHOW_IDENTIFIER = 'dtk.showIdentifier';

const OVERRIDE = 'refactor.override';
const IDENTIFIER = 'refactor.identifier';

export function refactoringCapabilities(client: Client): lsp.ServerCapabilities {
  return {
    codeActionProvider: client.hasActionLiterals
      ? { codeActionKinds: [lsp.CodeActionKind.QuickFix, OVERRIDE, IDENTIFIER] }
      : true,
    renameProvider: client.canPrepareRename ? { prepareProvider: true } : true,
    executeCommandProvider: { commands: [SHOW_LOCATION, SHOW_IDENTIFIER, SAVE_AS_UTF8, APPLY_EDIT, ADD_PART] },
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
    return fix && toWorkspaceEdit(fix, session);
  });
  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const actions = await session.withFile(
      textDocument,
      async (file) => {
        const fixes = codeActions(await service.fixable(file, range.start.line, range.end.line), session);
        const { override, identifier } = (await devicetree.actions(file, range.start)) ?? {};
        const all = [...fixes, override && overrideAction(session, override)].filter((action) => action !== undefined);
        // Every name has an identifier, and a light bulb on every name would no longer mean that there is a fix.
        const isUnasked = context?.triggerKind === lsp.CodeActionTriggerKind.Automatic && all.length === 0;
        if (identifier !== undefined && !isUnasked) all.push(identifierAction(session, identifier));
        return all;
      },
      (file) =>
        codeActions(onLines(service.companions.diagnose(file), file, range.start.line, range.end.line), session),
    );
    const isWanted = ({ kind }: lsp.CodeAction): boolean =>
      context?.only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)) ?? true;
    const wanted = actions?.filter(isWanted);
    return session.client.hasActionLiterals ? wanted : wanted?.flatMap((each) => toCommands(each, session.client));
  });
  connection.onExecuteCommand(async ({ command, arguments: given }) => {
    const [argument, place] = (given ?? []) as unknown[];
    if (command === SHOW_IDENTIFIER && typeof argument === 'string') {
      await tell(session, argument);
    } else if (command === SAVE_AS_UTF8 && typeof argument === 'string') {
      await saveAsUtf8(session, argument);
    } else if (command === ADD_PART) {
      await carryOutAddPart(session, argument);
    } else if (command === SHOW_LOCATION) {
      await show(session, argument);
    } else if (command === APPLY_EDIT && session.client.canApplyEdits && lsp.WorkspaceEdit.is(argument)) {
      const { applied, failureReason } = await connection.workspace.applyEdit({ edit: argument });
      if (!applied) unlessRefused({ refusal: failureReason ?? 'The editor did not apply the edit.' });
      await show(session, place);
    }
    return null;
  });
  answererOf(session)(
    'dtk/identifiers',
    async (file, { position }) => (await devicetree.identifiers(file, position)) ?? null,
  );
}

async function show({ connection, client }: Session, place: unknown): Promise<void> {
  if (client.canShowFiles && lsp.Location.is(place) && place.uri.startsWith('file:'))
    await connection.window.showDocument({ uri: place.uri, selection: place.range, takeFocus: true });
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
  const edit = change && toWorkspaceEdit(possibleFix(title, change), session);
  const command = session.client.canShowFiles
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
