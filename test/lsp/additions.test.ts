import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FULL_CLIENT } from '../fixtures/capabilities';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const textsOf = (edit) => Object.values(edit.changes).flatMap((edits) => edits.map(({ newText }) => newText));

test('parts are found by number, vendor and description, and buses and peripherals are listed', async (t) => {
  const server = await startServer(t, '&i2c0 { };');
  const found = async (query, bus?) =>
    (await server.ask('dtk/parts', OVERLAY, { query, bus })).map(({ compatible }) => compatible);
  assert.deepEqual(await found('therm'), ['acme,thermometer']);
  assert.deepEqual(await found('corporation the radio'), ['acme,radio']);
  assert.deepEqual(await found('acme', '/soc/i2c@700'), ['acme,thermometer']);
  const buses = await server.ask('dtk/buses', OVERLAY, { compatible: 'acme,thermometer' });
  assert.deepEqual(
    buses.map(({ labels, isEnabled }) => `${labels[0]} ${isEnabled}`),
    ['i2c1 false', 'spi0 true', 'i2c0 true'],
  );
  const peripherals = await server.ask('dtk/peripherals', OVERLAY);
  assert.deepEqual(
    peripherals.map(({ labels }) => labels[0]),
    ['gpio1', 'pwm0', 'uart1', 'uart2', 'i2c1'],
  );
});

test('an addition is an edit that the server leaves to the client, and a refusal has none', async (t) => {
  const server = await startServer(t, '&i2c1 {\n};\n');
  await server.open(OVERLAY);
  const { title, edit, code } = await server.ask('dtk/enable', OVERLAY, { node: 'i2c1' });
  assert.equal(title, 'Enable i2c1');
  assert.deepEqual(textsOf(edit), ['\n\tstatus = "okay";']);
  assert.match(code, /DT_NODELABEL\(i2c1\)/);
  await server.diagnostics(OVERLAY);
  assert.match(
    (await server.ask('dtk/add', OVERLAY, { compatible: 'acme,radio', bus: 'i2c0' })).refusal,
    /goes on spi/,
  );
});

test("in any editor, a part's completion adds it through a command of the server's", async (t) => {
  const server = await startServer(t, '&i2c1 {\n\tther\n};\n', { capabilities: FULL_CLIENT });
  const position = { line: 1, character: 5 };
  await server.open(OVERLAY);
  const { items } = await server.ask('textDocument/completion', OVERLAY, { position });
  const { textEdit, command } = items.find(({ label }) => label === 'acme,thermometer');
  const textDocument = { uri: server.uriOf(OVERLAY), version: 2 };
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument,
    contentChanges: [{ range: textEdit.range, text: textEdit.newText }],
  });
  const applied = [];
  server.connection.onRequest('workspace/applyEdit', ({ edit }) => (applied.push(...textsOf(edit)), { applied: true }));
  const told = new Promise((resolve) => server.connection.onNotification('window/showMessage', resolve));
  await server.connection.sendRequest('workspace/executeCommand', command);
  assert.match(applied.join(''), /status = "okay";\n\n\tthermometer: thermometer@40 \{/);
  assert.match((await told).message, /thermometer is at 0x40[^]*DEVICE_DT_GET/);
});
