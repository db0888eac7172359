import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completions, expectAccepted, labelsOffered } from '../fixtures/editor';
import { splitFiles } from '../fixtures/memory-disk';
import { WORKSPACE } from '../fixtures/zephyr';

const SOC = 'zephyr/dts/arm/acme/a1.dtsi';
const HEADERS = 'zephyr/include/zephyr/dt-bindings';
const defines = (...names) => names.map((name, index) => `#define ${name} ${index + 1}`).join('\n');

const base = {
  ...WORKSPACE,
  ...splitFiles(`
--- zephyr/dts/bindings/dma/acme,mover.yaml
description: Moves bytes.
compatible: acme,mover
include: base.yaml
dma-cells: [request, config]
--- zephyr/dts/bindings/serial/acme,link.yaml
description: |
  A link, as in:
    link { whitening; role = "leader"; };
compatible: acme,link
include: base.yaml
properties:
  alpha: { type: boolean }
  beta: { type: boolean }
  gamma: { type: boolean }
  whitening: { type: boolean }
  lane-count: { type: int }
  lane-width: { type: int }
  prescaler: { type: int }
  fifo-size: { type: int }
  role: { type: string }
  speed: { type: string, enum: [slow, fast] }
  dmas: { type: phandle-array }
  dma-names: { type: string-array }
  hue: { type: int, description: "A colour, such as GLOW_HUE_RED." }
--- zephyr/dts/bindings/adc/acme,probe.yaml
description: A converter.
compatible: acme,probe
include: base.yaml
properties:
  "#address-cells": { type: int, const: 1 }
  "#size-cells": { type: int, const: 0 }
child-binding:
  description: Each must be named "channel".
  properties:
    reg: { type: array, required: true }
    gain: { type: string, required: true, enum: [unity, double] }
    settling: { type: int, description: Use ADC_SETTLE_TIME_SHORT or its like. }
    source: { type: int }
--- zephyr/dts/bindings/input/acme,keys.yaml
description: |
  Keys, as in:
    keys { compatible = "acme,keys"; key_0 { zephyr,code = <1>; }; };
compatible: acme,keys
child-binding:
  description: A key.
  properties:
    zephyr,code: { type: int }
--- ${HEADERS}/dma/acme_mover.h
${defines('MOVER_MODE_MASK', 'MOVER_STEP', 'MOVER_OUTWARD', 'MOVER_INWARD')}
${defines('MOVER_REQ_LINK0_TX', 'MOVER_REQ_LINK0_RX', 'MOVER_REQ_LINK1_TX', 'MOVER_REQ_LINK1_RX')}
#define MOVER_SEND (MOVER_OUTWARD | MOVER_STEP)
--- ${HEADERS}/dma/other_chip.h
${defines('OTHER_STEP')}
--- ${HEADERS}/adc/adc.h
${defines('ADC_SETTLE_TIME_LONG', 'ADC_SETTLE_TIME_SHORT')}
--- ${HEADERS}/adc/acme-probe.h
${defines('PROBE_AIN0', 'PROBE_AIN1', 'PROBE_AIN2')}
--- ${HEADERS}/glow/colours.h
${defines('GLOW_LEVEL_MAX', 'GLOW_HUE_GREEN', 'GLOW_HUE_RED')}
--- ${HEADERS}/input/input-event-codes.h
${defines('INPUT_EV_KEY', 'INPUT_KEY_A', 'INPUT_REL_X')}
`),
  [SOC]: `${WORKSPACE[SOC]}
/ {
  mover: mover { compatible = "acme,mover"; #dma-cells = <2>; status = "disabled"; };
  link0: link0 { compatible = "acme,link"; clock-names = "core"; prescaler = <0>; fifo-size = <8>; };
  link1: link1 { compatible = "acme,link"; };
  adc0: adc0 { compatible = "acme,probe"; };
  keys: keys { compatible = "acme,keys"; };
};`,
};

const offered = (text: string) => labelsOffered(text, { base });
const first = async (text: string, count = 1) => (await offered(text)).slice(0, count);
/** Returns those of the names that are offered, in the order of the list. */
const orderOf = async (text: string, ...names) => (await offered(text)).filter((each) => names.includes(each));
const expectOrder = async (text: string, ...names) => assert.deepEqual(await orderOf(text, ...names), names);

test("a binding's own properties come before inherited ones, and those of its example first", async () => {
  await expectOrder('&link1 { ‸ };', 'whitening', 'alpha', 'reg-names');
});

test('what the SoC has set comes last, but for a starting value', async () => {
  await expectOrder('&link0 { ‸ };', 'prescaler', 'reg-names', 'fifo-size');
  const properties = (await completions('&uart0 { ‸ };')).filter((each) => each.kind === 'property');
  const labels = properties.flatMap(({ label, isDeprecated }) => (isDeprecated ? [] : label));
  assert.deepEqual(labels.slice(-3).sort(), ['compatible', 'interrupts', 'reg']);
});

test('what like nodes use comes early, and so does the partner of what was written', async () => {
  assert.deepEqual(await first('&link0 { gamma; };\n&link1 { ‸ };', 2), ['gamma', 'status']);
  assert.deepEqual(await first('&link1 { dmas = <&mover 1 1>; ‸ };'), ['dma-names']);
  assert.deepEqual(await first('&link1 { dma-names = "tx"; ‸ };'), ['dmas']);
  await expectOrder('&link1 { lane-count = <2>; ‸ };', 'lane-width', 'alpha');
  assert.deepEqual(await first('&adc0 { ‸ channel@0 { reg = <0>; }; };', 2), ['#address-cells', '#size-cells']);
});

test('a controller that the file enables, and that nothing uses, calls for the property that takes it', async () => {
  await expectOrder('&link1 { ‸ };', 'status', 'dmas');
  await expectOrder('&mover { status = "okay"; };\n&link1 { ‸ };', 'dmas', 'status');
});

test('offers the next child that the binding expects, with its address and what it requires', async () => {
  await expectAccepted(
    'channel@0',
    '&adc0 {\n\t‸\n};',
    `&adc0 {
\t#address-cells = <1>;
\t#size-cells = <0>;
\t
\tchannel@0 {
\t\treg = <0x0>;
\t\tgain = "unity";
\t};
};`,
    { base },
  );
  const items = await completions('&adc0 { channel@0 { }; channel@2 { }; ‸ };', { base });
  assert.match(
    items.find(({ label }) => label === 'channel@1').snippet,
    /^channel@\$\{1:1\} \{\n\treg = <0x\$\{1:1\}>;/,
  );
  assert.deepEqual(await orderOf('&keys { ‸ };', 'key_0', 'key_1'), ['key_0']);
  assert.deepEqual(await orderOf('&keys { button1 { }; ‸ };', 'key_0', 'button2'), ['button2']);
});

test('offers zephyr,user under the root, and its usual properties inside', async () => {
  await expectAccepted('zephyr,user', '/ {\n\t‸\n};', '/ {\n\tzephyr,user {\n\t\t\n\t};\n};');
  assert.deepEqual(await orderOf('&link0 { ‸ };', 'zephyr,user'), []);
  assert.deepEqual(await first('/ { zephyr,user { ‸ }; };', 3), ['io-channels', 'gpios', 'pwms']);
});

test('a reference is likely to what the file adds and nothing uses, or to what its name suggests', async () => {
  const nodes = '/ { zone_a: a { }; zone_b: b { }; aliases { one = &zone_a; two = &‸; }; };';
  assert.deepEqual(await first(nodes, 2), ['&zone_b', '&zone_a']);
  assert.deepEqual(await first('/ { aliases { my-adc = &‸; }; };'), ['&adc0']);
  assert.deepEqual(await first('/ { aliases { bulk-dma = &‸; }; };'), ['&mover']);
  assert.deepEqual(await first('/ { aliases { led0 = &‸; }; };'), ['&red_led']);
});

test('offers the macros that a description names, then their family, and includes their header', async () => {
  assert.deepEqual(await first('&link0 { hue = <‸>; };', 3), ['GLOW_HUE_RED', 'GLOW_HUE_GREEN', 'GLOW_LEVEL_MAX']);
  const include = '#include <zephyr/dt-bindings/glow/colours.h>\n\n';
  const after = `${include}&link0 { hue = <GLOW_HUE_RED>; };`;
  await expectAccepted('GLOW_HUE_RED', '&link0 { hue = <‸>; };', after, { base });
  await expectAccepted('GLOW_HUE_RED', `${include}&link0 { hue = <‸>; };`, after, { base });
});

test('a code cell offers key codes, which no file of the build includes yet', async () => {
  const [item] = await completions('&keys { key_0 { zephyr,code = <‸>; }; };', { base });
  assert.deepEqual(
    [item.label, item.alsoEdits.text.trim()],
    ['INPUT_KEY_A', '#include <zephyr/dt-bindings/input/input-event-codes.h>'],
  );
});

test("a specifier's macros come from its controller's header, by instance and by the name of the entry", async () => {
  assert.deepEqual(await first('&link1 { dma-names = "tx", "rx"; dmas = <&mover 1 1>, <&mover ‸ 1>; };'), [
    'MOVER_REQ_LINK1_RX',
  ]);
  assert.deepEqual(await orderOf('&link1 { dmas = <&mover 1 ‸>; };', 'OTHER_STEP'), []);
  await expectOrder('&link1 { dmas = <&mover 1 ‸>; };', 'MOVER_SEND', 'MOVER_INWARD', 'MOVER_MODE_MASK');
  await expectOrder('&link1 { dmas = <&mover 1 (MOVER_STEP | ‸)>; };', 'MOVER_INWARD', 'MOVER_STEP');
});

test('what like cells have comes first, and what belongs in the cell beside them does not', async () => {
  const other =
    '#include <zephyr/dt-bindings/dma/acme_mover.h>\n&link0 { dmas = <&mover MOVER_REQ_LINK0_TX MOVER_INWARD>; };';
  await expectOrder(`${other}\n&link1 { dmas = <&mover 1 ‸>; };`, 'MOVER_INWARD', 'MOVER_SEND', 'MOVER_REQ_LINK0_RX');
});

test("a channel is offered its own input, and not another property's macros", async () => {
  await expectOrder('&adc0 { channel@2 { source = <‸>; }; };', 'PROBE_AIN2', 'PROBE_AIN0', 'ADC_SETTLE_TIME_LONG');
  assert.deepEqual(await first('&adc0 { channel@2 { settling = <‸>; }; };'), ['ADC_SETTLE_TIME_SHORT']);
});

test('a blank that a completion left does not filter the list', async () => {
  const shown = async (text: string) =>
    (await completions(text)).map(({ label, filterText }) => `${label} ${filterText}`);
  assert.equal((await shown('&red_led { gpios = <&gpio0 1 flags‸>; };'))[0], 'GPIO_ACTIVE_LOW flags');
  assert.deepEqual((await shown('&red_led { gpios = <&gpio0 1 0‸>; };')).slice(0, 2), ['0 0', 'GPIO_ACTIVE_LOW 0']);
  assert.deepEqual(await shown('&uart1 { pinctrl-0 = <&label‸>; };'), ['&uart1_pins &label', '&uart0_pins &label']);
  assert.equal((await shown('&red_led { gpios = <&gpio0 1 GP‸>; };'))[0], 'GPIO_ACTIVE_LOW undefined');
  assert.deepEqual(await shown('&red_led { gpios = <&gpio0 1 1‸>; };'), []);
});

test("strings come from like nodes and from the binding's example, and a name is offered once", async () => {
  assert.deepEqual(await offered('&link0 { speed = "fast"; };\n&link1 { speed = "‸"; };'), ['fast', 'slow']);
  assert.deepEqual(await offered('&link1 { role = "‸"; };'), ['leader']);
  assert.deepEqual(await offered('&link1 { clock-names = "‸"; };'), ['core']);
  assert.deepEqual(await offered('&link1 { dma-names = "tx", "‸"; };'), ['rx']);
});
