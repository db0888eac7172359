import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { startServer } from '../fixtures/lsp-client';
import { CLEAN_ENVIRONMENT, realWorkspace } from '../fixtures/real-folder';
import { OVERLAY } from '../fixtures/zephyr';

const CAPPED = { NODE_OPTIONS: '--max-old-space-size=512' };
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const DOUBLING = `#define M0 1\n${lines(40, (at) => `#define M${at + 1} M${at} M${at}`)}/ { p = <M40>; };\n`;

function messagesIn(top) {
  const { stdout, stderr, status } = dtk(top, 'check app --board anvil --format json', CAPPED);
  assert.equal(status, 1, stderr);
  return JSON.parse(stdout).diagnostics.map(({ message }) => message);
}

test('a pipe, a device and a huge file are named as that', { skip: process.platform === 'win32' }, (t) => {
  const uses = (name) => `#include "${name}"\n/include/ "${name}"\n/ { p = /incbin/("${name}"); };\n`;
  const { top, write } = realWorkspace(t, ['pipe', '/dev/zero', 'huge'].map(uses).join(''));
  execFileSync('mkfifo', [path.join(top, 'app/boards/pipe')]);
  write('app/boards/huge', '');
  fs.truncateSync(path.join(top, 'app/boards/huge'), 40e6);
  const expected = ['pipe is a pipe or a device.', '/dev/zero is a pipe or a device.', 'huge is larger than 32 MB.'];
  assert.deepEqual(
    messagesIn(top),
    expected.flatMap((message) => [message, message, message]),
  );
  fs.truncateSync(path.join(top, OVERLAY), 40e6);
  assert.deepEqual(messagesIn(top), ['This file is larger than 32 MB.']);
});

test('a macro that doubles is stopped within the cap on memory', (t) => {
  assert.match(messagesIn(realWorkspace(t, DOUBLING).top).join('\n'), /^[^\n]*more than 2000000 tokens[^\n]*$/);
});

test('the server reports a limit under the same cap, and goes on', { timeout: 120_000 }, async (t) => {
  Object.assign(CLEAN_ENVIRONMENT, CAPPED);
  const server = await startServer(t, DOUBLING);
  await server.open(OVERLAY);
  const [{ message }] = await server.diagnostics(OVERLAY, 'syntax-error');
  assert.match(message, /more than 2000000 tokens/);
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
    contentChanges: [{ text: '&nowhere { };\n' }],
  });
  await server.diagnostics(OVERLAY, 'undefined-label');
});
