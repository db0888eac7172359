/** Holds the server's answers to what each client has declared. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { clientOf } from '../../server/src/lsp/client';
import { refactoringCapabilities } from '../../server/src/lsp/refactoring';
import { FULL_CLIENT } from '../fixtures/capabilities';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const patiently = (name, body) => test(name, { timeout: 60_000 }, body);
const at = (line, character) => ({ position: { line, character } });
const range = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });

const TEXT = `#define TWICE(a) (a * 2)
&uart1 { parity = "odd"; baud = <TWICE(1)>; };
/ {
\tvalve: valve { compatible = "acme,valve"; flow_rate = <1>; };
\t
};
--- app/dts/bindings/valve.yaml
description: A valve
compatible: acme,valve
properties:
  flow_rate:
    type: int
    description: |
      Is 2 * 3 [l/s], <b>not</b> \`a_b\`. See https://example.com/a_b

        flow_rate = <6>;`;
const DESCRIPTION = 'Is 2 * 3 [l/s], <b>not</b> a_b. See https://example.com/a_b\n\nflow_rate = <6>;';

async function opened(t, capabilities, text = TEXT) {
  const server = await startServer(t, text, { capabilities });
  await server.open(OVERLAY);
  const here = (method, params?) => server.ask(`textDocument/${method}`, OVERLAY, params);
  return {
    ...server,
    here,
    item: async (label, where) => (await here('completion', where)).items.find((each) => each.label === label),
    actions: (line, character, only?) =>
      here('codeAction', { range: range(line, character), context: { diagnostics: [], only } }),
    run: (command) => server.connection.sendRequest('workspace/executeCommand', command),
  };
}

patiently('a bare client gets plain text, flat symbols and only the oldest kinds', async (t) => {
  const { here, item, uriOf, connection } = await opened(t, {});
  const { contents } = await here('hover', at(3, 45));
  assert.equal(contents.kind, 'plaintext');
  assert.equal(contents.value, `flow_rate · int\n\n${DESCRIPTION}\n\n- Set to <1> here\n\nDeclared in valve.yaml:4`);
  assert.equal((await item('flow_rate', at(3, 45))).documentation, `${DESCRIPTION}\n\nNow:\nflow_rate = <1>;`);
  const [signature] = (await here('signatureHelp', at(1, 39))).signatures;
  assert.deepEqual([signature.documentation, signature.parameters], ['(a * 2)', [{ label: 'a' }]]);

  const symbols = await here('documentSymbol');
  assert.deepEqual(
    symbols.map(({ containerName = '', name, kind }) => `${containerName} ${name} ${kind}`),
    [' &uart1 5', '&uart1 parity 7', '&uart1 baud 7', ' / 5', '/ valve 5', 'valve compatible 7', 'valve flow_rate 7'],
  );
  assert.deepEqual(symbols[1].location, { uri: uriOf(OVERLAY), range: range(1, 9, 24) });
  const found = await connection.sendRequest('workspace/symbol', { query: 'valve' });
  assert.deepEqual(new Set(found.map(({ kind }) => kind)), new Set([14, 5]));
  assert.equal((await item('odd', at(1, 19))).kind, 12);
});

patiently('a full client gets Markdown, nested symbols, the newer kinds and action literals', async (t) => {
  const { here, item, actions, connection } = await opened(t, FULL_CLIENT);
  const { contents } = await here('hover', at(3, 45));
  assert.equal(contents.kind, 'markdown');
  assert.match(contents.value, /^\*\*`flow_rate`\*\*[^]*2 \\\* 3/);
  assert.equal((await item('flow_rate', at(3, 45))).documentation.kind, 'markdown');
  const [signature] = (await here('signatureHelp', at(1, 39))).signatures;
  assert.deepEqual([signature.documentation.kind, signature.parameters], ['markdown', [{ label: [6, 7] }]]);

  const [, root] = await here('documentSymbol');
  assert.deepEqual([root.kind, root.children[0].name, root.children[0].children.length], [23, 'valve', 2]);
  const found = await connection.sendRequest('workspace/symbol', { query: 'valve' });
  assert.deepEqual(new Set(found.map(({ kind }) => kind)), new Set([14, 23]));
  assert.equal((await item('odd', at(1, 19))).kind, 20);
  const [fix] = await actions(1, 2, ['quickfix']);
  assert.deepEqual([fix.kind, fix.isPreferred, Object.keys(fix.edit)], ['quickfix', true, ['changes']]);
});

patiently('a client without action literals gets commands that have it apply the edit', async (t) => {
  const capabilities = { workspace: { applyEdit: true }, window: { showDocument: { support: true } } };
  const { actions, run, connection, uriOf } = await opened(
    t,
    capabilities,
    '&uart1 { parity = "odd"; };\n/ { a = <&pwm0>; };',
  );
  const asked = [];
  let answer: object = { applied: true };
  connection.onRequest('workspace/applyEdit', ({ edit }) => {
    asked.push(edit.changes[uriOf(OVERLAY)][0].newText.trim());
    return answer;
  });
  connection.onRequest('window/showDocument', ({ uri }) => ({ success: asked.push(uri) > 0 }));

  const [fix, ...others] = await actions(0, 2, ['quickfix']);
  assert.deepEqual([Object.keys(fix), fix.command, others], [['title', 'command', 'arguments'], 'dtk.applyEdit', []]);
  await run(fix);
  const [override] = await actions(1, 11, ['refactor.override']);
  await run(override);
  assert.deepEqual(asked, ['status = "okay";', '&pwm0 {\n\t\n};', uriOf(OVERLAY)]);

  answer = { applied: false, failureReason: 'The file is read-only.' };
  await assert.rejects(run(override), { code: -32803, message: 'The file is read-only.' });
  assert.equal(asked.length, 4);
});

patiently('a client that cannot apply an edit is offered only what needs none, and is asked nothing', async (t) => {
  const { actions, run, connection, uriOf } = await opened(t, {});
  const asked = [];
  connection.onRequest((method) => void asked.push(method));
  assert.deepEqual(
    (await actions(1, 2)).map(({ command }) => command),
    ['dtk.showIdentifier'],
  );
  await run({ command: 'dtk.applyEdit', arguments: [{ changes: {} }] });
  await run({ command: 'dtk.showLocation', arguments: [{ uri: uriOf(OVERLAY), range: range(0, 0) }] });
  assert.deepEqual(asked, []);
});

patiently('a field that can be ignored is sent unless the client declines it', async (t) => {
  const { codeActionLiteralSupport } = FULL_CLIENT.textDocument.codeAction;
  const silent = { codeAction: { codeActionLiteralSupport } };
  const declining = {
    codeAction: { codeActionLiteralSupport, isPreferredSupport: false },
    completion: { completionItem: { tagSupport: { valueSet: [] } } },
    publishDiagnostics: { relatedInformation: false, tagSupport: { valueSet: [1] }, codeDescriptionSupport: false },
  };
  for (const [textDocument, isSent] of [
    [silent, true],
    [declining, false],
  ]) {
    const text = '&uart1 { parity = "odd"; };\n&uart0 { baud = <1>; };';
    const { diagnostics, actions, item } = await opened(t, { textDocument }, text);
    const [disabled, deprecated] = await diagnostics(OVERLAY, 'node-disabled', 'deprecated-property');
    const [fix] = await actions(0, 2, ['quickfix']);
    const fields = [
      disabled.relatedInformation,
      deprecated.tags,
      fix.isPreferred,
      fix.diagnostics[0].relatedInformation,
      (await item('baud', at(0, 25))).tags,
    ];
    assert.deepEqual(fields.map(Boolean), Array(fields.length).fill(isSent));
    if (!isSent) assert.equal(disabled.codeDescription, undefined);
  }
});

patiently('the later lines of a completion are indented once, by the server or by the client', async (t) => {
  const asking = { snippetSupport: true, insertTextModeSupport: { valueSet: [1, 2] } };
  const text = `/ {\n\ttap {\n\t\tcompatible = "acme,t";\n\t};\n};
--- app/dts/bindings/tap.yaml
{ description: A tap, compatible: "acme,tap", properties: { turns: { type: int, required: true } } }`;
  const inserted = [];
  for (const completion of [{}, { insertTextMode: 2 }, { completionItem: asking }]) {
    const { item } = await opened(t, { textDocument: { completion } }, text);
    const { textEdit, insertTextMode } = await item('acme,tap', at(2, 22));
    inserted.push([/\n(\t*)/.exec(textEdit.newText)[1].length, insertTextMode]);
  }
  assert.deepEqual(inserted, [
    [2, undefined],
    [0, undefined],
    [0, 2],
  ]);
});

patiently('a client gets the older deprecated field, or no active parameter, when it declares so', async (t) => {
  const completion = { completionItem: { deprecatedSupport: true } };
  const textDocument = { completion, signatureHelp: FULL_CLIENT.textDocument.signatureHelp };
  const { item, here } = await opened(t, { textDocument }, '&uart0 {  };\n#define ONE(a) a\n/ { a = <ONE(1, 2)>; };');
  assert.equal((await item('baud', at(0, 9))).deprecated, true);
  assert.equal((await here('signatureHelp', at(2, 16))).activeParameter, null);
});

patiently(
  "a pin's note stands beside its number for a client that can show it, and a blank filters nothing",
  async (t) => {
    const text = '&red_led { gpios = <&header pin flags>; };';
    for (const labelDetailsSupport of [true, false]) {
      const { item } = await opened(
        t,
        { textDocument: { completion: { completionItem: { labelDetailsSupport } } } },
        text,
      );
      const { labelDetails, detail, filterText } = await item('4', at(0, 31));
      const note = 'gpio0 14, header 4, free';
      assert.deepEqual(
        [labelDetails?.description, detail, filterText],
        [labelDetailsSupport ? note : undefined, note, 'pin'],
      );
    }
  },
);

test('the first known format is used, and a list of the wrong type counts as none', () => {
  const formatFor = (contentFormat) => clientOf({ textDocument: { hover: { contentFormat } } }).hoverFormat;
  assert.deepEqual([['plaintext', 'markdown'], ['html', 'markdown'], [], null, {}].map(formatFor), [
    'plaintext',
    'markdown',
    'plaintext',
    'plaintext',
    'plaintext',
  ]);
});

test('the options of code actions and of rename are announced only to a client that reads them', () => {
  const [bare, full] = [null, FULL_CLIENT].map((each) => refactoringCapabilities(clientOf(each)));
  assert.deepEqual([bare.codeActionProvider, bare.renameProvider], [true, true]);
  assert.deepEqual(
    [full.codeActionProvider.codeActionKinds[0], full.renameProvider],
    ['quickfix', { prepareProvider: true }],
  );
});
