// Kconfig on a real application: from the command line, and in prj.conf.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { startEditor } from './editor.mjs';
import { DTK, EDITS, median, medianRound, printRatios, run, timed, timedReference } from './timing.mjs';

export async function kconfig({ application, board, reference }) {
  const round = async () => ({
    ...(await timedReference(reference)),
    'dtk config, cold': await timed(() => run([process.execPath, DTK, 'config', application, '--board', board])),
    ...(await editorSession(application, board)),
  });
  printRatios('Kconfig', await medianRound(round));
}

async function editorSession(application, board) {
  const file = path.join(application, 'prj.conf');
  const original = fs.readFileSync(file, 'utf8');
  const editor = await startEditor(file, { [application]: { board } });

  let isLoaded = false;
  const first = timed(() => editor.open(original)).finally(() => (isLoaded = true));
  await editor.ask('dtk/build');
  const waits = [];
  while (!isLoaded) {
    waits.push(await timed(() => editor.ask('dtk/kind')));
    await pause(10);
  }

  const [edits, completions] = [[], []];
  for (let count = 0; count < EDITS; count++) {
    const text = `CONFIG_LOG=${'yn'[count % 2]}\nCONFIG_BT_PERIPHERAL=y\nCONFIG_SENS${'OR'.slice(0, count % 2)}=y\n${original}`;
    edits.push(await timed(() => editor.edit(text)));
    completions.push(
      await timed(() => editor.ask('textDocument/completion', { position: { line: 2, character: 11 } })),
    );
    await pause(50);
  }
  editor.stop();
  return {
    'prj.conf, open to diagnostics': await first,
    'a request while Kconfig loads': median(waits),
    'prj.conf, edit to diagnostics': median(edits),
    'prj.conf, completion': median(completions),
  };
}
