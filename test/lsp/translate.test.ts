import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toRange } from '../../server/src/lsp/translate';
import { Source } from '../../server/src/text/source';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { handlersOf } from '../fixtures/requests';
import { Sitting } from '../fixtures/sitting';

test('outlines and selections of absurdly nested text stay shallow enough to be sent', async () => {
  const sitting = new Sitting(new MemoryDisk());
  const { ask } = handlersOf(sitting);
  const depthOf = (value, inner) => (value ? 1 + depthOf(inner(value), inner) : 0);
  for (const [name, text] of [
    ['deep.dtsi', `/ {${'a {'.repeat(600)}${'};'.repeat(601)}`],
    ['Kconfig', 'if A\n'.repeat(600)],
  ]) {
    sitting.service.setText(at(name), text);
    const [symbol] = await ask('onDocumentSymbol', at(name));
    assert.equal(
      depthOf(symbol, ({ children }) => children[0]),
      200,
    );
  }
  const [chain] = await ask('onSelectionRanges', at('deep.dtsi'), { positions: [{ line: 0, character: 1800 }] });
  assert.ok(depthOf(chain, ({ parent }) => parent) < 410);
});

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
