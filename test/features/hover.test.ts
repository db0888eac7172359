import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hoverText, open } from '../fixtures/editor';

async function expectHover(text, ...pieces) {
  const markdown = (await hoverText(text)).replace(/\(file:[^)]*\)/g, '');
  for (const piece of pieces) assert.ok(markdown.includes(piece), `${piece} is not in:\n${markdown}`);
}

test('a property: description, type, legal values and default', async () => {
  await expectHover(
    '&uart0 { par‸ity = "odd"; };',
    '`parity`** · string',
    'The parity bit.',
    'Legal values: `"none"`, `"odd"`, `"even"`',
    'Default: `"none"`',
  );
});

test('a property: what it overrides, and what overrides it', async () => {
  const text = '&uart0 { current-‸speed = <1>; };\n&uart0 { current-speed = <2>; };';
  await expectHover(
    text,
    'int, required',
    'Set to `<2>` in [anvil.overlay:2]',
    'Overrides `<1>` here',
    'Overrides `<115200>` in [anvil.dts:17]',
  );
});

test("a standard property gets the specification's description", async () => {
  await expectHover('&uart0 { ‸status = "okay"; };', 'Whether the device is in use', '`"disabled"`');
  await expectHover('/ { chosen { zephyr,con‸sole = &uart0; }; };', 'printk()');
});

test('a node: path, binding, bus, status and merged contents', async () => {
  const pieces = [
    '/soc/i2c@700/thermometer@40',
    'Status: `okay`',
    '[thermometer-i2c.yaml]',
    'On bus: `i2c0` (i2c)',
    'reg = <0x40>;\n\talert-gpios = <&gpio0 2 0>;',
  ];
  await expectHover('&onb‸oard { alert-gpios = <&gpio0 2 0>; };', ...pieces);
  await expectHover('&red_led { gpios = <&gp‸io1 1 0>; };', '/soc/gpio@300', 'Status: `disabled`', 'Address: `0x300`');
});

test('a compatible: vendor and required properties', async () => {
  await expectHover('&spi0 { r@0 { compatible = "acme,ra‸dio"; }; };', 'Acme Corporation', 'The radio.', '`irq-gpios`');
});

test('a macro: definition and value', async () => {
  await expectHover(
    '&uart0 { current-speed = <MH‸Z(2)>; };',
    '#define MHZ(count) ((count) * 1000000)',
    'Value: `2000000` (`0x1e8480`)',
    '[gpio.h:3]',
  );
  await expectHover(
    '#define ON status = "okay";\n#define BOTH ON ON\n&uart1 { BO‸TH };',
    'Expands to:',
    'status = "okay"; status = "okay";',
  );
  assert.equal(await hoverText('// GPIO_PULL‸_UP'), undefined);
});

test('a cell: its name, also behind a connector and under a macro', async () => {
  await expectHover('&red_led { gpios = <&header ‸4 0>; };', '**pin** = `4`', 'leads to `<&gpio0 14 0>`');
  await expectHover('&red_led { gpios = <&gpio0 4 (GPIO_PULL‸_UP | 1)>; };', '**flags** = `17`', 'Value: `16`');
  await expectHover('&uart0 { interrupts = <5 ‸2>; };', '**priority**');
  await expectHover('&uart0 { reg = <0x500 ‸8>; };', '**size**');
});

test("a workspace's text stays text", async () => {
  const markdown = await hoverText(`
    / { v { compatible = "acme,valve"; mo‸de = "\`](x)"; }; };
    --- app/dts/bindings/valve.yaml
    description: V
    compatible: acme,valve
    properties:
      mode: { type: string, description: "<img src=x> [run](command:x) ![i](y) $(bug)" }`);
  assert.ok(markdown.includes('\\<img src=x\\> \\[run\\](command:x) \\!\\[i\\](y) \\$(bug)'), markdown);
  assert.ok(markdown.includes('`` "`](x)" ``'), markdown);
});

test("a binding's page has its own, deprecated, inherited and child properties", () => {
  const { service, file } = open('/ { };');
  const headings = (compatible) => service.bindingPage(file, compatible).match(/^#{1,2} .*/gm);
  assert.deepEqual(headings('acme,uart'), [
    '# acme,uart',
    '## Properties',
    '## Deprecated properties',
    '## Inherited properties',
  ]);
  assert.deepEqual(headings('gpio-leds'), ['# gpio-leds', '## Child properties']);
  assert.deepEqual(
    headings('acme,thermometer').filter((line) => !line.startsWith('##')),
    ['# acme,thermometer (on i2c)', '# acme,thermometer (on spi)'],
  );
});
