import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectFix, open } from '../fixtures/editor';

/** A preferred fix is marked with a star. */
function offered(code: string, text: string): string[] {
  const { service, file } = open(text);
  const diagnostic = service.diagnose(file).find((each) => each.code === code);
  return diagnostic.fixes().map(({ title, isPreferred }) => `${isPreferred ? '*' : ''}${title}`);
}

const withValve = (overlay: string, ...properties: string[]) => `${overlay}
--- app/dts/bindings/valve.yaml
description: A valve.
compatible: acme,valve
properties:
${properties.map((line) => `  ${line}`).join('\n')}`;

test('enabling a node that lacks a required property says so, and is left to the user', () => {
  assert.deepEqual(offered('node-disabled', '&uart2 { parity = "odd"; };'), [
    'Enable uart2: add status = "okay" (current-speed will then need a value)',
  ]);
});

test('a status that has no value is given one', () => {
  const before = `
    / { aliases { modem = &uart1; }; }; &uart1 { status; };
  //                      ^^^^^^ warning
  //                                             ^^^^^^ warning wrong-type`;
  const after = '/ { aliases { modem = &uart1; }; }; &uart1 { status = "okay"; };';
  expectFix('reference-disabled', before, after, { title: 'Enable' });
});

test('no block is added to an overlay with a syntax error, whose end may not be read', () => {
  const overlay = '/ { aliases { modem = &uart1; }; };\n';
  assert.equal(offered('reference-disabled', overlay).length, 1);
  assert.deepEqual(offered('reference-disabled', `${overlay}&uart2 &\n`), []);
});

test("a bare word is mended as its property's type demands", () => {
  assert.deepEqual(offered('syntax-error', '&uart0 { parity = odd; }; odd: &uart1 { };'), ['*Add quotes']);
  assert.deepEqual(offered('syntax-error', '&uart0 { current-speed = fast; };'), []);
  assert.deepEqual(offered('syntax-error', '/ { aliases { modem = radio; }; };'), []);
  assert.deepEqual(offered('undefined-macro', '/ { fan { compatible = "acme,fan"; sensor = onboard; }; };'), [
    '*Change to <&onboard>',
  ]);
});

test('no fix deletes what the build needs', () => {
  const valve = '/ { valve { compatible = "acme,valve"; open = <0>; }; };';
  assert.deepEqual(offered('wrong-type', withValve(valve, 'open: { type: boolean }')), ['*Remove open']);
  assert.deepEqual(offered('wrong-type', withValve(valve, 'open: { type: boolean, required: true }')), []);
  assert.deepEqual(offered('wrong-type', '&uart0 { current-speed; };'), []);
  assert.deepEqual(offered('unknown-property', '&uart0 { /delete-property/ curent-speed; };'), []);
  assert.deepEqual(offered('undefined-label', '&{/leds} { /delete-node/ red_led; };'), []);
  assert.deepEqual(offered('undefined-label', '&i2c0 { /delete-node/ onboard; };'), ['*Change to thermometer@40']);
});

test('a deprecated property is renamed only if its value suits the successor', () => {
  const valve = '/ { valve { compatible = "acme,valve"; level = <1>; }; };';
  const old = 'level: { type: int, deprecated: true, description: Use mode. }';
  assert.deepEqual(offered('deprecated-property', withValve(valve, old, 'mode: { type: string }')), ['Remove level']);
});

test('a node is not renamed to its neighbour, or away from a path that names it', () => {
  const fans = (first, second) => `/ { ${first} { compatible = "acme,fan"; }; }; / { ${second} { percent = <5>; }; };`;
  assert.deepEqual(offered('unknown-property', fans('cooler', 'coolre')), ['*Change to cooler']);
  assert.deepEqual(offered('unknown-property', fans('cooler', 'coolre').replace('}; / {', '')), []);
  assert.deepEqual(offered('unknown-property', fans('cooler0', 'cooler1')), []);
  const named = `&i2c0 { probe@11 { compatible = "acme,thermometer"; reg = <0x12>; }; };
    / { aliases { probe = "/soc/i2c@700/probe@11"; }; };`;
  assert.deepEqual(offered('unit-address', named), ['Change reg to 0x11']);
});

test('a name and a reg that differ are reconciled only where the result is valid', () => {
  const probe = (address) => `probe@11 { compatible = "acme,thermometer"; reg = <${address}>; };`;
  assert.deepEqual(offered('unit-address', `&i2c0 { ${probe('0x11')}\n${probe('0x12')}\n};`), ['Change reg to 0x11']);
  const valve = '&i2c0 { valve@9 { compatible = "acme,valve"; reg = <8>; }; };';
  assert.deepEqual(offered('unit-address', withValve(valve, 'reg: { type: array, enum: [8, 10] }')), ['*Rename to valve@8']);
});

test('a number in the wrong base is rewritten unasked only when it is in range', () => {
  const steps = (value) => `--- app/prj.conf\nCONFIG_STEPS=${value}\n--- app/Kconfig\nconfig STEPS\n  int "Steps"\n  range 1 8\n  default 1`;
  const titles = (value) => {
    const { service, file } = open(steps(value));
    service.openFiles.choiceFor(file).build.kconfig.read();
    const found = service.diagnose(file).find(({ code }) => code === 'invalid-value');
    return found.fixes().map(({ title, isPreferred }) => [title, isPreferred]);
  };
  assert.deepEqual([titles('0x4'), titles('0x10')], [[['Change to 4', true]], [['Change to 16', false]]]);
});
