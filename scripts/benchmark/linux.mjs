// One board of a kernel tree, with the core schemas of the installed dt-schema.
import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { startEditor } from './editor.mjs';
import { DTK, EDITS, median, medianRound, printRatios, run, timed, timedReference } from './timing.mjs';

export async function linux({ file, reference }) {
  const round = async () => ({
    ...(await timedReference(reference)),
    'dtk check, cold': await timed(() => run([process.execPath, DTK, 'check', file])),
    'edit to diagnostics': await editTime(file),
  });
  printRatios('Linux', await medianRound(round));
}

async function editTime(file) {
  const original = fs.readFileSync(file, 'utf8');
  const editor = await startEditor(file);
  await editor.open(original);
  const edits = [];
  for (let count = 0; count < EDITS; count++) {
    const clock = `/ { clock-${count} { compatible = "fixed-clock"; #clock-cells = <0>; }; };`;
    edits.push(await timed(() => editor.edit(`${original}\n${clock}\n`)));
    await pause(50);
  }
  editor.stop();
  return median(edits);
}
