import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toRange } from '../../server/src/lsp/translate';
import { Source } from '../../server/src/text/source';

test('a range ends neither within a CRLF nor after the text', () => {
  const source = new Source('Kconfig', 'help\r\nx');
  assert.deepEqual(toRange(source.span(0, 5)).end, { line: 0, character: 4 });
  assert.deepEqual(toRange(source.span(0, 9)).end, { line: 1, character: 1 });
});

test('a range takes in the whole of an emoji', () => {
  const source = new Source('a.overlay', 'a🙂b');
  for (const span of [source.span(1, 2), source.span(2, 3), source.span(1, 3)])
    assert.deepEqual(toRange(span), { start: { line: 0, character: 1 }, end: { line: 0, character: 3 } });
});
