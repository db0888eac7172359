import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DTS, KERNEL_TEXT } from '../fixtures/kernel-tree';
import { startServer } from '../fixtures/lsp-client';

test('the board of a .dtsi is found, and another can be picked', { timeout: 60_000 }, async (t) => {
  const file = `${DTS}/ore.dtsi`;
  const server = await startServer(t, KERNEL_TEXT);
  await server.open(file);
  const { board, boardOrigin, folder, linux } = await server.ask('dtk/build', file);
  assert.deepEqual([board, boardOrigin, linux.picks], ['arm64/acme/ore-cart', 'includer', 'board']);
  const { boards } = await server.ask('dtk/options', file);
  assert.deepEqual(boards, [{ name: 'arm64/acme/ore-cart' }, { name: 'arm64/acme/ore-lift' }]);
  await server.connection.sendNotification('dtk/select', { selections: { [folder]: { board: boards[1].name } } });
  assert.equal((await server.ask('dtk/build', file)).board, 'arm64/acme/ore-lift');
});

test('renaming a label of a .dtsi reaches the other boards that include it', { timeout: 60_000 }, async (t) => {
  const file = `${DTS}/ore.dtsi`;
  const server = await startServer(t, KERNEL_TEXT);
  await server.open(file);
  const edit = await server.ask('textDocument/rename', file, { position: { line: 4, character: 2 }, newName: 'tty' });
  assert.deepEqual(Object.keys(edit.changes).sort(), [server.uriOf(`${DTS}/ore-lift.dts`), server.uriOf(file)].sort());
});

test("an overlay's labels are checked once a base is picked", { timeout: 60_000 }, async (t) => {
  const file = `${DTS}/hook.dtso`;
  const server = await startServer(t, `${KERNEL_TEXT}--- ${file}\n/dts-v1/;\n/plugin/;\n&winch { };\n`);
  await server.open(file);
  const { board, folder } = await server.ask('dtk/build', file);
  assert.equal(board, undefined);
  await server.connection.sendNotification('dtk/select', {
    selections: { [folder]: { board: 'arm64/acme/ore-cart' } },
  });
  const [{ severity }] = await server.diagnostics(file, 'undefined-label');
  assert.equal(severity, 1);
});

test('a defconfig is checked, and leads to its symbols', { timeout: 60_000 }, async (t) => {
  const file = 'linux/arch/arm64/configs/defconfig';
  const server = await startServer(t, `${KERNEL_TEXT}--- ${file}\nCONFIG_BELT_SCALE=y\n`);
  await server.open(file);
  await server.diagnostics(file, 'unmet-dependency');
  const [{ uri }] = await server.ask('textDocument/definition', file, { position: { line: 0, character: 9 } });
  assert.equal(uri, server.uriOf('linux/drivers/Kconfig'));
  assert.equal((await server.ask('dtk/build', file)).board, 'arm64');
});
