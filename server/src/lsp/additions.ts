/** Answers the requests that add a device or enable a peripheral, and the command behind a part's completion. */
import * as lsp from 'vscode-languageserver';
import type { Build } from '../build/build';
import { addPart, enable, type Addition } from '../features/additions/addition';
import { busesFor, peripheralsOf } from '../features/additions/choices';
import { partsMatching } from '../features/additions/parts';
import type { Refusal } from '../features/refusal';
import { remove } from '../text/edit';
import type { AdditionOffer, Requests } from './extensions';
import { Interruption, whileWanted } from './long-requests';
import { answererOf, asOffer, type Session } from './session';

/** The server carries out this command by asking the client to apply the edit, and then to show what is to be confirmed. */
export const ADD_PART = 'dtk.addPart';

const MOST_PARTS = 50;

export function answerAdditions(session: Session): void {
  const answer = answererOf(session);
  const buildOf = (file: string): Build => session.service.openFiles.choiceFor(file).build;
  answer('dtk/parts', (file, { query, bus }) => {
    const snapshot = buildOf(file).current();
    const node = bus === undefined ? undefined : snapshot.tree.atPath(bus);
    return partsMatching(snapshot, query, MOST_PARTS, { buses: node && snapshot.bound.bindingOf(node)?.buses });
  });
  answer('dtk/buses', (file, { compatible }) => busesFor(buildOf(file).current(), compatible));
  answer('dtk/peripherals', (file) => paced(session, file, () => peripheralsOf(buildOf(file).current())));
  answer('dtk/add', (file, params) => added(session, file, params));
  answer('dtk/enable', async (file, { node, kind }) =>
    offer(session, await paced(session, file, () => enable(buildOf(file), node, kind))),
  );
}

export async function carryOutAddPart(session: Session, argument: unknown): Promise<void> {
  const params = argument as Requests['dtk/add'][0] | undefined;
  const result =
    typeof params?.compatible === 'string' && (await session.withFile(params, (file) => added(session, file, params)));
  if (!result) return;
  const { applied } =
    'refusal' in result ? { applied: false } : await session.connection.workspace.applyEdit({ edit: result.edit });
  const message =
    'refusal' in result
      ? result.refusal
      : applied
        ? [...result.guesses, ...result.caveats, result.code].join('\n')
        : 'The editor did not apply the edit.';
  await session.connection.sendNotification(lsp.ShowMessageNotification.type, {
    type: applied ? lsp.MessageType.Info : lsp.MessageType.Warning,
    message,
  });
}

async function added(
  session: Session,
  file: string,
  { compatible, bus, position }: Requests['dtk/add'][0],
): Promise<AdditionOffer | Refusal> {
  const { openFiles } = session.service;
  const steps = (): ReturnType<typeof addPart> => {
    const source = openFiles.sourceOf(file);
    const offset = position && source.offsetAt(position);
    const line = offset === undefined ? undefined : source.span(source.lineStart(offset), source.lineEnd(offset));
    const isBlank = line && source.text.slice(line.start, line.end).trim() === '';
    return addPart(openFiles.choiceFor(file).build, compatible, bus, isBlank ? [remove(line)] : []);
  };
  return offer(session, await paced(session, file, steps));
}

async function paced<Result>(
  { files }: Session,
  file: string,
  steps: () => Generator<undefined, Result>,
): Promise<Result | Refusal> {
  const result = await whileWanted(files, file, lsp.CancellationToken.None, (pace) => pace.run(steps()));
  return result === undefined || result instanceof Interruption
    ? { refusal: 'A file changed meanwhile, so nothing was written. Try again.' }
    : result;
}

function offer(session: Session, addition: Addition | Refusal): AdditionOffer | Refusal {
  if ('refusal' in addition) return addition;
  const { guesses, caveats, code } = addition;
  const made = asOffer(session, addition);
  return 'refusal' in made ? made : { ...made, guesses, caveats, code };
}
