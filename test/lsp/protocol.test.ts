import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const patiently = (name, body) => test(name, { timeout: 60_000 }, body);
const range = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });

patiently('a client gets diagnostics, a fix, and the all-clear after applying it', async (t) => {
  const server = await startServer(t, '&uart1 {\n\tparity = "odd";\n};\n');
  await server.open(OVERLAY);
  const [diagnostic] = await server.diagnostics(OVERLAY, 'node-disabled');
  assert.deepEqual([diagnostic.range, diagnostic.severity], [range(0, 0, 6), 2]);

  const [action] = await server.ask('textDocument/codeAction', OVERLAY, {
    range: range(0, 2),
    context: { diagnostics: [] },
  });
  const [edit] = action.edit.changes[server.uriOf(OVERLAY)];
  assert.deepEqual([action.kind, action.isPreferred, edit.newText], ['quickfix', true, '\n\tstatus = "okay";']);
  const contentChanges = [{ range: edit.range, text: edit.newText }];
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
    contentChanges,
  });
  assert.deepEqual(await server.diagnostics(OVERLAY), []);
});

patiently("a diagnostic links to its rule's page, for a client that can show the link", async (t) => {
  const linkFor = async (publishDiagnostics) => {
    const server = await startServer(t, '&uart1 { parity = "odd"; };', {
      capabilities: { textDocument: { publishDiagnostics } },
    });
    await server.open(OVERLAY);
    return (await server.diagnostics(OVERLAY, 'node-disabled'))[0].codeDescription?.href;
  };
  assert.equal(await linkFor({}), undefined);
  const page = fs.readFileSync(new URL(await linkFor({ codeDescriptionSupport: true })), 'utf8');
  assert.match(page, /^# node-disabled$/m);
});

patiently('completion uses snippets only where the client has them', async (t) => {
  const withSnippets = { capabilities: { textDocument: { completion: { completionItem: { snippetSupport: true } } } } };
  for (const [initialize, expected] of [
    [{}, 'parity = "none";'],
    [withSnippets, 'parity = "${1|none,odd,even|}";'],
  ]) {
    const server = await startServer(t, '&uart0 {\n\tpa\n};', initialize);
    await server.open(OVERLAY);
    const { items } = await server.ask('textDocument/completion', OVERLAY, { position: { line: 1, character: 3 } });
    assert.deepEqual(items.find(({ label }) => label === 'parity').textEdit, {
      range: range(1, 1, 3),
      newText: expected,
    });
    assert.deepEqual(items.find(({ label }) => label === 'baud').tags, [1]);
  }
});

patiently('hover, outline and folding answer, and other files get nothing', async (t) => {
  const server = await startServer(
    t,
    '/* a\n   b */\nport: &uart0 {\n\tcurrent-speed = <300U>;\n\t/omit-if-no-ref/x: child@1 {\n\t};\n};\n',
  );
  await server.open(OVERLAY);
  assert.match(
    (await server.ask('textDocument/hover', OVERLAY, { position: { line: 3, character: 3 } })).contents.value,
    /The baud rate/,
  );
  const [node] = await server.ask('textDocument/documentSymbol', OVERLAY);
  assert.deepEqual(
    [node.name, node.detail, node.children.map(({ name }) => name)],
    ['&uart0', 'port', ['current-speed', 'child@1']],
  );
  assert.deepEqual(await server.ask('textDocument/foldingRange', OVERLAY), [
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 2, endLine: 5 },
  ]);
  assert.equal(await server.ask('textDocument/hover', 'app/prj.conf', { position: { line: 0, character: 0 } }), null);
});

patiently('changes on disk are picked up with no watcher', async (t) => {
  const server = await startServer(t, '#include "more.dtsi"');
  await server.open(OVERLAY);
  await server.diagnostics(OVERLAY, 'include-not-found');
  server.write('app/boards/more.dtsi', '/ { valve { compatible = "acme,valve"; }; };');
  await server.diagnostics('app/boards/more.dtsi', 'unknown-compatible');
  server.write(
    'app/dts/bindings/valve.yaml',
    'description: V\ncompatible: acme,valve\nproperties: { a: { type: int, required: true } }',
  );
  await server.diagnostics('app/boards/more.dtsi', 'missing-property');
  fs.rmSync(path.join(server.top, 'app/boards/more.dtsi'));
  await server.diagnostics(OVERLAY, 'include-not-found');
  assert.deepEqual(await server.diagnostics('app/boards/more.dtsi'), []);
});

patiently('closing a file clears what its build reported', async (t) => {
  const server = await startServer(t, '#include "more.dtsi"\n--- app/boards/more.dtsi\n&nowhere { };');
  await server.open(OVERLAY);
  await server.diagnostics('app/boards/more.dtsi', 'undefined-label');
  await server.connection.sendNotification('textDocument/didClose', { textDocument: { uri: server.uriOf(OVERLAY) } });
  assert.deepEqual(await server.diagnostics('app/boards/more.dtsi'), []);
});

patiently('picking a board brings its checks, and settings change them', async (t) => {
  const file = 'app/app.overlay';
  const server = await startServer(t, `--- ${file}\n&uart1 { parity = "odd"; };`);
  await server.open(file);
  await server.diagnostics(file);
  assert.equal((await server.ask('dtk/build', file)).board, undefined);
  assert.deepEqual((await server.ask('dtk/options', file)).boards, [{ name: 'anvil/a1', description: 'The Anvil' }]);

  await server.connection.sendNotification('dtk/select', {
    selections: { [path.join(server.top, 'app')]: { board: 'anvil' } },
  });
  await server.diagnostics(file, 'node-disabled');
  const { files } = await server.ask('dtk/build', file);
  assert.deepEqual(
    files.map((each) => `${each.role} ${path.basename(each.path)}`),
    [
      'board anvil.dts',
      'included a1.dtsi',
      'included gpio.h',
      'application app.overlay',
      'board anvil_defconfig',
      'application prj.conf',
    ],
  );
  assert.equal((await server.ask('dtk/compatibles', file, { position: { line: 0, character: 10 } })).here, 'acme,uart');
  assert.match(await server.ask('dtk/bindingPage', file, { compatible: 'acme,uart' }), /^# acme,uart/);

  await server.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { dtk: { rules: { 'node-disabled': 'off' }, zephyrBase: 5 } },
  });
  assert.deepEqual(await server.diagnostics(file), []);
});

patiently('shows progress while a board is read', async (t) => {
  const server = await startServer(t, '/ { };', { capabilities: { window: { workDoneProgress: true } } });
  await server.open(OVERLAY);
  await server.diagnostics(OVERLAY);
  await server.ask('dtk/build', OVERLAY);
  assert.deepEqual(server.progress, ['begin', 'end']);
});

patiently('a request that fails costs only itself', async (t) => {
  const server = await startServer(t, '&uart0 { data-bits = <9>; };');
  await server.open(OVERLAY);
  assert.equal(await server.ask('textDocument/hover', OVERLAY, { position: null }), null);
  await assert.rejects(server.connection.sendRequest('textDocument/hover', {}));
  await server.diagnostics(OVERLAY, 'invalid-value');
  assert.ok(await server.ask('textDocument/hover', OVERLAY, { position: { line: 0, character: 11 } }));
});

patiently('a burst of edits ends with the diagnostics of the last', async (t) => {
  const server = await startServer(t, '&uart0 { };');
  await server.open(OVERLAY);
  for (let version = 2; version <= 50; version++) {
    const text = version < 50 ? `&uart0 { data-bits = <${version + 9}>; };` : '&uart0 { data-bits = "8"; };';
    const textDocument = { uri: server.uriOf(OVERLAY), version };
    void server.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
  }
  const [{ range }] = await server.diagnostics(OVERLAY, 'wrong-type');
  assert.deepEqual([range.start.character, range.end.character], [21, 24]);
});

patiently("a board that Zephyr's own tree extends is seen with that extension", async (t) => {
  const server = await startServer(
    t,
    `
    &added { data-bits = <9>; };
    --- zephyr/boards/other/longer-anvil/board.yml
    board:
      extend: anvil
    --- zephyr/boards/other/longer-anvil/anvil.dts
    #include "../../acme/anvil/anvil.dts"
    added: &uart0 { };
    `,
  );
  await server.open(OVERLAY);
  await server.diagnostics(OVERLAY, 'invalid-value');
  assert.match((await server.ask('dtk/build', OVERLAY)).files[0].path, /longer-anvil/);
});
