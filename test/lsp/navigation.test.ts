import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MODEST_CLIENT } from '../fixtures/capabilities';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const patiently = (name, body) => test(name, { timeout: 60_000 }, body);
const range = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });
const at = (line, character) => ({ position: { line, character } });
const names = (locations) => locations.map(({ uri }) => uri.split('/').at(-1));
const WHOLE = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

const TEXT = `#include <zephyr/dt-bindings/pwm.h>
/ {
\tfan: blower {
\t\tcompatible = "acme,fan";
\t\tpwms = <&pwm0 1 PWM_MSEC(2)>;
\t\tpercent = <1>;
\t};
};
&fan { percent = <2>; };
#if 0
&uart1 { };
#endif
`;

async function opened(t, initialize = {}) {
  const server = await startServer(t, TEXT, { capabilities: {}, ...initialize });
  await server.open(OVERLAY);
  return { ...server, here: (method, params) => server.ask(`textDocument/${method}`, OVERLAY, params) };
}

patiently('a bare client can move around a tree', async (t) => {
  const { here, uriOf, connection } = await opened(t);
  const uri = uriOf(OVERLAY);
  assert.deepEqual(await here('definition', at(8, 2)), [
    { uri, range: range(2, 6, 12) },
    { uri, range: range(8, 0, 4) },
  ]);
  assert.deepEqual(names(await here('definition', at(4, 3))), ['fan.yaml']);
  assert.deepEqual(names(await here('typeDefinition', at(4, 12))), ['pwm.yaml']);
  const references = (includeDeclaration) => here('references', { ...at(4, 12), context: { includeDeclaration } });
  assert.deepEqual(await references(false), [{ uri, range: range(4, 10, 15) }]);
  assert.deepEqual(names(await references(true)), ['a1.dtsi', 'a1.dtsi', 'anvil.overlay']);
  assert.deepEqual(
    (await here('documentHighlight', at(8, 2))).map(({ kind }) => kind),
    [3, 3, 2],
  );
  assert.deepEqual(await here('documentLink'), [
    { range: range(0, 10, 34), target: uriOf('zephyr/include/zephyr/dt-bindings/pwm.h') },
  ]);
  const [word] = await here('selectionRange', { positions: [at(4, 12).position] });
  assert.deepEqual([word.range, word.parent.range], [range(4, 11, 15), range(4, 10, 15)]);
  assert.deepEqual(await connection.sendRequest('workspace/symbol', { query: 'fan' }), [
    { name: 'fan', kind: 14, containerName: '/blower', location: { uri, range: range(2, 1, 4) } },
  ]);
});

patiently('a rename gives edits, and a refusal is an error with its reason', async (t) => {
  const { here, uriOf } = await opened(t);
  assert.deepEqual(await here('prepareRename', at(8, 0)), { range: range(8, 1, 4), placeholder: 'fan' });
  assert.deepEqual((await here('rename', { ...at(8, 2), newName: 'cooler' })).changes, {
    [uriOf(OVERLAY)]: [range(2, 1, 4), range(8, 1, 4)].map((each) => ({ range: each, newText: 'cooler' })),
  });
  await assert.rejects(here('prepareRename', at(4, 12)), { code: -32803, message: /pwm0 .* a vendor file/ });
  await assert.rejects(here('rename', { ...at(8, 2), newName: 'pwm0' }), /already defined/);
});

patiently('cells have signature help and inlay hints', async (t) => {
  const signatureHelp = { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } };
  const { here } = await opened(t, { capabilities: { textDocument: { signatureHelp } } });
  const { signatures, activeParameter } = await here('signatureHelp', at(4, 18));
  const [{ label, parameters }] = signatures;
  assert.deepEqual([label, label.slice(...parameters[activeParameter].label)], ['<&pwm0 channel period>', 'period']);
  assert.deepEqual(
    (await here('inlayHint', WHOLE)).map((hint) => `${hint.position.character} ${hint.label}`),
    ['16 channel:', '18 period:', '29 = 2000000'],
  );
  assert.deepEqual(await here('inlayHint', { range: range(5, 0, 9) }), []);
});

patiently('dimmed text is no diagnostic: it comes as comment tokens, or on request', async (t) => {
  const line = { range: range(5, 0, 16) };
  const bare = await opened(t);
  assert.deepEqual(await bare.diagnostics(OVERLAY), []);
  assert.deepEqual((await bare.here('semanticTokens/range', line)).data, [5, 2, 14, 5, 0]);
  assert.deepEqual((await bare.here('semanticTokens/full')).data.slice(0, 10), [1, 0, 1, 1, 1, 1, 1, 3, 0, 3]);

  const own = await opened(t, { initializationOptions: { dimsText: true } });
  assert.deepEqual((await own.here('semanticTokens/range', line)).data, [5, 2, 7, 2, 0]);
  assert.deepEqual(await own.ask('dtk/dimmed', OVERLAY), [
    { range: range(5, 2, 16), reason: 'overridden', cause: { uri: own.uriOf(OVERLAY), range: range(8, 7, 14) } },
    { range: range(10, 0, 11), reason: 'inactive' },
  ]);
});

patiently('an edit to one file has the client ask again about the others', async (t) => {
  const server = await opened(t, { capabilities: { workspace: { semanticTokens: { refreshSupport: true } } } });
  let refreshed = () => {};
  server.connection.onRequest('workspace/semanticTokens/refresh', () => void refreshed());
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  await server.open(board);
  await server.diagnostics(board);
  assert.deepEqual(await server.ask('dtk/dimmed', board), []);
  await new Promise((resolve) => {
    refreshed = resolve;
    server.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
      contentChanges: [{ text: '&uart0 { current-speed = <300>; };' }],
    });
  });
  assert.deepEqual(
    (await server.ask('dtk/dimmed', board)).map(({ reason }) => reason),
    ['overridden'],
  );
});

patiently('the merged tree and its difference follow unsaved edits', async (t) => {
  const server = await opened(t);
  const { text, line, origins } = await server.ask('dtk/mergedTree', OVERLAY, at(8, 2));
  assert.match(text.split('\n')[line], /fan: blower/);
  assert.deepEqual(origins.at(-1).location, { uri: server.uriOf(OVERLAY), range: range(8, 7, 14) });
  await server.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: server.uriOf(OVERLAY), version: 2 },
    contentChanges: [{ range: range(8, 18, 19), text: '75' }],
  });
  const { before, after } = await server.ask('dtk/boardDifference', 'app/prj.conf');
  assert.doesNotMatch(before, /blower/);
  assert.match(after, /percent = <75>;/);
});

patiently('actions override a node and give its C identifier', async (t) => {
  const server = await opened(t, { capabilities: { ...MODEST_CLIENT, window: { showDocument: { support: true } } } });
  const { here, connection, uriOf } = server;
  const actions = (only) => here('codeAction', { range: range(4, 12), context: { diagnostics: [], only } });
  const [override, identifier] = await actions();
  assert.equal(override.edit.changes[uriOf(OVERLAY)][0].newText, '\n&pwm0 {\n\t\n};\n');
  assert.deepEqual(await actions(['quickfix']), []);
  assert.equal((await actions(['refactor'])).length, 2);
  const onProperty = (triggerKind) =>
    here('codeAction', { range: range(8, 9), context: { diagnostics: [], triggerKind } });
  assert.deepEqual([(await onProperty(1)).length, (await onProperty(2)).length], [1, 0]);

  const shown = [];
  connection.onRequest('window/showDocument', ({ selection }) => ({ success: shown.push(selection) > 0 }));
  connection.onNotification('window/showMessage', ({ message }) => shown.push(message));
  await connection.sendRequest('workspace/executeCommand', identifier.command);
  await connection.sendRequest('workspace/executeCommand', override.command);
  assert.deepEqual(shown, ['DT_NODELABEL(pwm0)', range(14, 1)]);
  assert.deepEqual(await server.ask('dtk/identifiers', OVERLAY, at(8, 2)), ['DT_NODELABEL(fan)', 'DT_PATH(blower)']);
});
