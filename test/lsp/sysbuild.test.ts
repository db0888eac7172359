import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { MCUBOOT, SYSBUILD } from '../fixtures/sysbuild';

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
