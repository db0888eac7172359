import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';
import { HARDWARE, mux, ON_HARDWARE, thermometer } from '../fixtures/hardware';
import { PIN_BOARD } from '../fixtures/pin-board';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const expect = (code, text) => expectDiagnostics(code, text, ON_HARDWARE);
const clean = (text) => expectClean(text, ON_HARDWARE);
const messages = (text, base = HARDWARE) => {
  const { service, file } = open(text, { base });
  return service.diagnose(file).map(({ code, message }) => `${code}: ${message}`);
};

test("a device on the address of the board's own is reported, and the board's can be disabled", () => {
  expectFix(
    'address-conflict',
    `
    &i2c0 {
      mine: sensor@40 { compatible = "acme,thermometer"; reg = <0x40>; };
  //                                                           ^^^^^^ warning: mine and onboard both have address 0x40 on i2c0
    };`,
    `
    &i2c0 {
      mine: sensor@40 { compatible = "acme,thermometer"; reg = <0x40>; };
    };

    &onboard {
      status = "disabled";
    };`,
    { ...ON_HARDWARE, title: 'Disable onboard' },
  );
});

test('of two lines of the user, the later is reported', () => {
  expect(
    'address-conflict',
    `
    &i2c0 {
      first@48 { compatible = "acme,thermometer"; reg = <0x48>; };
      second@48 { compatible = "acme,thermometer"; reg = <0x48>; };
  //                                                     ^^^^^^ warning: second@48 and first@48
    };`,
  );
});

test('disabled devices, and those on a disabled bus, have no address', () => {
  clean(`&onboard { status = "disabled"; }; &i2c0 { mine@40 { compatible = "acme,thermometer"; reg = <0x40>; }; };`);
  const onIdleBus = messages('&i2c0 { status = "disabled"; mine@40 { compatible = "acme,thermometer"; reg = <0x40>; }; };');
  assert.doesNotMatch(onIdleBus.join(), /address-conflict/);
});

test("a board's own conflict is not the user's, even when they restate it", () => {
  const twin = '&i2c0 { twin: twin@40 { compatible = "acme,thermometer"; reg = <0x40>; STATUS }; };';
  const board = (status) => ({ ...HARDWARE, [BOARD]: HARDWARE[BOARD] + twin.replace('STATUS', status) });
  assert.deepEqual(messages('&twin { reg = <0x40>; status = "okay"; };', board('')), []);
  assert.match(messages('&twin { status = "okay"; };', board('status = "disabled";')).join(), /twin and onboard both/);
});

test("a mux's channels may repeat an address, but not one from above the mux", () => {
  clean(`&i2c0 { ${mux('hub', 70, [thermometer('left', 48), thermometer('right', 48)])} };`);
  assert.deepEqual(messages(`&i2c0 { ${mux('hub', 70, [thermometer('left', 40)])} };`), [
    'address-conflict: left and onboard both have address 0x40, and hub joins their buses. Give one another address, or disable one.',
  ]);
  const nested = mux('outer', 70, [mux('inner', 71, [thermometer('deep', 70)])]);
  assert.match(messages(`&i2c0 { ${nested} };`).join(), /deep and outer both have address 0x70/);
});

test('two muxes keep their devices apart only if both disconnect when idle', () => {
  const pair = (first, second) =>
    `&i2c0 { ${mux('a', 70, [thermometer('left', 48)], first)} ${mux('b', 71, [thermometer('right', 48)], second)} };`;
  const idle = 'i2c-mux-idle-disconnect;';
  clean(pair(idle, idle));
  const { service, file, files } = open(pair('', idle), ON_HARDWARE);
  const [found] = service.diagnose(file);
  assert.match(found.message, /a leaves its last channel connected/);
  files.setBuffer(file, applyEdits(found.span.source.text, found.fixes()[0].edits));
  assert.deepEqual(service.diagnose(file), []);
});

test('any bus with addresses is checked, but not a placeholder', () => {
  const phys = 'a@1 { compatible = "acme,phy"; reg = <1>; }; b@1 { compatible = "acme,phy"; reg = <1>; };';
  assert.match(messages(`&mdio0 { ${phys} };`).join(), /b@1 and a@1 both have address 1 on mdio0/);
  clean(`&i2c0 { compatible = "vnd,i2c"; mine@40 { compatible = "acme,thermometer"; reg = <0x40>; }; ${thermometer('low', 0)} };`);
});

test('two faces of one block of registers', () => {
  expect(
    'address-conflict',
    `
    &i2c1 { status = "okay"; };
  //        ^^^^^^^^^^^^^^^^ warning: i2c1 and spi1 are one peripheral, at 0x800`,
  );
  clean('&spi1 { status = "disabled"; }; &i2c1 { status = "okay"; };');
  clean('&spi1 { status = "okay"; };');
});

test('an 8-bit address is shifted, in reg and in the name', () => {
  expectFix(
    'bus-address',
    `
    &i2c0 { sensor@ec { compatible = "acme,thermometer"; reg = <0xec>; }; };
  //                                                           ^^^^^^ warning: write 0x76`,
    '&i2c0 { sensor@76 { compatible = "acme,thermometer"; reg = <0x76>; }; };',
    { ...ON_HARDWARE, title: '0x76' },
  );
});

test('reserved and impossible I2C addresses', () => {
  const about = (address) => messages(`&i2c0 { ${thermometer('it', address)} };`).join();
  assert.match(about('3'), /0x03 is reserved on I2C/);
  assert.match(about('78'), /0x78 is reserved.* write 0x3c/);
  assert.match(about('400'), /no I2C address/);
  assert.deepEqual(['8', '77', '150'].map(about), ['', '', '']);
});

test('a chip select past the end of cs-gpios', () => {
  const device = 'compatible = "acme,thermometer"; spi-max-frequency = <1000000>;';
  expect(
    'chip-select',
    `
    &spi0 { it@1 { reg = <1>; ${device} }; };
  //                     ^^^ warning: cs-gpios of spi0 has 1 entry`,
  );
  clean(`&spi0 { it@0 { reg = <0>; ${device} }; };`);
  clean(`&spi0 { cs-gpios = <&gpio0 4 0>, <0>; it@1 { reg = <1>; ${device} }; };`);
  clean(`&spi1 { it@2 { reg = <2>; ${device} }; };`);
  assert.match(messages(`&spi0 { a@0 { reg = <0>; ${device} }; b@0 { reg = <0>; ${device} }; };`).join(), /both have chip select 0/);
});

const barometer = (label, cells, extra = '') => {
  const [address, high, low] = cells.map((cell) => cell.toString(16));
  const name = `${address}${high.padStart(8, '0')}${low.padStart(8, '0')}`.replace(/^0+/, '');
  const compatible = cells[1] === 0 ? 'acme,thermometer' : 'acme,barometer';
  return `${label}: device@${name} { compatible = "${compatible}"; reg = <0x${address} 0x${high} 0x${low}>; ${extra} };`;
};
const onI3c = (...devices) => messages(`&i3c0 { ${devices.join(' ')} };`).join();

test('I3C: static, assigned and legacy addresses share one space', () => {
  const first = barometer('first', [0x5d, 0x208, 0x1000]);
  assert.match(onI3c(first, barometer('second', [0x5c, 0x208, 0x2000], 'assigned-address = <0x5d>;')), /second and first both have address 0x5d/);
  assert.match(onI3c(first, barometer('old', [0x5d, 0, 0x10])), /old and first both/);
  assert.match(onI3c('primary-controller-da = <0x5d>;', first), /first and i3c0 both/);
  assert.equal(onI3c(barometer('same', [0x5d, 0x208, 0x1000], 'assigned-address = <0x5d>;')), '');
  assert.equal(onI3c(barometer('a', [0, 0x208, 0x1000]), barometer('b', [0, 0x208, 0x2000])), '');
});

test('I3C: two targets with no static address need their own provisioned IDs', () => {
  const twin = barometer('b', [0, 0x208, 0x1000]).replace('device@', 'twin@');
  assert.match(onI3c(barometer('a', [0, 0x208, 0x1000]), twin), /b has the provisioned ID of a/);
});

test('I3C: reserved addresses, and cells that cannot be', () => {
  const assigned = (address) => onI3c(barometer('it', [0, 0x208, 0x1000], `assigned-address = <${address}>;`));
  assert.match(assigned(0x7e), /0x7e is I3C's broadcast address/);
  for (const address of [0x3e, 0x5e, 0x6e, 0x76, 0x7a, 0x7c, 0x7f]) assert.match(assigned(address), /one bit away/);
  assert.match(assigned(2), /reserved on I3C/);
  assert.equal(assigned(0x77), '');
  assert.match(onI3c(barometer('it', [0x48, 0, 0x70])), /0x70 is no LVR/);
  assert.match(onI3c(barometer('it', [0, 0, 0x10])), /needs an address/);
  assert.match(onI3c(barometer('it', [0x48, 0x10208, 0])), /48 bits/);
});

test('half-typed text gets its syntax error, and nothing about the hardware', () => {
  for (const value of ['<0x40', '<0x', '<ADDRESS>']) {
    const found = messages(`&i2c0 { mine@40 { compatible = "acme,thermometer"; reg = ${value}; }; };`);
    assert.match(found.join('\n'), /^(syntax-error|undefined-macro)[^\n]*$/);
  }
});

/** A board whose SPI controller has these signals in its pinctrl, and devices at these chip selects. */
function withPins(signals, settings, ...selects) {
  const psels = signals.map((signal, index) => `<NRF_PSEL(${signal}, 1, ${index + 3})>`);
  const devices = selects.map((reg) => `it@${reg} { compatible = "acme,thermometer"; reg = <${reg}>; spi-max-frequency = <1>; };`);
  const overlay = `
    &{/pinctrl/spi/group} { psels = ${psels}; };
    &spi { #address-cells = <1>; #size-cells = <0>; ${settings} ${devices.join(' ')} };`;
  const { service, file } = open(overlay, { base: PIN_BOARD });
  return service.diagnose(file).map(({ severity, message }) => `${severity}: ${message}`);
}

test('with no cs-gpios, it takes a chip select in pinctrl', () => {
  const none = '/delete-property/ cs-gpios;';
  assert.match(withPins(['SPIM_SCK', 'SPIM_MOSI'], none, 0).join(), /^info: Nothing selects it@0.*unless .* tied\.$/);
  assert.match(withPins(['SPIM_SCK', 'SPIM_MOSI'], none, 0, 1).join(), /^warning: Nothing selects it@0.*,warning: /);
  assert.deepEqual(withPins(['SPIM_SCK', 'SPIM_CSN'], none, 0), []);
  assert.deepEqual(withPins(['SPIM_SCK', 'PAD2'], none, 0, 1), []);
});

test("past the end of cs-gpios, the controller's own chip select takes over", () => {
  assert.deepEqual(withPins(['SCK', 'PCS1'], '', 0, 1), []);
  assert.match(withPins(['SCK', 'PCS1'], '', 2).join(), /^warning: .*Nothing selects it/);
  assert.match(withPins(['SCK', 'NSS'], '', 1).join(), /^info: .*own line, P1.04, will select it/);
});

test("with no cs-gpios, each device needs a line of the controller's own", () => {
  const none = '/delete-property/ cs-gpios;';
  assert.match(withPins(['SCK', 'NSS'], none, 0, 1).join(), /^warning: it@1 .* has only one, on P1.04\.[^,]*, with a pin for each device\.$/);
  assert.match(withPins(['SCK', 'PCS0'], none, 3).join(), /^warning: it@3 .* has only 0, on P1.04/);
  assert.deepEqual(withPins(['SCK', 'PCS0', 'PCS3'], none, 0, 3), []);
  assert.match(withPins(['SCK', 'NSS'], 'cs-gpios = <&gpio1 4 1>;', 1).join(), /^warning: .*Nothing selects it/);
});

test("a display behind a MIPI-DBI wrapper has a chip select of the wrapper's SPI bus", () => {
  const found = messages(`
    / { dbi { compatible = "acme,dbi"; spi-dev = <&spi0>; #address-cells = <1>; #size-cells = <0>; panel@0 { compatible = "acme,panel"; reg = <0>; }; }; };
    &spi0 { it@0 { compatible = "acme,thermometer"; reg = <0>; spi-max-frequency = <1>; }; };
    --- app/dts/bindings/dbi.yaml
    { description: A wrapper., compatible: "acme,dbi", bus: mipi-dbi, properties: { spi-dev: { type: phandle } } }
    --- app/dts/bindings/panel.yaml
    { description: A panel., compatible: "acme,panel", on-bus: mipi-dbi }`);
  assert.match(found.join(), /^address-conflict: it@0 and panel@0 both have chip select 0 on spi0/);
});

test('an I2C node needs no compatible to have an address', () => {
  assert.match(messages('&i2c0 { raw@40 { reg = <0x40>; }; };').join(), /raw@40 and onboard both/);
});

test('a peripheral that is in use is not offered for disabling', () => {
  const { service, file } = open(
    '&spi1 { it@0 { compatible = "acme,thermometer"; reg = <0>; spi-max-frequency = <1>; }; }; &i2c1 { status = "okay"; };',
    ON_HARDWARE,
  );
  const [found] = service.diagnose(file);
  assert.deepEqual([found.message.includes('spi1 is in use'), found.fixes()], [true, []]);
});
