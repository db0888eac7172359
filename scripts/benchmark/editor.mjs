// A language server with one file open, which is edited as a buffer and never written.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { DTK } from './timing.mjs';

const PROBE = ['--expose-gc', '--require', path.join(import.meta.dirname, 'memory-probe.cjs')];

export async function startEditor(file, selections, program = DTK) {
  const uri = pathToFileURL(file).href;
  const child = spawn(process.execPath, [...PROBE, program, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  let [version, answered, onPublished] = [1, undefined, undefined];
  connection.onNotification('textDocument/publishDiagnostics', (params) => {
    if (params.uri === uri && params.version === version) answered(params.diagnostics);
    if (params.uri === uri) onPublished?.(params.diagnostics);
  });
  const diagnosticsAfter = (method, params) =>
    new Promise((resolve) => {
      answered = resolve;
      connection.sendNotification(method, params);
    });
  connection.listen();
  const initializationOptions = { selections };
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions,
  });
  const ask = (method, params) => connection.sendRequest(method, { uri, textDocument: { uri }, ...params });
  return {
    ask,
    /** This and `edit` resolve with the diagnostics. */
    open: (text) => diagnosticsAfter('textDocument/didOpen', { textDocument: { uri, languageId: '', version, text } }),
    edit: (text) =>
      diagnosticsAfter('textDocument/didChange', {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text }],
      }),
    /** Resolves when diagnostics that pass the test are next published. */
    published: (passes) => new Promise((resolve) => (onPublished = (diagnostics) => passes(diagnostics) && resolve())),
    select: (selections) => connection.sendNotification('dtk/select', { selections }),
    /** The configuration view's request is answered only then. */
    kconfigIsRead: () => ask('dtk/menu', { search: 'no such option' }),
    megabytes: async () => (child.send('measure'), (await once(child, 'message'))[0]),
    stop: () => (child.kill(), once(child, 'exit')),
  };
}
