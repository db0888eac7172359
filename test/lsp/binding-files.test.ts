import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const VALVE = 'app/dts/bindings/acme,valve.yaml';
const HEAD = 'description: A valve.\ncompatible: "acme,valve"\ninclude: base.yaml\n';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

test('a binding is edited beside the overlay that uses it', { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, `/ { valve { compatible = "acme,valve"; }; };\n--- ${VALVE}\n${HEAD}`);
  const retype = (text) =>
    server.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: server.uriOf(VALVE), version: 2 },
      contentChanges: [{ text }],
    });
  await server.open(OVERLAY);
  await server.open(VALVE, 'yaml');
  await server.diagnostics(VALVE);
  const position = { line: 2, character: 11 };
  const base = server.uriOf('zephyr/dts/bindings/base.yaml');
  assert.match((await server.ask('textDocument/hover', VALVE, { position })).contents.value, /It brings/);
  assert.equal((await server.ask('textDocument/definition', VALVE, { position }))[0].uri, base);
  assert.equal((await server.ask('textDocument/documentLink', VALVE))[0].target, base);
  const { items } = await server.ask('textDocument/completion', VALVE, { position });
  assert.ok(items.some(({ label }) => label === 'spi-device.yaml'));
  assert.equal(await server.ask('textDocument/formatting', VALVE, { options: {} }), null);

  await retype(`${HEAD}properties:\n  rate: { type: int, required: true }\n`);
  await server.diagnostics(OVERLAY, 'missing-property');
  await retype(`${HEAD}propertys:\n`);
  const [{ range }] = await server.diagnostics(VALVE, 'invalid-binding');
  assert.equal(range.start.line, 3);
  const [action] = await server.ask('textDocument/codeAction', VALVE, { range: WHOLE, context: { diagnostics: [] } });
  assert.equal(action.edit.changes[server.uriOf(VALVE)][0].newText, 'properties');
  await retype(HEAD);
  await server.diagnostics(VALVE);
  await server.diagnostics(OVERLAY);
});
