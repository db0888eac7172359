import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { startServer } from '../fixtures/lsp-client';
import { OVERLAY } from '../fixtures/zephyr';

const patiently = (name, body) => test(name, { timeout: 60_000 }, body);
const range = (line, from, endLine, to) => ({
  start: { line, character: from },
  end: { line: endLine, character: to },
});
const options = { tabSize: 2, insertSpaces: true };

patiently('formatting edits only the white space that is wrong', async (t) => {
  const server = await startServer(t, '&uart0 {\r\n\tparity= "odd";\r\n\r\n};\r\n');
  await server.open(OVERLAY);
  assert.deepEqual(await server.ask('textDocument/formatting', OVERLAY, { options }), [
    { range: range(1, 7, 1, 7), newText: ' ' },
    { range: range(2, 0, 3, 0), newText: '' },
  ]);
});

patiently('a range takes in the statements that it touches, and no others', async (t) => {
  const text = '&uart0{\na=<1>;  \nb=<1>,\n<2>;\nc=<1>;\n};\n';
  const server = await startServer(t, text);
  await server.open(OVERLAY);
  const edits = await server.ask('textDocument/rangeFormatting', OVERLAY, { options, range: range(3, 1, 4, 0) });
  assert.equal(
    TextDocument.applyEdits(TextDocument.create('', '', 1, text), edits),
    '&uart0{\na=<1>;  \n\tb = <1>,\n\t    <2>;\nc=<1>;\n};\n',
  );
});

patiently('half-typed text and other kinds of file are left alone', async (t) => {
  const server = await startServer(t, '&uart0{ parity = \n--- app/prj.conf\n  CONFIG_LOG=y\n');
  for (const file of [OVERLAY, 'app/prj.conf']) {
    await server.open(file);
    assert.equal(await server.ask('textDocument/formatting', file, { options }), null);
  }
});
