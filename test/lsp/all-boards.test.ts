import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { startServer } from '../fixtures/lsp-client';
import { WORKSPACE } from '../fixtures/zephyr';

const SHARED = 'app/app.overlay';
const ANVIL = WORKSPACE['zephyr/boards/acme/anvil/anvil.dts'];
const FILES = `
--- ${SHARED}
&onboard { status = "disabled"; };
--- app/boards/anvil.conf
# For the anvil.
--- app/boards/tongs.conf
# For the tongs.
--- zephyr/boards/acme/tongs/board.yml
board: { name: tongs, socs: [{ name: a1 }] }
--- zephyr/boards/acme/tongs/tongs.dts
${ANVIL.replace('onboard: ', '')}`;

test('a shared overlay is checked on every board, with progress', { timeout: 60_000 }, async (t) => {
  const server = await startServer(t, FILES);
  await server.open(SHARED);
  const reports = [];
  server.connection.onProgress({}, 'mine', ({ kind, message }) => reports.push(message ?? kind));
  const { targets, diagnostics } = await server.ask('dtk/checkAllBoards', SHARED, { workDoneToken: 'mine' });
  assert.deepEqual(
    [targets.map(({ name }) => name), reports],
    [
      ['anvil/a1', 'tongs/a1'],
      ['begin', 'anvil/a1', 'tongs/a1', 'end'],
    ],
  );
  const [{ uri, boards, isPublished, diagnostic }, ...others] = diagnostics;
  assert.deepEqual(
    [uri, boards, isPublished, diagnostic.code, others],
    [server.uriOf(SHARED), ['tongs/a1'], false, 'undefined-label', []],
  );
  assert.match(diagnostic.message, /^For tongs\/a1: /);

  const cancellation = new CancellationTokenSource();
  const answer = server.connection.sendRequest('dtk/checkAllBoards', { uri }, cancellation.token);
  cancellation.cancel();
  assert.match((await answer).refusal, /cancelled/);
});

test('a C file is checked on every board', { timeout: 60_000 }, async (t) => {
  const main = 'app/src/main.c';
  const code = `--- ${main}\nint a = DT_REG_ADDR(DT_NODELABEL(onboard));`;
  const server = await startServer(t, `${FILES.replace(/&onboard .*/, '')}\n${code}`);
  await server.open(main, 'c');
  const { diagnostics } = await server.ask('dtk/checkAllBoards', main);
  assert.deepEqual(
    diagnostics.map(({ uri, boards, isPublished, diagnostic }) => [uri, boards, isPublished, diagnostic.code]),
    [[server.uriOf(main), ['tongs/a1'], false, 'undefined-label']],
  );
});
