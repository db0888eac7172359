import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { MCUBOOT, SYSBUILD, SYSBUILD_CMAKE } from '../fixtures/sysbuild';

const [OWN, IMAGE, MAIN] = ['app/sysbuild.conf', 'app/sysbuild/mcuboot.conf', 'app/prj.conf'];

test('sysbuild, an image and the application each have their own symbols', { timeout: 30_000 }, async (t) => {
  const server = await startServer(
    t,
    `${SYSBUILD}${MCUBOOT}--- ${OWN}\nSB_CONFIG_SIGNED=y\n--- ${IMAGE}\nCONFIG_BOOT_SERIAL=y\n--- ${MAIN}\nCONFIG_BOOT_SERIAL=y\n`,
  );
  for (const name of [MAIN, IMAGE, OWN]) await server.open(name);
  await server.diagnostics(MAIN, 'undefined-symbol');
  await server.diagnostics(IMAGE);
  await server.diagnostics(OWN, 'unmet-dependency');
  assert.equal(await server.ask('dtk/kind', OWN), 'fragment');
  const { image, board } = await server.ask('dtk/build', IMAGE);
  assert.deepEqual([image, board], ['mcuboot', 'anvil/a1']);
  const { contents } = await server.ask('textDocument/hover', IMAGE, { position: { line: 0, character: 9 } });
  assert.match(contents.value, /Serial recovery/);
});

test('SB_CONFIG_ symbols are completed, explained and corrected', { timeout: 30_000 }, async (t) => {
  const lines = ['SB_CONFIG_BOOTLOADER_MCUBOOT=y', 'SB_CONFIG_SINGED=y', 'CONFIG_LOG=y', 'SB_CONFIG_ANV'];
  const server = await startServer(t, `${SYSBUILD}--- ${OWN}\n${lines.join('\n')}\n`);
  await server.open(OWN);
  const found = await server.diagnostics(OWN, 'undefined-symbol', 'syntax-error', 'syntax-error');
  assert.match(found[0].message, /^SB_CONFIG_SINGED is not defined. Did you mean SB_CONFIG_SIGNED\?/);
  assert.match(found[1].message, /^CONFIG_LOG belongs in an image's fragment/);
  const at = (line, character) => ({ position: { line, character } });
  const { items } = await server.ask('textDocument/completion', OWN, at(3, 13));
  assert.deepEqual(
    items.map(({ label }) => label),
    ['SB_CONFIG_ANVIL_SLOTS'],
  );
  assert.match((await server.ask('textDocument/hover', OWN, at(0, 12))).contents.value, /MCUboot/);
});

test('other images are checked in the background, and follow sysbuild.conf', { timeout: 60_000 }, async (t) => {
  const server = await startServer(
    t,
    `${SYSBUILD}${SYSBUILD_CMAKE}--- ${IMAGE}\nCONFIG_NONE=y\n--- ${MAIN}\nCONFIG_UPDATES=y\nCONFIG_OLD_LOG=y\n`,
  );
  await server.open(MAIN);
  const [{ message }] = await server.diagnostics(IMAGE, 'undefined-symbol');
  assert.match(message, /^For mcuboot: CONFIG_NONE is not defined/);
  await server.diagnostics(MAIN, 'deprecated-symbol');
  await server.open(OWN);
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OWN), version: 2 },
    contentChanges: [{ text: '' }],
  });
  await server.diagnostics(MAIN, 'unmet-dependency', 'deprecated-symbol');
  await server.diagnostics(IMAGE);
});

test('what sysbuild.cmake hands to the application counts once it has been run', { timeout: 60_000 }, async (t) => {
  const script = 'set(app_EXTRA_CONF_FILE ${APP_DIR}/more.conf CACHE INTERNAL "")';
  const server = await startServer(
    t,
    `${SYSBUILD}${SYSBUILD_CMAKE}--- app/sysbuild.cmake\n${script}\n--- app/more.conf\nCONFIG_NONE=y\n`,
  );
  await server.open(MAIN);
  await server.diagnostics('app/more.conf', 'undefined-symbol');
});

test("an image with no file of the application's is picked through one of its own", { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, `${SYSBUILD}${SYSBUILD_CMAKE}`);
  await server.open(MAIN);
  const images = await server.ask('dtk/images', MAIN);
  assert.deepEqual(
    images.map(({ name }) => name),
    ['app', 'sysbuild', 'mcuboot'],
  );
  const { application } = await server.ask('dtk/build', MAIN);
  const selections = { [images[2].folder]: { application, image: 'mcuboot' } };
  await server.connection.sendNotification('dtk/select', { selections });
  const own = 'mcuboot/boot/zephyr/prj.conf';
  await server.open(own);
  const { image, board, usesSysbuild } = await server.ask('dtk/build', own);
  assert.deepEqual([image, board, usesSysbuild], ['mcuboot', 'anvil/a1', true]);
  const { lines } = await server.ask('dtk/explain', own, { what: 'CONFIG_SIZE_OPTIMIZATIONS' });
  assert.match(lines[1].text, /by sysbuild/);
  assert.equal((await server.ask('dtk/topology', own)).board, 'anvil/a1');
});
