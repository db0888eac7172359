import type { CancellationToken, WorkDoneProgressParams } from 'vscode-languageserver';
import { WorkDoneProgress } from 'vscode-languageserver';
import { C_FILE } from '../c/units';
import { checkAllBoards, type AllBoardsResult, type Progress } from '../features/all-boards/check';
import { listOf } from '../text/phrases';
import type { AllBoards, Refusal } from './extensions';
import type { Session } from './session';
import { toDiagnostic } from './translate';

/** Other requests are answered between slices. */
const SLICE_MS = 10;
/** A file that was saved just before the check may be noticed only in the middle of it. */
const MOST_RESTARTS = 2;

export function answerAllBoards(session: Session): void {
  const { connection } = session;
  connection.onRequest(
    'dtk/checkAllBoards',
    (params: { uri: string } & WorkDoneProgressParams, token: CancellationToken) => {
      const check = async (file: string): Promise<AllBoards | Refusal> => {
        const result = await run(session, file, token, ({ name, index, total }) => {
          const { workDoneToken } = params;
          const report = { kind: 'report', message: name, percentage: Math.round((100 * index) / total) } as const;
          if (workDoneToken !== undefined) void connection.sendProgress(WorkDoneProgress.type, workDoneToken, report);
        });
        return 'refusal' in result ? result : translated(session, file, result);
      };
      return session.withFile(params, check, (file) => (C_FILE.test(file) ? check(file) : null));
    },
  );
}

async function run(
  session: Session,
  file: string,
  token: CancellationToken,
  onProgress: (progress: Progress) => void,
  restarts = MOST_RESTARTS,
): Promise<AllBoardsResult | Refusal> {
  const { service, files } = session;
  const { openFiles } = service;
  const { application, workspace } = openFiles.scopeOf(file).project;
  if (application === undefined) return { refusal: 'This file is in no application, so it has no boards to check.' };
  const { generation } = files;
  let end = 0;
  const shouldPause = (): boolean => performance.now() > end;
  const steps = checkAllBoards(openFiles.builds, { ...service.diagnostics.options, application, file, shouldPause });
  for (;;) {
    await new Promise((resolve) => setImmediate(resolve));
    if (token.isCancellationRequested) return { refusal: 'The check was cancelled.' };
    if (files.generation !== generation) {
      if (restarts > 0) return run(session, file, token, onProgress, restarts - 1);
      return { refusal: 'Files kept changing on disk during the check. Run it again.' };
    }
    end = performance.now() + SLICE_MS;
    const { done, value } = steps.next();
    if (done && value.targets.length > 0) return value;
    if (done && !workspace.zephyr) return { refusal: 'Zephyr was not found, so its boards are unknown.' };
    if (done) return { refusal: 'None of the boards that the application has files for reads this file.' };
    if (value) onProgress(value);
  }
}

function translated({ service, uris }: Session, file: string, { targets, diagnostics }: AllBoardsResult): AllBoards {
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
        diagnostic: toDiagnostic({ ...each, message: `For ${listOf(boards, 'and', 4)}: ${message}` }, uris),
      };
    }),
  };
}
