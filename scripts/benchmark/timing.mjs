// What the benchmarks share: timing, a language server to talk to, and the table of ratios.
import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { createProtocolConnection } from 'vscode-languageserver/node';

export const DTK = path.join(import.meta.dirname, '..', '..', 'dist', 'dtk.js');
export const EDITS = 20;
const ROUNDS = 5;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function run([command, ...args]) {
  const { status, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
}

/** `diagnosticsAfter` sends a notification, and resolves when those of `uri` arrive. */
export async function startServer(uri, initializationOptions) {
  const child = spawn(process.execPath, [DTK, 'lsp', '--stdio']);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  let answered;
  connection.onNotification('textDocument/publishDiagnostics', (params) => params.uri === uri && answered(params));
  const diagnosticsAfter = (method, params) =>
    new Promise((resolve) => {
      answered = resolve;
      connection.sendNotification(method, params);
    });
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions,
  });
  return { connection, diagnosticsAfter, stop: () => child.kill() };
}

/** Prints the median of each of `round`'s measures, against the reference command or else the first measure. */
export async function report(reference, round) {
  const rounds = [];
  for (let count = 0; count < ROUNDS; count++)
    rounds.push({ ...(reference.length > 0 && { reference: await timed(() => run(reference)) }), ...(await round()) });
  const medians = Object.keys(rounds[0]).map((name) => [name, median(rounds.map((each) => each[name]))]);
  const [[baseName, base]] = medians;
  for (const [name, time] of medians)
    console.log(`${name}: ${time.toFixed(1)} ms (${baseName} takes ${(base / time).toFixed(1)}x)`);
}
