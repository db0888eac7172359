import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';

test('offers to enable a bus that was given a device', () => {
  expectFix('node-disabled', `
    &i2c1 {
  //^^^^^ warning: i2c1 is disabled, so thermometer@48 will not be built
      thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; };
    };`, `
    &i2c1 {
      status = "okay";

      thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; };
    };`);
});

test("enables a node that was set up, in the file's own indentation and line ends", () => {
  const { service, file } = open('&uart1 { // debug\r\n    parity = "odd";\r\n};\r\n');
  const [{ edits }] = service.diagnose(file)[0].fixes();
  assert.equal(applyEdits(edits[0].span.source.text, edits), '&uart1 { // debug\r\n    status = "okay";\r\n    parity = "odd";\r\n};\r\n');
});

test('is quiet when the user says disabled, or only adds a label', () => {
  expectClean('&uart1 { parity = "odd"; status = "disabled"; };\nspare: &uart2 { };');
});

test('is quiet about a parent whose child drives it', () => {
  expectClean('&gpio1 { reg-names = "port"; fan { compatible = "acme,fan"; status = "okay"; }; };');
});

test("is quiet about what the user's own board leaves disabled", () => {
  expectClean(`
    --- app/boards/mine/forge/forge.dts
    /dts-v1/;
    #include <acme/a1.dtsi>
    &uart1 { parity = "odd"; };
    --- app/boards/mine/forge/board.yml
    board: { name: forge, socs: [{ name: a1 }] }`);
});

test('enables a node from a reference to it', () => {
  expectFix('reference-disabled', `
    / {
      chosen { zephyr,shell-uart = &uart1; };
    //                             ^^^^^^ warning: uart1 is disabled
    };`, `
    / {
      chosen { zephyr,shell-uart = &uart1; };
    };

    &uart1 {
      status = "okay";
    };`);
});

test('warns of a disabled controller, unless its user is disabled too', () => {
  expectDiagnostics('reference-disabled', `
    &red_led { gpios = <&gpio1 1 0>; };
  //                    ^^^^^^^^^^ warning
    &onboard { status = "disabled"; alert-gpios = <&gpio1 2 0>; };`);
});

test('warns on status when the user disables what the board needs', () => {
  expectDiagnostics('reference-disabled', `
    &gpio0 { status = "disabled"; };
  //         ^^^^^^^^^^^^^^^^^^^^ warning: gpios of red_led needs it`);
});

test("disables the board's device along with its bus", () => {
  expectFix('parent-disabled', `
    &i2c0 {
      status = "disabled";
    //^^^^^^^^^^^^^^^^^^^^ warning: onboard
    };`, `
    &i2c0 {
      status = "disabled";
    };

    &onboard {
      status = "disabled";
    };`);
});

test('enables the bus of a device that the user enabled', () => {
  expectFix('parent-disabled', `
    &spare { status = "okay"; };
  //         ^^^^^^^^^^^^^^^^ warning: its bus i2c1 is disabled
    --- zephyr/boards/acme/anvil/anvil.dts
    /dts-v1/;
    #include <acme/a1.dtsi>
    &i2c1 { spare: t@1 { compatible = "acme,thermometer"; reg = <1>; status = "disabled"; }; };`, `
    &spare { status = "okay"; };

    &i2c1 {
    \tstatus = "okay";
    };`);
});

test('a disabled peripheral may be given another interrupt, for code that drives it directly', () => {
  expectClean('&uart2 { interrupts = <7 0>; };');
});
