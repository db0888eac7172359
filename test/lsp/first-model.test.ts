import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { OLD_ZEPHYR } from '../fixtures/old-zephyr';

test('a Zephyr 3 application is checked, and its boards can be picked', { timeout: 30_000 }, async (t) => {
  const fragment = 'old/app/boards/kiln90_k9.conf';
  const server = await startServer(t, `${OLD_ZEPHYR}--- ${fragment}\nCONFIG_ARM_THUMB=y\nCONFIG_RISCV_PMP=y\n`);
  await server.open(fragment);
  const [{ range }] = await server.diagnostics(fragment, 'undefined-symbol');
  assert.equal(range.start.line, 1);
  assert.deepEqual(await server.ask('dtk/options', fragment), {
    suggestedBoards: ['kiln90_k9@1.0.0'],
    boards: [
      { name: 'kiln90_k9@0.5.0', description: 'The Kiln' },
      { name: 'kiln90_k9@1.0.0', description: 'The Kiln' },
      { name: 'loom' },
      { name: 'loom_ns' },
    ],
    shields: [{ name: 'shade' }],
    snippets: [],
  });
});
