// How an edit's time, and the memory held, grow with the overlay.
import { setTimeout as pause } from 'node:timers/promises';
import { startEditor } from './editor.mjs';
import { overlayIn, overlayText } from './overlay.mjs';
import { EDITS, median, medianRound, printRatios, timed } from './timing.mjs';

const SIZES = [1, 10, 100];

export async function scale({ application, board }) {
  const [times, memory] = [{}, {}];
  for (const groups of SIZES) {
    const name = `${overlayText(groups, 0).split('\n').length} lines`;
    const measures = await medianRound(() => session(application, board, groups), 3);
    [times[name], memory[name]] = [measures.time, measures.megabytes];
  }
  printRatios('An overlay: edit to diagnostics', times);
  printRatios('An overlay: memory held', memory, 'MB');
}

async function session(application, board, groups) {
  const editor = await startEditor(overlayIn(application), { [application]: { board } });
  await editor.open(overlayText(groups, 0));
  await editor.kconfigIsRead();
  const edits = [];
  for (let count = 1; count <= EDITS; count++) {
    const text = overlayText(groups, count);
    edits.push(await timed(() => editor.edit(text)));
    await pause(50);
  }
  const megabytes = await editor.megabytes();
  editor.stop();
  return { time: median(edits), megabytes };
}
