import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { BINDINGS, BOARD, board, coreIn, SCHEMA_TREE_TEXT } from '../fixtures/schemas';

const PUMP = `${BINDINGS}/misc/acme,pump.yaml`;
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

test('a kernel board and its binding are edited side by side', { timeout: 60_000 }, async (t) => {
  // With a core of its own, the test does not depend on what this machine has installed.
  const core = coreIn(`${BINDINGS}/core`).replace('definitions:', 'definitions:\n  int32-array: true');
  const text = board('/ { model = "Cart"; };\n&spare { acme,flow = "revers"; };');
  const server = await startServer(t, `${text}${SCHEMA_TREE_TEXT}${core}`);
  const retype = (name, changed) =>
    server.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: server.uriOf(name), version: 2 },
      contentChanges: [{ text: changed }],
    });
  await server.open(BOARD);
  const [{ range, severity }] = await server.diagnostics(BOARD, 'invalid-value');
  assert.deepEqual([range.start, severity], [{ line: 3, character: 21 }, 2]);

  const position = { line: 3, character: 12 };
  assert.match((await server.ask('textDocument/hover', BOARD, { position })).contents.value, /Which way it pumps/);
  assert.equal((await server.ask('textDocument/definition', BOARD, { position }))[0].uri, server.uriOf(PUMP));
  const [action] = await server.ask('textDocument/codeAction', BOARD, { range: WHOLE, context: { diagnostics: [] } });
  assert.equal(action.edit.changes[server.uriOf(BOARD)][0].newText, '"reverse"');

  await server.open(PUMP, 'yaml');
  const example = 'examples:\n  - |\n    pump { compatible = "acme,pump"; };\n';
  await retype(PUMP, server.read(PUMP).replace('reverse', 'revers') + example);
  await server.diagnostics(PUMP, 'missing-property');
  await server.diagnostics(BOARD);
});
