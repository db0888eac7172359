import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUSY_LINUX, BUSY_ZEPHYR } from '../fixtures/busy-workspace';
import { askEverything, AT_A_CURSOR, AT_A_WORD, IN_A_RANGE, OF_A_FILE } from '../fixtures/every-request';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { forAll, mangle } from '../fixtures/random';
import { handlersOf } from '../fixtures/requests';
import { BINDINGS, BOARD, BOARDS } from '../fixtures/schemas';
import { Sitting } from '../fixtures/sitting';
import { OVERLAY } from '../fixtures/zephyr';

const KINDS = [
  ['an overlay', BUSY_ZEPHYR, OVERLAY],
  ['an included file', BUSY_ZEPHYR, 'app/boards/sensors.dtsi'],
  ['a file with no workspace', { 'lone.dtsi': BUSY_ZEPHYR['app/boards/sensors.dtsi'] }, 'lone.dtsi'],
  ['a fragment', BUSY_ZEPHYR, 'app/prj.conf'],
  ['a Kconfig file', BUSY_ZEPHYR, 'app/Kconfig'],
  ['a binding', BUSY_ZEPHYR, 'app/dts/bindings/acme,valve.yaml'],
  ['a C file', BUSY_ZEPHYR, 'app/src/main.c'],
  ["a kernel's board", BUSY_LINUX, BOARD],
  ["a kernel's included file", BUSY_LINUX, `${BOARDS}/ore-pumps.dtsi`],
  ["a kernel's binding", BUSY_LINUX, `${BINDINGS}/misc/acme,lamp.yaml`],
] as const;

for (const [kind, files, name] of KINDS) {
  test(`every request is answered all over ${kind}, however mangled`, () =>
    forAll(1, async (random, note) => {
      const text = mangle(random, files[name], random.between(1, 5));
      note(JSON.stringify(text));
      const sitting = new Sitting(new MemoryDisk(files));
      sitting.type(at(name), files[name]);
      sitting.type(at(name), text);
      await askEverything(sitting, at(name), [...Array(text.length + 1).keys()]);
    }));
}

test('no request is left out of those tests', () => {
  const asked = [...AT_A_CURSOR, ...AT_A_WORD, ...IN_A_RANGE, ...OF_A_FILE, 'onExecuteCommand'];
  assert.deepEqual(handlersOf(new Sitting(new MemoryDisk())).names.sort(), asked.sort());
});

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
