import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completions, expectAccepted, labelsOffered } from '../fixtures/editor';

test("offers the binding's properties, required first and deprecated last", async () => {
  const items = (await completions('&uart2 {\n\tdata-bits = <8>;\n\t‸\n};')).filter(({ kind }) => kind === 'property');
  const labels = items.map(({ label }) => label);
  assert.deepEqual([labels[0], labels.at(-1), items.at(-1).isDeprecated], ['current-speed', 'baud', true]);
  assert.deepEqual(['parity', 'status', 'data-bits', 'cs-gpios'].map((name) => labels.includes(name)), [true, true, false, false]);
});

test('writes a value of the right type', async () => {
  const snippets = Object.fromEntries((await completions('&uart1 { ‸ };')).map(({ label, snippet }) => [label, snippet]));
  assert.deepEqual(['current-speed', 'parity', 'hw-flow-control', 'clocks', 'status'].map((name) => snippets[name]), [
    'current-speed = <${1:0}>;',
    'parity = "${1|none,odd,even|}";',
    'hw-flow-control;',
    'clocks = <&$1>;',
    'status = "${1|okay,disabled,reserved,fail,fail-sss|}";',
  ]);
});

test('changes only the name of a property that has its value', async () => {
  await expectAccepted('current-speed', '&uart1 { cur‸ent-sped = <1>; };', '&uart1 { current-speed = <1>; };');
});

for (const [name, text] of [
  ['a half-typed name', '&uart1 {\n\tpar‸\n\tdata-bits = <8>;\n};'],
  ['a line with no semicolon above', '&uart1 {\n\tdata-bits = <8>\n\t‸\n};'],
  ['an unclosed string above', '&uart1 {\n\tstatus = "okay\n\t‸\n};'],
  ['a node that is not closed', '&uart1 {\n\t‸'],
  ['a node that is not closed, above another', '&uart1 {\n\t‸\n\n&i2c0 {\n};'],
  ['a branch that is not taken', '#ifdef NEVER\n/ { soc { uart@600 {\n\tpar‸\n}; }; };\n#endif\n'],
  ["a macro's argument", '#define KEEP(...) __VA_ARGS__\nKEEP(&uart1 {\n\t‸\n};)'],
  ['a line after an emoji, with CRLF', '/* 🙂 */ &uart1 {\r\n\t/* 🙂 */ ‸\r\n};'],
]) {
  test(`knows the node with ${name}`, async () => assert.ok((await labelsOffered(text)).includes('parity')));
}

test('offers nothing in a comment', async () => {
  assert.deepEqual(await labelsOffered('&uart1 { // ‸\n};'), []);
  assert.deepEqual(await labelsOffered('&uart1 { /* a\n ‸ */ };'), []);
});

test('offers legal values', async () => {
  assert.deepEqual(await labelsOffered('&uart1 { parity = "‸"; };'), ['none', 'odd', 'even']);
  assert.deepEqual(await labelsOffered('&uart1 {\n\tparity = "o‸\n};'), ['none', 'odd', 'even']);
  assert.deepEqual(await labelsOffered('&uart1 {\n\tdata-bits = <‸\n};'), ['7', '8']);
  assert.deepEqual(await labelsOffered('&uart1 {\n\tparity = ‸\n};'), ['"none"', '"odd"', '"even"']);
});

test('offers the compatibles that fit the bus', async () => {
  assert.deepEqual(await labelsOffered('&i2c0 { x { compatible = "‸"; }; };'), ['acme,thermometer']);
  assert.deepEqual(await labelsOffered('&spi0 { x { compatible = "‸"; }; };'), ['acme,radio', 'acme,thermometer']);
  const atRoot = await labelsOffered('/ { x { compatible = "‸"; }; };');
  assert.deepEqual([atRoot.includes('acme,fan'), atRoot.includes('acme,radio')], [true, false]);
});

test('a compatible brings the required properties that are not there yet', async () => {
  await expectAccepted('acme,radio', `
    &spi0 {
      radio@2 {
        compatible = "rad‸"
        band = "low";
      };
    };`, `
    &spi0 {
      radio@2 {
        compatible = "acme,radio";
        irq-gpios = <&gpio0 0 0>;
        reg = <2>;
        spi-max-frequency = <0>;
        band = "low";
      };
    };`);
});

test('offers the labels that fit the property, enabled ones first', async () => {
  assert.deepEqual(await labelsOffered('&red_led { gpios = <&‸>; };'), ['&gpio0', '&header', '&gpio1']);
  assert.deepEqual(await labelsOffered('&spi0 { cs-gpios = <&gpio0 1 (GPIO_PULL_UP | 1)>,\n\t<‸>; };'), ['&gpio0', '&header', '&gpio1']);
  assert.deepEqual(await labelsOffered('/ { zephyr,user { pwms = <&‸ }; };'), ['&pwm0']);
  assert.deepEqual(await labelsOffered('&uart1 { pinctrl-0 = <&‸>; };'), ['&uart1_pins', '&uart0_pins']);
  assert.equal((await labelsOffered('/ { chosen { zephyr,shell-uart = &‸; }; };'))[0], '&uart0');
});

test('a controller brings the names of its cells, and a top-level label its braces', async () => {
  await expectAccepted('&header', '&red_led { gpios = <&h‸>; };', '&red_led { gpios = <&header pin flags>; };');
  await expectAccepted('&header', '&red_led { gpios = <&g‸pio0 1 0>; };', '&red_led { gpios = <&header 1 0>; };');
  await expectAccepted('&uart1', '&ua‸', '&uart1 {\n\t\n};');
});

test("offers macros, the controller's flags first", async () => {
  assert.deepEqual(await labelsOffered('&red_led { gpios = <&gpio0 1 ‸>; };'), ['GPIO_ACTIVE_LOW', 'GPIO_PULL_UP', 'MHZ']);
  await expectAccepted('MHZ', '&uart1 { current-speed = <M‸>; };', '&uart1 { current-speed = <MHZ(count)>; };');
  assert.ok((await labelsOffered('#ifdef GP‸\n#endif')).includes('GPIO_PULL_UP'));
});

test('offers include paths a folder at a time', async () => {
  assert.deepEqual(await labelsOffered('#include <zephyr/‸'), ['dt-bindings/']);
  await expectAccepted('pwm.h', '#include <zephyr/dt-bindings/p‸', '#include <zephyr/dt-bindings/pwm.h>');
  assert.equal((await labelsOffered('#include "‸"\n--- app/boards/common.dtsi'))[0], 'common.dtsi');
});

test('offers chosen names, and what can be deleted', async () => {
  await expectAccepted('zephyr,shell-uart', '/ { chosen {\n\tzephyr,sh‸\n}; };', '/ { chosen {\n\tzephyr,shell-uart = &;\n}; };');
  assert.deepEqual(await labelsOffered('&i2c0 { /delete-node/ ‸ };'), ['thermometer@40']);
  assert.ok((await labelsOffered('&uart0 { /delete-property/ ‸; };')).includes('pinctrl-0'));
});

test('works with no board, and with no SDK', async () => {
  const text = (compatible) => `--- app/app.overlay\n&my_spi { x@0 { compatible = "${compatible}"; ‸ }; };`;
  assert.ok((await labelsOffered(text('acme,thermometer'))).includes('spi-max-frequency'));
  assert.ok((await labelsOffered(text('ti,tcan4x5x'), { base: {} })).includes('bosch,mram-cfg'));
  assert.ok(!(await labelsOffered(text('ti,tcan4x5x'))).includes('bosch,mram-cfg'), "the starter set is not mixed with an SDK's");
});

test('offers what a macro pastes, the parts of a path, and the names of pin states', async () => {
  assert.deepEqual(await labelsOffered('#define FUN_TX 1\n#define PIN(n, fun) FUN_##fun\n&uart1 { data-bits = <PIN(1, T‸)>; };'), ['TX']);
  assert.deepEqual(await labelsOffered('&{/soc/i2c@700/‸} { };'), ['thermometer@40']);
  assert.deepEqual(await labelsOffered('&uart1 { pinctrl-names = "‸"; };'), ['default', 'sleep']);
});
