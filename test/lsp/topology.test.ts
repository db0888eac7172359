import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const DEVICE = '/soc/i2c@700/sensor@48';

test('the topology follows unsaved text, and a node leads to an edit', { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, '/ { };\n--- zephyr/boards/acme/anvil/anvil_defconfig\n');
  await server.open(OVERLAY);
  const device = async () => (await server.ask('dtk/topology', OVERLAY)).nodes.find(({ path }) => path === DEVICE);
  assert.equal(await device(), undefined);
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
    contentChanges: [{ text: '&i2c0 {\n\tsensor@48 { compatible = "acme,thermometer"; reg = <0x48>; };\n};\n' }],
  });
  await server.diagnostics(OVERLAY, 'missing-driver');
  const { address, place, driver, problems } = await device();
  assert.deepEqual([address, place.line, driver.isOn, problems[0].code], ['0x48', 2, false, 'missing-driver']);
  assert.equal(await server.ask('dtk/nodeAt', OVERLAY, { position: { line: 1, character: 20 } }), DEVICE);
  const { edit } = await server.ask('dtk/setStatus', OVERLAY, { path: DEVICE, isEnabled: false });
  assert.match(edit.changes[server.uriOf(OVERLAY)][0].newText, /status = "disabled";/);
});
