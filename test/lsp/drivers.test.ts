import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WITH_DRIVERS } from '../fixtures/drivers';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const DRIVERS = Object.entries(WITH_DRIVERS).flatMap(([name, text]) =>
  WORKSPACE[name] === text ? [] : `--- ${name}\n${text}`,
);

test(
  "a driver's report follows the edits, and stays up while the drivers are read again",
  { timeout: 60_000 },
  async (t) => {
    const server = await startServer(t, `&uart0 { interrupts = <5 4>; };\n${DRIVERS.join('\n')}`);
    const answerTo = (version: number, text: string) =>
      new Promise((resolve) => {
        const uri = server.uriOf(OVERLAY);
        server.connection.onNotification(
          'textDocument/publishDiagnostics',
          (each) => each.uri === uri && lists.push(each) && resolve(each),
        );
        server.connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      });
    const lists = [];
    await server.open(OVERLAY);
    await server.diagnostics(OVERLAY, 'driver-assertion');
    const moved = await answerTo(2, '\n&uart0 { interrupts = <5 5>; };');
    assert.deepEqual(
      moved.diagnostics.map(({ code, range }) => [code, range.start.line]),
      [['driver-assertion', 1]],
    );
    await answerTo(3, '&uart0 { interrupts = <5 3>; };');
    while (lists.at(-1).diagnostics.length > 0) await new Promise((resolve) => setTimeout(resolve, 10));
  },
);
