import assert from 'node:assert/strict';
import { test } from 'node:test';
import { matchesPathEnd } from '../../server/src/text/patterns';
import { buildOf, configured } from '../fixtures/kconfig';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { WORKSPACE } from '../fixtures/zephyr';

const times = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const BIG = `a := x\n${'a := $(a)$(a)\n'.repeat(19)}`;

function reportsOn(text) {
  const { diagnose } = buildOf(`--- app/Kconfig\nsource "Kconfig.zephyr"\n${text}`);
  return diagnose().map(({ message }) => message);
}

for (const [what, text, words] of [
  ['a cycle of sources', 'rsource "a"\n--- app/a\nrsource "b"\n--- app/b\nrsource "a"', /a ends up sourcing itself/],
  ['a long line of sources', `rsource "f0"\n${times(250, (n) => `--- app/f${n}\nrsource "f${n + 1}"`)}`, /200 deep/],
  [
    'sources that double',
    `rsource "f0"\n${times(30, (n) => `--- app/f${n}${`\norsource "f${n + 1}"`.repeat(2)}`)}`,
    /20000/,
  ],
  ['macros that double nothing', `a0 =\n${times(40, (n) => `a${n + 1} = $(a${n})$(a${n})`)}b := $(a40)`, /never stops/],
  ['a big macro, used often', `${BIG}config A\n  def_string "${'$(a)'.repeat(5000)}"`, /too much text/],
  ['a number that is squared', `a := 9\n${'a := $(mul,$(a),$(a))\n'.repeat(14)}`, /cannot be worked out/],
  ['nested devicetree calls', `a := $(dt_x,y)\n${'a := $(a)x\n'.repeat(200)}`, /nested too deeply/],
  ['many calls and no "="', `${'$(a)'.repeat(60)} x`, /not a Kconfig keyword/],
  ['deep ifs', 'if LOG\n'.repeat(5000), /nested more than 200 deep. The rest of this file/],
  ['deep menus', 'menu "m"\n'.repeat(5000) + 'endmenu\n'.repeat(5000), /nested more than 200 deep/],
  ['endless conditions', `config A\n  bool "a"\n${'  depends on LOG\n'.repeat(5000)}`, /200 conditions/],
  [
    'a long chain',
    `${times(400, (n) => `config S${n + 1}\n  def_bool S${n}`)}config S0\n  bool`,
    /S300 rests on a chain/,
  ],
]) {
  test(`${what}: one report`, () => {
    const [first, ...others] = reportsOn(text);
    assert.match(first, words);
    assert.deepEqual([first.length < 300, others], [true, []]);
  });
}

test('a file that is no Kconfig is given up, and the one that sources it is read on', () => {
  const found = reportsOn(`rsource "junk"\nconfig\n--- app/junk\n${'junk\n'.repeat(5000)}`);
  assert.equal(found.length, 101);
  assert.ok(found.some((message) => message.includes('Expected the name of a symbol')));
});

test("a limit that is passed in a vendor's file is reported on the user's source line", () => {
  const [{ span, message }] = buildOf(
    `--- app/Kconfig\nsource "deep"\n--- zephyr/deep\n${'if y\n'.repeat(300)}`,
  ).diagnose();
  assert.deepEqual([span.source.path, /nested/.test(message)], [at('app/Kconfig'), true]);
});

test('a source of a pipe or a huge file says so', async () => {
  const disk = new MemoryDisk({
    ...WORKSPACE,
    'app/Kconfig': 'source "Kconfig.zephyr"\norsource "pipe"\nrsource "huge"',
  });
  const odd = { [at('app/pipe')]: { kind: 'special', size: 0 }, [at('app/huge')]: { kind: 'file', size: 2 ** 30 } };
  const stat = disk.stat.bind(disk);
  disk.stat = (file) => odd[file] ?? stat(file);
  const { stdout } = await runOn(disk, 'check', 'app', '-b', 'anvil');
  assert.match(stdout, /pipe is a pipe or a device[^]*huge is larger than 32 MB[^]*2 errors/);
});

test('a glob with many stars is matched at once, and [!a] leaves out', () => {
  assert.equal(matchesPathEnd(`${'*a'.repeat(30)}b`, 'a'.repeat(200)), false);
  assert.deepEqual(
    ['x/K.a', 'x/K.b'].map((name) => matchesPathEnd('K*.*[!a]', name)),
    [false, true],
  );
});

test('a carriage return ends a line by itself', () => {
  assert.equal(configured('config A\r\tdef_bool y\r\thelp\r\t  Text.\rconfig B\r\tdef_bool A'), 'A=y B=y');
});

test('a chain that is too long for the stack puts its far end in doubt', () => {
  const chain = times(5000, (n) => `config S${n}\n  def_bool S${n + 1}`);
  const configuration = buildOf(`--- app/Kconfig\n${chain}config S5000\n  def_bool y`).configuration();
  const outcomeOf = (name) => configuration.outcomeOf(configuration.model.find(name));
  assert.deepEqual(
    [outcomeOf('S0').isInDoubt, outcomeOf('S4900').isInDoubt, outcomeOf('S4900').value],
    [true, false, 'y'],
  );
});
