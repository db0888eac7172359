/** Answers `dtk/checkAllBoards`, which checks a file against every board of its application. */
import type {
  CancellationToken,
  WorkDoneProgressBegin,
  WorkDoneProgressEnd,
  WorkDoneProgressParams,
  WorkDoneProgressReport,
} from 'vscode-languageserver';
import { WorkDoneProgress } from 'vscode-languageserver';
import { C_FILE } from '../c/units';
import { checkAllBoards, type AllBoardsResult, type Progress } from '../features/all-boards/check';
import type { Pace } from '../text/pace';
import { listOf, NO_ZEPHYR } from '../text/phrases';
import type { AllBoards, Refusal } from './extensions';
import { Interruption, whileWanted } from './long-requests';
import type { Session } from './session';
import { toDiagnostic, withoutDeclined } from './translate';

export function answerAllBoards(session: Session): void {
  const { connection } = session;
  connection.onRequest(
    'dtk/checkAllBoards',
    (params: { uri: string } & WorkDoneProgressParams, token: CancellationToken) => {
      const { workDoneToken } = params;
      const tell = (progress: WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd): void => {
        if (workDoneToken !== undefined) void connection.sendProgress(WorkDoneProgress.type, workDoneToken, progress);
      };
      const check = async (file: string): Promise<AllBoards | Refusal> => {
        tell({ kind: 'begin', title: 'Checking all boards', percentage: 0 });
        const result = await run(session, file, token, ({ name, index, total }) =>
          tell({ kind: 'report', message: name, percentage: Math.round((100 * index) / total) }),
        ).finally(() => tell({ kind: 'end' }));
        return 'refusal' in result ? result : translated(session, file, result);
      };
      return session.withFile(params, check, (file) => (C_FILE.test(file) ? check(file) : null));
    },
  );
}

/** Nothing in the request names a position, so after an edit the check can start again. */
async function run(
  session: Session,
  file: string,
  token: CancellationToken,
  onProgress: (progress: Progress) => void,
): Promise<AllBoardsResult | Refusal> {
  for (;;) {
    const result = await whileWanted(session.files, file, token, (pace) => runOnce(session, file, pace, onProgress));
    if (!(result instanceof Interruption)) return result;
    if (result.reason === 'cancelled') return { refusal: 'The check was cancelled.' };
    if (result.reason === 'disk') return { refusal: 'Files kept changing on disk during the check. Run it again.' };
  }
}

async function runOnce(
  { service }: Session,
  file: string,
  pace: Pace,
  onProgress: (progress: Progress) => void,
): Promise<AllBoardsResult | Refusal> {
  const { openFiles } = service;
  const { application, workspace } = openFiles.scopeOf(file).project;
  if (application === undefined) return { refusal: 'This file is in no application, so it has no boards to check.' };
  const steps = checkAllBoards(openFiles.builds, { ...service.diagnostics.options, application, file });
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    if (step.value) onProgress(step.value);
    await pace.giveWay();
  }
  pace.ensureWanted();
  if (step.value.targets.length > 0) return step.value;
  if (!workspace.zephyr) return { refusal: NO_ZEPHYR };
  return { refusal: 'None of the boards that the application has files for reads this file.' };
}

function translated(
  { service, uris, client }: Session,
  file: string,
  { targets, diagnostics }: AllBoardsResult,
): AllBoards {
  // A C file's own build is shown only while one of that build's files is open.
  const live = C_FILE.test(file)
    ? [...service.companions.diagnose(file), ...service.openFiles.paths.flatMap((each) => service.diagnose(each))]
    : service.diagnose(file);
  return {
    targets,
    diagnostics: diagnostics.map((each) => {
      const { span, code, message, boards } = each;
      const { path } = span.source;
      return {
        uri: uris.uriOf(path),
        boards,
        isPublished: live.some(
          (other) => other.code === code && other.span.source.path === path && other.span.start === span.start,
        ),
        diagnostic: withoutDeclined(
          toDiagnostic({ ...each, message: `For ${listOf(boards, 'and', 4)}: ${message}` }, uris),
          client,
        ),
      };
    }),
  };
}
