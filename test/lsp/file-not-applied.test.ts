import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { MODEST_CLIENT } from '../fixtures/capabilities';
import { startServer } from '../fixtures/lsp-client';

const WRONG = 'app/boards/anvil-a1.overlay';
const RIGHT = 'app/boards/anvil_a1.overlay';
const FILES = `--- ${WRONG}\n&uart0 { parity = "odd"; };\n`;
const CAN_RENAME = {
  capabilities: { ...MODEST_CLIENT, workspace: { workspaceEdit: { resourceOperations: ['rename'] } } },
};

async function actionsFor(server) {
  await server.open(WRONG);
  const diagnostics = await server.diagnostics(WRONG, 'file-not-applied');
  const actions = await server.ask('textDocument/codeAction', WRONG, {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  return actions.filter(({ kind }) => kind === 'quickfix');
}

test('a misnamed overlay gets a warning, and an action that renames it', { timeout: 30_000 }, async (t) => {
  const server = await startServer(t, FILES, CAN_RENAME);
  const [{ title, edit }] = await actionsFor(server);
  assert.equal(title, 'Rename to boards/anvil_a1.overlay');
  assert.deepEqual(edit.documentChanges, [
    { kind: 'rename', oldUri: server.uriOf(WRONG), newUri: server.uriOf(RIGHT), options: { overwrite: false } },
  ]);

  fs.renameSync(path.join(server.top, WRONG), path.join(server.top, RIGHT));
  await server.connection.sendNotification('textDocument/didClose', { textDocument: { uri: server.uriOf(WRONG) } });
  await server.open(RIGHT);
  await server.diagnostics(WRONG);
  await server.diagnostics(RIGHT);
  assert.equal((await server.ask('dtk/build', RIGHT)).isAssumed, false);
});

test('a client that cannot rename files is not offered to', { timeout: 30_000 }, async (t) => {
  assert.deepEqual(await actionsFor(await startServer(t, FILES)), []);
});
