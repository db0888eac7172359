import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { MORE_BOARDS } from '../fixtures/more-boards';
import { OLD_ZEPHYR } from '../fixtures/old-zephyr';
import { OVERLAY } from '../fixtures/zephyr';

const SLOW = { timeout: 30_000 };
const SOC = 'zephyr/dts/arm/acme/a1.dtsi';

/** A folder outside the workspace, by a name that is relative to it. */
function outside(t, server) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-outside-')));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  return path.relative(server.top, folder);
}
const link = ({ top }, name, target) => fs.symlinkSync(path.join(top, target), path.join(top, name), 'junction');
function moveAndLink(server, name, target) {
  fs.renameSync(path.join(server.top, name), path.join(server.top, target));
  link(server, name, target);
}
const edit = (server, name, text) =>
  server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(name), version: 2 },
    contentChanges: [{ text }],
  });
const close = (server, name) =>
  server.connection.sendNotification('textDocument/didClose', { textDocument: { uri: server.uriOf(name) } });

test('several applications and workspaces keep their own Zephyr, picks and reports', SLOW, async (t) => {
  const names = ['app/app.overlay', 'second/app.overlay', 'old/app/app.overlay'];
  const overlays = names.map((name) => `--- ${name}\n&grip { };\n`).join('');
  const server = await startServer(t, MORE_BOARDS + OLD_ZEPHYR + overlays);
  const boards = ['anvil/a1', 'forge2000dk/f1000', 'loom'];
  const selections = Object.fromEntries(
    names.map((name, index) => [path.join(server.top, name, '..'), { board: boards[index] }]),
  );
  await server.connection.sendNotification('dtk/select', { selections });
  for (const name of names) await server.open(name);
  await server.diagnostics(names[0], 'undefined-label');
  await server.diagnostics(names[1]);
  await server.diagnostics(names[2], 'undefined-label');
  const statuses = await Promise.all(names.map((name) => server.ask('dtk/build', name)));
  assert.deepEqual(
    statuses.map(({ board, zephyrBase }) => [board, zephyrBase]),
    ['zephyr', 'zephyr', 'old/zephyr'].map((base, index) => [boards[index], path.join(server.top, base)]),
  );
});

test('a freestanding application is checked with the Zephyr of its build folder', SLOW, async (t) => {
  const server = await startServer(t, '');
  const folder = outside(t, server);
  const [application, zephyr] = [folder, 'zephyr'].map((name) => path.join(server.top, name));
  const cache = `APPLICATION_SOURCE_DIR:PATH=${application}\nZEPHYR_BASE:PATH=${zephyr}\nCACHED_BOARD:STRING=anvil\n`;
  server.write(`${folder}/build/CMakeCache.txt`, cache);
  server.write(`${folder}/prj.conf`, 'CONFIG_SHELL_HISTORY=y\n');
  await server.open(`${folder}/prj.conf`);
  await server.diagnostics(`${folder}/prj.conf`, 'unmet-dependency');
});

test('an application is in the workspace through a link in either direction', SLOW, async (t) => {
  const server = await startServer(t, '&uatr0 { };\n--- second/boards/anvil.overlay\n&uatr0 { };\n--- second/prj.conf');
  const folder = outside(t, server);
  moveAndLink(server, 'app', `${folder}/real`);
  link(server, `${folder}/second`, 'second');
  for (const name of [OVERLAY, `${folder}/second/boards/anvil.overlay`]) {
    await server.open(name);
    const [{ severity }] = await server.diagnostics(name, 'undefined-label');
    assert.equal(severity, 1);
  }
});

test('an unsaved edit to a linked Zephyr, opened by its real path, reaches the build', SLOW, async (t) => {
  const server = await startServer(t, '&uart9 { };');
  const folder = outside(t, server);
  moveAndLink(server, 'zephyr', `${folder}/zephyr`);
  await server.open(OVERLAY);
  await server.diagnostics(OVERLAY, 'undefined-label');
  const real = `${folder}/${SOC}`;
  await server.open(real);
  await edit(server, real, server.read(real).replace('uart2:', 'uart9:'));
  await server.diagnostics(OVERLAY);
  const [{ uri }] = await server.ask('textDocument/definition', OVERLAY, { position: { line: 0, character: 3 } });
  assert.equal(uri, server.uriOf(real));
  await close(server, real);
  await server.diagnostics(OVERLAY, 'undefined-label');
});

test("so does one to a linked module's Kconfig", SLOW, async (t) => {
  const server = await startServer(
    t,
    `--- app/boards/anvil.conf\nCONFIG_LASER=y
--- zephyr/west.yml\nmanifest: { projects: [{ name: laser }] }
--- laser/zephyr/module.yml\nname: laser
--- laser/zephyr/Kconfig\nconfig MASER\n  bool "Maser"\n`,
  );
  const folder = outside(t, server);
  moveAndLink(server, 'laser', `${folder}/laser`);
  const [fragment, real] = ['app/boards/anvil.conf', `${folder}/laser/zephyr/Kconfig`];
  await server.open(fragment);
  await server.diagnostics(fragment, 'undefined-symbol');
  await server.open(real);
  await edit(server, real, 'config LASER\n  bool "Laser"\n');
  await server.diagnostics(fragment);
  await close(server, real);
  await server.diagnostics(fragment, 'undefined-symbol');
});

test('a Zephyr that a setting names through a link brings its workspace', SLOW, async (t) => {
  const server = await startServer(t, '--- .west/config\n[manifest]\npath = zephyr\n[build]\nboard = anvil\n');
  const folder = outside(t, server);
  link(server, `${folder}/sdk`, 'zephyr');
  server.write(`${folder}/app/prj.conf`, '');
  const settings = { dtk: { zephyrBase: path.join(server.top, folder, 'sdk') } };
  await server.connection.sendNotification('workspace/didChangeConfiguration', { settings });
  assert.equal((await server.ask('dtk/build', `${folder}/app/prj.conf`)).boardOrigin, 'west-config');
});
