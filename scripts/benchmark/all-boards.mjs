// One run over all the boards that an application has files for, beside a run for each.
import { DTK, medianRound, printRatios, run, timed } from './timing.mjs';

export async function allBoards({ application }) {
  const check = (...flags) => run([process.execPath, DTK, 'check', application, ...flags]);
  const boards = Array.from(check('--all-boards').stderr.matchAll(/^\[\d+\/\d+\] (\S+)/gm), ([, name]) => name);
  const round = async () => ({
    [`${boards.length} runs with --board`]: await timed(() => boards.forEach((board) => check('--board', board))),
    'one run with --all-boards': await timed(() => check('--all-boards')),
  });
  printRatios('All boards', await medianRound(round, 1));
}
