import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, open } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const boardWith = (line) => `--- ${BOARD}\n/dts-v1/;\n#include <acme/a1.dtsi>\n${line}`;

test("keeps a vendor's warnings quiet until the file is open, and never edits it", () => {
  const { service, file, files } = expectClean(`/ { };\n${boardWith('&uart2 { baud = <300>; };')}`);
  service.setText(at(BOARD), files.read(at(BOARD)).text);
  const [warning] = service.diagnose(file);
  assert.deepEqual([warning.code, warning.fixes()], ['deprecated-property', []]);
});

test("brings a vendor's error to the top of the user's file", () => {
  expectDiagnostics('include-not-found', `
    / { };
  //^^^^^^ error: hal_acme, which this workspace lacks: run west update hal_acme
    --- zephyr/west.yml
    manifest: { projects: [{ name: hal_acme }, { name: hal_other }] }
    --- zephyr/dts/arm/acme/a1.dtsi
    #include <acme/pins.h>`);
});

test('silences a rule by a comment on the line, or alone above it', () => {
  expectDiagnostics('node-disabled', `
    &uart1 { parity = "odd"; }; // dtk-ignore node-disabled
    /* dtk-ignore */
    &uart2 { parity = "odd"; };
    &gpio1 { reg-names = "a"; }; // dtk-ignore unit-address
  //^^^^^^ warning`);
});

test('gives a rule another severity, or turns it off', () => {
  const { service, file } = open('&uart1 { baud = <300>; };');
  service.configure({}, { 'node-disabled': 'error', 'deprecated-property': 'off' });
  assert.deepEqual(service.diagnose(file).map(({ code, severity }) => [code, severity]), [['node-disabled', 'error']]);
});

test('with no board, reports only what no board could cure', () => {
  expectDiagnostics('', `
    --- app/app.overlay
    #if !FROM_THE_BOARD
    #error Wrong board
    #endif
    --- app/extra.txt`);
  expectDiagnostics('', `
    --- app/app.overlay
    &some_spi {
      cs-gpios = <&some_gpio 1 SOME_FLAG>;
      radio@0 { compatible = "acme,radio"; band = "middle"; };
    //                                            ^^^^^^^^ error invalid-value
      t@1 { compatible = "acme,thermometer"; alert-gpios = <&x 1 0>; spi-max-frequency = <1>; };
    }
  //^ error syntax-error`);
});

test('with no Zephyr, says so once and leaves the rest alone', () => {
  expectDiagnostics('include-not-found', `
    --- linux/board.dts
    /dts-v1/;
    #include <dt-bindings/gpio.h>
  //          ^^^^^^^^^^^^^^^^^^ info: ZEPHYR_BASE
    #include "soc.dtsi"
    / { aliases { Serial_0 = &uart; }; leds { compatible = "gpio-leds"; a { color = <RED>; status = "ok"; }; }; };`, { base: {} });
});

test('on an assumed board, keeps as errors only those that hold on any', () => {
  expectDiagnostics('', `
    --- zephyr/boards/shields/hat/hat.overlay
    &uart0 { data-bits = <9>; };
  //                      ^ warning invalid-value: assumes the board anvil/a1
    / { fan { compatible = "acme,fan"; blades = <3>; }; };
  //                                            ^^^ error invalid-value
    --- zephyr/boards/shields/hat/Kconfig.shield
    --- zephyr/boards/shields/hat/boards/anvil.overlay`);
});

test("leaves alone a Linux overlay, and a .dtsi that is meant for the inside of a node", () => {
  expectClean('--- x.dtso\n/dts-v1/;\n/plugin/;\n&i2c { t { compatible = "acme,radio"; linux,name = "x"; }; };\n--- .west/config\n[manifest]\npath = zephyr\n[build]\nboard = anvil');
  expectClean('--- app/part.dtsi\nt@1 { reg = <1>; };');
});
