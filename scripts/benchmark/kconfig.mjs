// Kconfig on a real application: from the command line, and in prj.conf.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { DTK, EDITS, median, run, startServer, timed } from './timing.mjs';

export async function kconfigRound(application, board) {
  return {
    'dtk config, cold': await timed(() => run([process.execPath, DTK, 'config', application, '--board', board])),
    ...(await editorSession(application, board)),
  };
}

async function editorSession(application, board) {
  const file = path.join(application, 'prj.conf');
  const uri = pathToFileURL(file).href;
  const original = fs.readFileSync(file, 'utf8');
  const { connection, diagnosticsAfter, stop } = await startServer(uri, { selections: { [application]: { board } } });

  let isLoaded = false;
  const textDocument = { uri, languageId: '', version: 1, text: original };
  const first = timed(() => diagnosticsAfter('textDocument/didOpen', { textDocument })).finally(
    () => (isLoaded = true),
  );
  await connection.sendRequest('dtk/build', { uri });
  const waits = [];
  while (!isLoaded) {
    waits.push(await timed(() => connection.sendRequest('dtk/kind', { uri })));
    await pause(10);
  }

  const [edits, completions] = [[], []];
  for (let count = 0; count < EDITS; count++) {
    const text = `CONFIG_LOG=${'yn'[count % 2]}\nCONFIG_BT_PERIPHERAL=y\nCONFIG_SENS${'OR'.slice(0, count % 2)}=y\n${original}`;
    const change = { textDocument: { uri, version: count + 2 }, contentChanges: [{ text }] };
    edits.push(await timed(() => diagnosticsAfter('textDocument/didChange', change)));
    const place = { textDocument: { uri }, position: { line: 2, character: 11 } };
    completions.push(await timed(() => connection.sendRequest('textDocument/completion', place)));
    await pause(50);
  }
  stop();
  return {
    'prj.conf, open to diagnostics': await first,
    'a request while Kconfig loads': median(waits),
    'prj.conf, edit to diagnostics': median(edits),
    'prj.conf, completion': median(completions),
  };
}
