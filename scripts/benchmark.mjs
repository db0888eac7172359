// Times Kconfig on a real application, beside a reference such as Zephyr's own configure step. Nothing is written to it.
// usage: benchmark.mjs APPLICATION BOARD [-- REFERENCE COMMAND...]
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';

const ROUNDS = 5;
const EDITS = 20;
const DTK = path.join(import.meta.dirname, '..', 'dist', 'dtk.js');

const [folder, board, , ...reference] = process.argv.slice(2);
if (!board) {
  console.error('usage: npm run bench -- APPLICATION BOARD [-- REFERENCE COMMAND...]');
  process.exit(2);
}
const application = path.resolve(folder);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function run([command, ...args]) {
  const { status, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
}

async function editorSession() {
  const child = spawn(process.execPath, [DTK, 'lsp', '--stdio']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const file = path.join(application, 'prj.conf');
  const uri = pathToFileURL(file).href;
  const original = fs.readFileSync(file, 'utf8');
  let answered;
  connection.onNotification('textDocument/publishDiagnostics', (params) => params.uri === uri && answered(params));
  const diagnosticsAfter = (method, params) =>
    new Promise((resolve) => {
      answered = resolve;
      connection.sendNotification(method, params);
    });
  connection.listen();
  const initializationOptions = { selections: { [application]: { board } } };
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions,
  });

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
  child.kill();
  return {
    'prj.conf, open to diagnostics': await first,
    'a request while Kconfig loads': median(waits),
    'prj.conf, edit to diagnostics': median(edits),
    'prj.conf, completion': median(completions),
  };
}

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  rounds.push({
    ...(reference.length > 0 && { reference: await timed(() => run(reference)) }),
    'dtk config, cold': await timed(() => run([process.execPath, DTK, 'config', application, '--board', board])),
    ...(await editorSession()),
  });
}
const medians = Object.keys(rounds[0]).map((name) => [name, median(rounds.map((each) => each[name]))]);
const [[baseName, base]] = medians;
for (const [name, time] of medians)
  console.log(`${name}: ${time.toFixed(1)} ms (${baseName} takes ${(base / time).toFixed(1)}x)`);
