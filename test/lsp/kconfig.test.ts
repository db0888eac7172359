import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const patiently = (name, body) => test(name, { timeout: 60_000 }, body);
const CONF = 'app/prj.conf';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const retype = (server, name, text) =>
  server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(name), version: 2 },
    contentChanges: [{ text }],
  });

patiently('a fragment gets diagnostics, a fix, a hint, a hover and a definition', async (t) => {
  const server = await startServer(t, `/ { };\n--- ${CONF}\nCONFIG_SHELL_HISTORY=y\n`);
  await server.open(CONF);
  await server.diagnostics(CONF, 'unmet-dependency');
  const position = { line: 0, character: 9 };
  const [action] = await server.ask('textDocument/codeAction', CONF, { range: WHOLE, context: { diagnostics: [] } });
  assert.equal(action.edit.changes[server.uriOf(CONF)][0].newText, 'CONFIG_SHELL=y\n');
  assert.deepEqual(await server.ask('textDocument/inlayHint', CONF, { range: WHOLE }), [
    { position: { line: 0, character: 22 }, label: '→ n', paddingLeft: true },
  ]);
  assert.match((await server.ask('textDocument/hover', CONF, { position })).contents.value, /Command history/);
  assert.equal(
    (await server.ask('textDocument/definition', CONF, { position }))[0].uri,
    server.uriOf('zephyr/subsys/Kconfig'),
  );
});

patiently("an unsaved edit in one language updates the other's diagnostics", async (t) => {
  const device = '&i2c0 { thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; }; };';
  const server = await startServer(
    t,
    `${device}\n--- ${CONF}\nCONFIG_THERMOMETER=y\n--- zephyr/boards/acme/anvil/anvil_defconfig\n`,
  );
  await server.open(OVERLAY);
  await server.open(CONF);
  await server.diagnostics(CONF, 'unmet-dependency');
  await retype(server, CONF, '');
  await server.diagnostics(OVERLAY, 'missing-driver');
  await retype(server, CONF, 'CONFIG_SENSOR=y\nCONFIG_THERMOMETER=y\n');
  await server.diagnostics(OVERLAY);
  await retype(server, OVERLAY, '&onboard { status = "disabled"; };');
  assert.match((await server.diagnostics(CONF, 'unmet-dependency'))[0].message, /onboard is disabled/);
});

patiently('an edit to a Kconfig file is checked, and so are the fragments that rest on it', async (t) => {
  const text = 'config MINE\n\tbool "Mine"\nsource "Kconfig.zephyr"\n';
  const server = await startServer(t, `/ { };\n--- ${CONF}\nCONFIG_MINE=y\n--- app/Kconfig\n${text}`);
  await server.open('app/Kconfig');
  await server.diagnostics('app/Kconfig');
  assert.equal(
    (await server.ask('textDocument/documentLink', 'app/Kconfig'))[0].target,
    server.uriOf('zephyr/Kconfig.zephyr'),
  );
  assert.deepEqual(await server.ask('textDocument/foldingRange', 'app/Kconfig'), [{ startLine: 0, endLine: 1 }]);
  await retype(server, 'app/Kconfig', text.replace('MINE', 'OURS'));
  await server.diagnostics(CONF, 'undefined-symbol');
});

patiently("another program's .conf is left alone", async (t) => {
  const server = await startServer(t, '\n--- tools/nginx.conf\nserver {\n}\n');
  assert.deepEqual(
    [await server.ask('dtk/kind', 'tools/nginx.conf'), await server.ask('dtk/kind', CONF)],
    [null, 'fragment'],
  );
});

patiently('the view and explanations work with no file open', async (t) => {
  const server = await startServer(t, '/ { };');
  assert.equal((await server.ask('dtk/menu', CONF, { search: 'logging' })).rows[0].name, 'CONFIG_LOG');
  const { edit } = await server.ask('dtk/setOption', CONF, { name: 'CONFIG_LOG', value: 'y' });
  assert.match(edit.changes[server.uriOf(CONF)][0].newText, /CONFIG_LOG=y\n$/);
  const { title, lines } = await server.ask('dtk/explain', OVERLAY, { what: 'CONFIG_GPIO' });
  assert.deepEqual(
    [title, lines[1].location.uri],
    ['CONFIG_GPIO=y', server.uriOf('zephyr/boards/acme/anvil/anvil_defconfig')],
  );
});

patiently('a shared file shows what is wrong in another open build, and names its board', async (t) => {
  const board = (name, body) =>
    `--- app/boards/x/${name}/board.yml\nboard:\n  name: ${name}\n  socs: [{ name: a1 }]\n--- app/boards/x/${name}/${name}.dts\n/dts-v1/;\n/ { ${body} };\n--- app/boards/${name}.overlay\n#include "../shared.dtsi"\n`;
  const server = await startServer(
    t,
    `\n--- app/shared.dtsi\n&led { };\n${board('with', 'led: led { };')}${board('without', '')}`,
  );
  await server.open('app/boards/with.overlay');
  await server.open('app/shared.dtsi');
  await server.diagnostics('app/shared.dtsi');
  await server.open('app/boards/without.overlay');
  assert.match((await server.diagnostics('app/shared.dtsi', 'undefined-label'))[0].message, /^For without/);
});
