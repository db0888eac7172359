import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectFix, open } from '../fixtures/editor';
import { WORKSPACE } from '../fixtures/zephyr';

const HEADER = '/dts-v1/;\n/plugin/;\n';
const KERNEL = { 'k/Documentation/devicetree/bindings/README': '' };
const diagnosed = (name, text, base) => {
  const { service, file } = open(`--- ${name}\n${text}`, { base });
  return service.diagnose(file);
};
const codesOf = (found) => found.map(({ severity, code }) => `${severity} ${code}`);
const inPlugin = (text) => codesOf(diagnosed('hat.dts', HEADER + text, {}));
const inZephyr = (text, name = 'app/app.overlay') => codesOf(diagnosed(name, text, WORKSPACE));
const fragment = (body, kind = '__overlay__', index = 0) => `fragment@${index} { target = <&i2c1>; ${kind} { ${body} }; };`;
const chip = (name, reg, more = '') => `${name} { compatible = "maker,chip"; reg = <${reg}>; ${more} };`;

const MISTAKEN = `status = "okey"; ${chip('rtc@68', '0x69')}`;
for (const [folder, base] of [['hats', {}], ['hats', WORKSPACE], ['k/arch/arm/boot/dts/overlays', KERNEL]] as const) {
  test(`a lone overlay for dtc is checked among ${Object.keys(base).length} other files, whatever its name and form`, () => {
    for (const extension of ['dts', 'dtso', 'overlay']) {
      for (const text of [`/ { ${fragment(MISTAKEN)} };`, `/ { ${fragment(MISTAKEN, '__dormant__')} };`, `&i2c1 { ${MISTAKEN} };`])
        assert.deepEqual(codesOf(diagnosed(`${folder}/hat.${extension}`, HEADER + text, base)), ['warning invalid-value', 'warning unit-address']);
    }
  });
}

test("/plugin/ is still refused in an application's overlay, and means nothing in a comment", () => {
  assert.deepEqual(inZephyr(`${HEADER}&i2c1 { };`), ['error syntax-error', 'error syntax-error']);
  assert.deepEqual(inZephyr('/* Not for\n/plugin/; */\n&i2c1 { status = "okey"; };', 'hats/hat.overlay'), ['error invalid-value']);
});

for (const [text, withDtc, withZephyr] of [
  ['&bus { a@1 { reg = "1"; }; };', 'warning wrong-type', 'error wrong-type'],
  ['&bus { status = <1>; };', 'warning wrong-type', 'error wrong-type'],
  ['&bus { a { spi-max-frequency = "1000"; }; };', 'warning wrong-type', 'warning wrong-type'],
  ['&bus { stauts = "okay"; };', 'warning unknown-property', 'warning unknown-property'],
  ['&bus { #address-cells = <1>; #size-cells = <1>; a@1 { reg = <1>; }; };', 'warning cell-count', 'error cell-count'],
  [`&i2c1 { ${chip('a@48', '0x48')} ${chip('b@48', '0x48')} };`, 'warning address-conflict', 'warning address-conflict'],
  [`&spi0 { ${chip('a@0', '0')} ${chip('b@0', '0')} };`, 'warning address-conflict', 'warning address-conflict'],
  [`&i2c1 { ${chip('a@d0', '0xd0')} };`, 'warning bus-address', 'warning bus-address'],
  ['&one { same: a { }; };\n&two { same: b { }; };', 'error duplicate-label', 'error duplicate-label'],
]) {
  test(`with no base: ${text}`, () => assert.deepEqual([inPlugin(text), inZephyr(text)], [[withDtc], [withZephyr]]));
}

test('adds the 0x that an I2C address has lost', () => {
  expectFix('unit-address', `
    --- app/app.overlay
    &i2c1 { rtc@68 { reg = <68>; }; };
  //        ^^^^^^ warning: Is its 0x missing?`, '&i2c1 { rtc@68 { reg = <0x68>; }; };');
});

for (const [text, words] of [
  ['__overlay__ { a; };', /no target.*Add target/],
  ['traget = <&a>; __overlay__ { a; };', /Did you mean target\?/],
  ['target = "a"; __overlay__ { a; };', /target takes one reference/],
  ['target = <&a>; _overlay_ { a; };', /Did you mean __overlay__\?/],
] as const) {
  test(`a fragment that cannot be applied: ${text}`, () => {
    const [only, ...rest] = diagnosed('hat.dts', `${HEADER}/ { fragment@0 { ${text} }; };`, {});
    assert.deepEqual([only.severity, rest], ['warning', []]);
    assert.match(only.message, words);
  });
}

test('what overlays do on purpose is left alone', () => {
  const quiet = [
    `/ { ${fragment(chip('a@70', '0x70'), '__dormant__')} ${fragment(chip('b@70', '0x70'), '__dormant__', 1)} };`,
    `/ { ${fragment(chip('a@70', '0x70') + chip('b@70', '0x70', 'status = "disabled";'))} };`,
    '/ { fragment@0 { target-path = "/"; __overlay__ { soft: i2c@0 { reg = <0xffffffff>; }; }; };\n__overrides__ { bus = <&soft>, "reg:0"; label = <&soft>, "label"; status = <0>, "+0"; }; };',
    '&uart0 { status = "ok"; dmas; pinctrl-0 = <>; states = <1 0>; port@10 { reg = <10>; }; pins@19 { a; }; };',
    `&i2c1 { ${chip('a@64', '0x40000064')} };`,
    '&{/chosen} { built = __TIMESTAMP__; };\n&a { about = "Pins:\nMOSI=19; MISO=21"; };',
  ];
  for (const text of quiet) assert.deepEqual(inPlugin(text), [], text);
});

test('what a board may put right is left alone', () => {
  const quiet = [
    '&one { same: a { }; };\n&also_one { same: a { }; };',
    '/delete-node/ &old;\n&one { same: a { }; };\n&two { same: b { }; };',
    '&flash { partitions { partition@0 { label = "boot"; }; }; };',
    '&peripherals { timer@1000 { reg = <0x40001000 0x100>; }; };',
    '/ { chosen { a = &b; }; chosen { c = &d; }; };',
  ];
  for (const text of quiet) assert.deepEqual(inZephyr(text), [], text);
  const chipFile = '/dts-v1/;\n#define HEX(x) PASTE(x)\n#define PASTE(x) 0x##x\n/ { a { mpu: m { b = <HEX(RAM_BASE)>; }; }; b { mpu: m { }; }; };';
  assert.deepEqual(inZephyr(chipFile, 'app/chip.dtsi'), []);
});
