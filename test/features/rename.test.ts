import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { openMarked } from '../fixtures/marked-spans';
import { WORKSPACE } from '../fixtures/zephyr';

const board = (name, body) => ({
  [`zephyr/boards/acme/${name}/board.yml`]: `board:\n  name: ${name}\n  socs:\n    - name: a1\n`,
  [`zephyr/boards/acme/${name}/${name}.dts`]: `/dts-v1/;\n#include <acme/a1.dtsi>\n${body}\n`,
});
const base = { ...WORKSPACE, ...board('tongs', ''), ...board('forge', '/ { probe: sensor { }; spare: spare { }; };') };

async function expectRenamed(text: string, name = 'fresh') {
  const { devicetree, file, cursor, assertMarked } = openMarked(text, { base });
  const result = await devicetree.rename(file, cursor, name);
  assert.equal(result.refusal, undefined);
  assert.deepEqual(assertMarked(result.edits), []);
  return result;
}

async function expectRefusal(text: string, name: string, words: RegExp) {
  const { service, file, cursor } = open(text, { base });
  assert.match((await service.devicetree.rename(file, cursor, name)).refusal ?? 'It was renamed.', words);
}

test('a label is renamed wherever it is spelled, and nothing else is', async () => {
  const { edits } = await expectRenamed(
    `
    #include "more.dtsi"
    #define SAME(x) x
    #define UNUSED &«fan»
    #define PATTERN(fan) &fan
    / { «fan»: other: fan { a = <SAME(&«f‸an») &other>; b = "fan"; /* &fan */ }; };
    #if 0
    /delete-node/ &«fan»;
    #endif
    --- app/boards/more.dtsi
    / { aliases { fan = &«fan»; }; };`,
    ' &blower',
  );
  assert.deepEqual([...new Set(edits.map(({ text }) => text))], ['blower']);
});

test('a label that each branch of an #if defines is renamed in both', () =>
  expectRenamed('/ {\n#if 1\n«x»: a {\n#else\n«‸x»: b {\n#endif\n};\n};\n&«x» { };'));

test('the user’s own label on a vendor’s node can be renamed', () =>
  expectRenamed('«po‸rt»: &uart0 { };\n&«port» { };'));

test('a node is renamed in blocks, paths, strings and deletions', () =>
  expectRenamed(`
    / {
      «h‸ub@1» { port { }; };
      other { hub@1 { }; text = "/hub@1"; };
      aliases { a = "/«hub@1»/port"; b = &{/«hub@1»}; };
      chosen { stdout-path = "/«hub@1»:115200"; };
    };
    &{/«hub@1»/port} { };
    #if 0
    / { /delete-node/ «hub@1»; };
    #endif`));

test('it works with no board, and in text that is half typed', async () => {
  await expectRenamed('--- app/app.overlay\n&bus { «‸x»: a { }; };\n&«x» { };');
  await expectRenamed('/ { «‸x»: a { b = <1\n c = <&«x»>;\n d = <&«x»');
});

test('it follows a shared file into the overlays of other boards', async () => {
  await expectRenamed(`
    #include "../shared.dtsi"
    &{/soc/i2c@700/«ch‸ip@1»} { };
    --- app/shared.dtsi
    &i2c0 { «chip@1» { }; };
    --- app/boards/tongs.overlay
    #include "../shared.dtsi"
    &i2c0 { «chip@1» { }; };
    &i2c1 { chip@1 { }; };
    --- app/boards/forge.overlay
    &i2c0 { chip@1 { }; };`);
});

test('a label that each board defines for itself is left alone, until the code names it', async () => {
  await expectRenamed(
    '/ { «‸x»: a { }; };\n--- app/boards/tongs.overlay\n/ { x: a { }; };\n--- app/src/main.c\nint x;',
  );
  const text =
    '/ { «‸x»: a { }; };\n--- app/boards/tongs.overlay\n/ { «x»: b { }; };\n--- app/src/main.c\nDT_NODELABEL(x)';
  assert.match((await expectRenamed(text)).notice, /x is also named in src\/main.c/);
});

test('a label that an overlay for any board relies on is renamed for each board', () =>
  expectRenamed(`
    / { «pro‸be»: a { }; };
    --- app/boards/tongs.overlay
    &i2c0 { «probe»: b { }; };
    --- app/boards/forge.overlay
    &probe { };
    --- app/boards/unheard_of.overlay
    &probe { };
    --- app/debug.overlay
    &«probe» { };
    --- app/build/zephyr/zephyr.dts
    / { probe: a { }; };
    --- app/tests/unit/prj.conf
    --- app/tests/unit/app.overlay
    / { probe: a { }; };`));

test('a label of the user’s own board is renamed in the applications beside it', () =>
  expectRenamed(`
    --- mine/boards/kiln/kiln.dts
    /dts-v1/;
    / { «do‸or»: door { }; };
    --- mine/boards/kiln/board.yml
    board: { name: kiln, socs: [{ name: a1 }] }
    --- mine/zephyr/module.yml
    build: { settings: { board_root: . } }
    --- mine/samples/one/prj.conf
    --- mine/samples/one/boards/kiln.overlay
    &«door» { };`));

test('it refuses where a vendor’s file would have to change', async () => {
  await expectRefusal('&ua‸rt0 { };', 'x', /^uart0 is defined in zephyr\/dts\/arm\/acme\/a1.dtsi:\d+, a vendor file/);
  await expectRefusal('/ { le‸ds { }; };', 'x', /leds is defined in .*anvil.dts/);
  await expectRefusal('/delete-node/ &red_led;\n/ { red‸_led: a { }; };', 'x', /red_led is used in .*anvil.dts/);
  await expectRefusal(
    `
    / { pro‸be: a { }; };
    #include "../shared.dtsi"
    --- app/shared.dtsi
    &probe { };
    --- app/boards/forge.overlay
    #include "../shared.dtsi"`,
    'x',
    /^For forge\/a1: probe is defined in .*forge.dts/,
  );
});

test('it refuses where a macro writes the name', async () => {
  await expectRefusal('#define REF &x\n/ { ‸x: a { b = <REF>; }; };', 'y', /The macro REF writes x in .*:2/);
  await expectRefusal('#define NODE(n) n: n { };\n/ { NODE(x) };\n&‸x { };', 'y', /The macro NODE writes x/);
  await expectRefusal('#define NODE(n) n##_x: a { };\n/ { NODE(b) };\n&b‸_x { };', 'y', /The macro NODE writes b_x/);
});

test('it refuses a name that is invalid or taken, on any board that it reaches', async () => {
  const label = '/ { ‸x: a { }; };';
  await expectRefusal(label, 'my-led', /only letters, digits/);
  await expectRefusal(label, '', /only letters, digits/);
  await expectRefusal(label, 'gpio0', /The label gpio0 is already defined in .*a1.dtsi/);
  await expectRefusal(label, 'GPIO_PULL_UP', /is a macro/);
  await expectRefusal(
    `${label}\n--- app/main.c\nDT_NODELABEL(x)\n--- app/boards/forge.overlay\n/ { x: a { }; };`,
    'spare',
    /^For forge\/a1: The label/,
  );
  await expectRefusal('/ { ‸a { }; };', 'leds', /A sibling named leds/);
  await expectRefusal('/ { ‸a { }; };', 'a b', /A node name has only/);
  await expectRefusal('/ { ‸a { }; };', '@1', /needs a name/);
});

test('it refuses what is not a label or node of the user’s choosing', async () => {
  await expectRefusal('&uart0 { par‸ity = "odd"; };', 'x', /Only labels and nodes/);
  await expectRefusal('/ { zephyr,u‸ser { }; };', 'x', /has its meaning by its name/);
  await expectRefusal('--- app/app.overlay\n&b‸us { };', 'x', /not defined in this file, and no board/);
});

test('it follows a header, and code that pastes a label together', async () => {
  await expectRenamed(`
    #include "nodes.h"
    &«‸x» { };
    --- app/boards/nodes.h
    / { «x»: a { }; };
    --- app/boards/tongs.overlay
    #include "nodes.h"
    &«x» { };`);
  await expectRenamed(`
    / { «dm‸a0»: a { }; };
    --- app/boards/tongs.overlay
    / { «dma0»: a { }; };
    --- app/main.c
    #define DMA(n) DT_NODELABEL(dma##n)`);
});

test('it follows a label that a build takes from two overlays', () =>
  expectRenamed(`
    &«‸x» { };
    --- app/socs/a1.overlay
    / { «x»: a { }; };
    --- app/boards/tongs.overlay
    &«x» { };`));

test('a node in an overlay for any board follows if it only changes that node', async () => {
  const others = (mark, body) => `
    --- app/boards/tongs.overlay
    / { ${mark} { compatible = "acme,fan"; }; };
    --- app/debug.overlay
    / { ${mark} { ${body} }; };`;
  const own = '\n    / { «f‸an» { compatible = "acme,fan"; }; };';
  await expectRenamed(own + others('«fan»', 'percent = <1>;'));
  await expectRenamed(own + others('fan', 'compatible = "acme,fan";'));
});

test('a sample inside Zephyr stays the user’s where one of its images includes its file', () =>
  expectRenamed(`
    --- zephyr/samples/one/boards/anvil.overlay
    / { «‸x»: a { }; };
    --- zephyr/samples/one/prj.conf
    --- zephyr/samples/one/remote/prj.conf
    --- zephyr/samples/one/remote/boards/anvil.overlay
    #include "../../boards/anvil.overlay"
    &«x» { };`));
