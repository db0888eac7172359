import { test } from 'node:test';
import { marking, NRF, STM32 } from '../fixtures/chips';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';
import { DTS, KERNEL } from '../fixtures/kernel-tree';

const [nrf, stm32] = [NRF, STM32].map((base) => ({ base, readsKconfig: true }));

test('the settings of another instance are one mistake', () => {
  expectDiagnostics(
    'pin-function',
    `
    &i2c2 { pinctrl-0 = <&i2c1_scl_pb8 &i2c1_sda_pb9>; };
  //                     ^^^^^^^^^^^^^ warning: belong to i2c1, so i2c2 is not connected there. The chip has i2c2_scl_pb10
    &pwm1 { pinctrl-0 = <&tim2_ch1_pb2>; };
  //                     ^^^^^^^^^^^^^ warning: belongs to timers2, so timers1`,
    stm32,
  );
});

test('the fix keeps the pin, and a setting that both instances share is fine', () => {
  expectFix(
    'pin-function',
    `
    &i2c2 { pinctrl-0 = <&i2c2_scl_pb10 &i2c1_sda_pb9>; };
  //                                    ^^^^^^^^^^^^^ warning: I2C1_SDA on PB9`,
    '&i2c2 { pinctrl-0 = <&i2c2_scl_pb10 &i2c2_sda_pb9>; };',
    stm32,
  );
  expectClean('&i2c2 { pinctrl-0 = <&i2c1_scl_pb6 &i2c2_sda_pb9>; };', stm32);
});

test("a Nordic function must be of the peripheral's kind", () => {
  expectFix(
    'pin-function',
    `
    &slave_group { psels = <NRF_PSEL(SPIM_SCK, 0, 3)>; };
  //                        ^^^^^^^^^^^^^^^^^^^^^^^^ warning: whose signals start with SPIS_`,
    '&slave_group { psels = <NRF_PSEL(SPIS_SCK, 0, 3)>; };',
    nrf,
  );
});

test("a signal is on one pin, but a later group may move the board's", () => {
  expectDiagnostics(
    'pin-function',
    `
    &wire_group { psels = <NRF_PSEL(TWIM_SCL, 0, 1)>,
      <NRF_PSEL(TWIM_SCL, 0, 2)>; };
  //   ^^^^^^^^^^^^^^^^^^^^^^^^ warning: both P0.01 and P0.02`,
    nrf,
  );
  expectClean('&wire_pins { later { psels = <NRF_PSEL(TWIM_SCL, 0, 5)>; }; };', nrf);
});

test('a pin that the package lacks', () => {
  const text = `
    &gadget { int-gpios = <&gpioa 9 0>; reset-gpios = <&gpioa 3 0>; };
  //                       ^^^^^^^^^^ warning: This package has no pin PA9`;
  expectDiagnostics('pin-range', text, stm32);
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const base = { ...STM32, [board]: `${STM32[board]}\n&gadget { dc-gpios = <&gpioa 12 0>; };` };
  expectClean('&gadget { int-gpios = <&gpioa 9 0>; };', { base });
});

test('the NFC pins are freed by the UICR, or by the option of older releases', () => {
  const uses = '&gadget { int-gpios = <&gpio0 9 0>; reset-gpios = <&gpio0 10 0>; };';
  const marked = marking(uses, '&gpio0 9 0', 'warning: P0.09 and P0.10 are kept for the NFC antenna');
  expectFix('pin-range', marked, `${uses}\n\n&uicr {\n\tnfct-pins-as-gpios;\n};`, nrf);
  expectClean(`${uses}\n--- app/prj.conf\nCONFIG_NFCT_PINS_AS_GPIOS=y`, nrf);
});

test("the reset pin is the one that the binding names for this chip", () => {
  const uses = '&gadget { int-gpios = <&gpio0 21 0>; reset-gpios = <&gpio0 18 0>; };';
  const marked = marking(uses, '&gpio0 21 0', 'warning: P0.21 is the reset pin');
  expectFix('pin-range', marked, `${uses}\n\n&uicr {\n\t/delete-property/ gpio-as-nreset;\n};`, { ...nrf, title: 'Delete' });
});

test('a child keeps its driver when its parent is disabled', () => {
  expectFix(
    'parent-disabled',
    `
    &timers1 { status = "disabled"; };
  //           ^^^^^^^^^^^^^^^^^^^^ warning: pwm1 below it is still okay, and CONFIG_TIMER_PWM builds a driver`,
    '&timers1 { status = "disabled"; };\n\n&pwm1 {\n\tstatus = "disabled";\n};',
    stm32,
  );
  expectClean('&timers1 { status = "disabled"; };\n--- app/prj.conf\nCONFIG_TIMER_PWM=n', stm32);
});

test('a child needs its parent only if that has a driver', () => {
  expectDiagnostics(
    'parent-disabled',
    `
    &face { status = "okay"; };
  //        ^^^^^^^^^^^^^^^^ warning: its parent block is disabled`,
    stm32,
  );
  expectClean('&pwm2 { status = "okay"; };', stm32);
});

const linux = (text) => `--- ${DTS}/ore-cart.dts
/dts-v1/;
#include "ore.dtsi"
/ { gpio: gpio { gpio-controller; #gpio-cells = <2>; hold { gpio-hog; gpios = <7 0>; }; }; };
${text}`;

test('in Linux, a GPIO line can be requested once', () => {
  const text = `/ { lamp { gpios = <&gpio 3 0>; };
  horn { gpios = <&gpio 3 1>; };
//                ^^^^^^^^^ warning: Line 3 of gpio is requested by both horn (gpios) and lamp (gpios)
  bell { reset-gpios = <&gpio 7 0>; }; };
//                      ^^^^^^^^^ warning: hold (a hog)`;
  expectDiagnostics('pin-conflict', linux(text), { base: KERNEL });
});

test('in Linux, one reset line for two parts may be meant', () => {
  const text = '/ { left { reset-gpios = <&gpio 3 0>; }; right { reset-gpios = <&gpio 3 0>; }; };';
  expectDiagnostics('pin-conflict', linux(marking(text, '&gpio 3 0', 'info')), { base: KERNEL });
});

test('in Linux, regulators may share a line, and a disabled node takes none', () => {
  const rail = 'regulator-name = "rail"; gpio = <&gpio 3 0>;';
  expectClean(linux(`/ { a { ${rail} }; b { ${rail} }; c { gpios = <&gpio 3 0>; status = "disabled"; }; };`), { base: KERNEL });
});
