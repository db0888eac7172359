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
