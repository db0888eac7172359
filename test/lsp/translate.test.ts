import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toRange } from '../../server/src/lsp/translate';
import { Source } from '../../server/src/text/source';

test('a range ends neither within a CRLF nor after the text', () => {
  const source = new Source('Kconfig', 'help\r\nx');
  assert.deepEqual(toRange(source.span(0, 5)).end, { line: 0, character: 4 });
  assert.deepEqual(toRange(source.span(0, 9)).end, { line: 1, character: 1 });
});
