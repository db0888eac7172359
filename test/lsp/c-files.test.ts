import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MAIN } from '../fixtures/c-file';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const DRIVER = 'zephyr/drivers/serial/acme.c';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const FILES = `&uart0 {};
--- ${MAIN}
void *port = DEVICE_DT_GET(DT_NODELABEL(uart1));
void *sensor = DEVICE_DT_GET(DT_NODELABEL(onboard));
--- app/prj.conf
CONFIG_SENSOR=n
--- ${DRIVER}
#define DT_DRV_COMPAT acme_uart
--- tool/main.c
void *port = DEVICE_DT_GET(DT_NODELABEL(uart1));`;

test('a C file is served in the build of its application', { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, FILES);
  await server.open(MAIN, 'c');
  await server.diagnostics(MAIN, 'node-disabled', 'missing-driver');
  const position = { line: 0, character: 42 };
  assert.match((await server.ask('textDocument/hover', MAIN, { position })).contents.value, /uart@600/);
  assert.match((await server.ask('textDocument/definition', MAIN, { position }))[0].uri, /a1\.dtsi$/);
  const { items } = await server.ask('textDocument/completion', MAIN, { position });
  assert.ok(items.some(({ label }) => label === 'red_led'));
  assert.equal((await server.ask('dtk/build', MAIN)).board, 'anvil/a1');
  for (const method of ['formatting', 'documentSymbol', 'foldingRange', 'prepareRename', 'implementation'])
    assert.equal(await server.ask(`textDocument/${method}`, MAIN, { position, options: {} }), null, method);
  assert.equal(await server.ask('textDocument/hover', 'tool/main.c', { position }), null);
  assert.equal(await server.ask('dtk/build', 'tool/main.c'), null);

  const actions = await server.ask('textDocument/codeAction', MAIN, { range: WHOLE, context: { diagnostics: [] } });
  assert.deepEqual(
    actions.flatMap(({ edit }) => Object.keys(edit.changes)),
    [server.uriOf(OVERLAY), server.uriOf('app/prj.conf')],
  );
  await server.open(OVERLAY);
  const [driver] = await server.ask('textDocument/implementation', OVERLAY, { position: { line: 0, character: 3 } });
  assert.equal(driver.uri, server.uriOf(DRIVER));
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
    contentChanges: [{ text: '&uart1 { status = "okay"; };' }],
  });
  await server.diagnostics(MAIN, 'missing-driver');
});
