// Whether memory stays flat through a long day: thousands of edits, and changes of board.
import { startEditor } from './editor.mjs';
import { CURSOR, overlayIn, overlayText } from './overlay.mjs';
import { printRatios } from './timing.mjs';

const [EDITS, BOARD_CHANGES, SAMPLES] = [5000, 50, 5];
/** What an editor asks after an edit. The first two parse the file with tree-sitter. */
const REQUESTS = ['documentSymbol', 'foldingRange', 'semanticTokens/full', 'completion', 'hover'];

export async function endurance({ application, board }) {
  const editor = await startEditor(overlayIn(application), { [application]: { board } });
  await editor.open(overlayText(2, 0));
  await editor.kconfigIsRead();
  let count = 0;
  const edit = async () => {
    const text = overlayText(2, ++count);
    // Every third text is half typed.
    await editor.edit(count % 3 === 0 ? text.slice(0, -(count % 400) - 1) : text);
    for (const request of REQUESTS) await editor.ask(`textDocument/${request}`, CURSOR);
  };
  printRatios('Memory held, by edits', await sampled(editor, EDITS, edit), 'MB');

  // Each sample is taken on the first board, after boards that have not been seen before.
  const { boards } = await editor.ask('dtk/options');
  const changeBoard = async (index, isLast) => {
    const other = boards[Math.floor((index * boards.length) / (BOARD_CHANGES + 1))].name;
    await editor.select({ [application]: { board: isLast ? board : other } });
    await edit();
    await editor.kconfigIsRead();
  };
  printRatios('Memory held, by changes of board', await sampled(editor, BOARD_CHANGES, changeBoard), 'MB');
  editor.stop();
}

async function sampled(editor, times, step) {
  const samples = {};
  for (let done = 1; done <= times; done++) {
    const isSampled = done % (times / SAMPLES) === 0;
    await step(done, isSampled);
    if (isSampled) samples[`after ${done}`] = await editor.megabytes();
  }
  return samples;
}
