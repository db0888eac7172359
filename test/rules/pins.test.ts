import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';
import { boardWith, PIN_BOARD, port } from '../fixtures/pin-board';

const options = { base: PIN_BOARD };
const conflict = (text) => expectDiagnostics('pin-conflict', text, options);
const range = (text) => expectDiagnostics('pin-range', text, options);
const clean = (text) => expectClean(text, options);

/** Gives `spare` these pins, and enables it. */
const spareOn = (psels) => `
    &spare { status = "okay"; };
    &{/pinctrl/spare/group} {
      psels = ${psels};`;

test('names who else has a pin, and where', () => {
  const { found } = conflict(`
    &led { gpios = <&gpio0 7 0>; };
  //                ^^^^^^^^^^ warning: P0.07 is also used by console (pinctrl-0: UART_RX). Choose another pin.`);
  assert.deepEqual(
    found[0].related.map(({ span }) => span.source.text.slice(span.start, span.end)),
    ['NRF_PSEL(UART_RX, 0, 7)'],
  );
  assert.equal(found[0].fixes()[0].title, 'Move gpios of led to P0.03 (header A0)');
});

test('follows a connector', () => {
  conflict(`
    &chip { int-gpios = <&gpio1 12 0>; };
  //                     ^^^^^^^^^^^ warning: P1.12 (header D10) is also used by spi (cs-gpios)`);
});

test('counts hogs, and nodes that are reserved for another core', () => {
  conflict(`
    &console { status = "reserved"; };
    / { chosen { /delete-property/ zephyr,console; }; };
    &gpio0 { hold { gpio-hog; gpios = <7 0>; }; };
  //                                   ^^^ warning: console`);
});

test('reports a node that is enabled onto taken pins once, on its status', () => {
  conflict(`
    &spare { status = "okay"; pinctrl-0 = <&spare_pins>; };
  //         ^^^^^^^^^^^^^^^^ warning: spare takes P1.01 and P1.02, which are also used by spi`);
});

test('offers to disable the other party', () => {
  expectFix(
    'pin-conflict',
    `
    &left { dc-gpios = <&gpio0 20 0>; };
    &right { int-gpios = <&gpio0 20 0>; };
  //                      ^^^^^^^^^^^ warning: or disable left`,
    `
    &left { status = "disabled"; dc-gpios = <&gpio0 20 0>; };
    &right { int-gpios = <&gpio0 20 0>; };`,
    { ...options, title: 'Disable left' },
  );
});

test('takes no restatement of the board for a part in its conflicts', () => {
  clean(`
    &spi { status = "okay"; pinctrl-0 = <&spi_pins>; };
    &pinctrl { again: again { group { psels = <NRF_PSEL(PWM_OUT1, 1, 2)>; }; }; };
    &timer { pinctrl-0 = <&again>; };`);
});

test('frees the pins of a disabled node, even those that the board reserved for it', () => {
  clean(`
    / { chosen { /delete-property/ zephyr,console; }; };
    &console { status = "disabled"; };
    &led { gpios = <&gpio0 6 0>; };`);
});

test('finds one pin given to two signals, or to two chip selects', () => {
  conflict(`${spareOn('<NRF_PSEL(UART_TX, 1, 4)>, <NRF_PSEL(UART_RX, 1, 4)>')}
  //                                      ^^^^^^^^^^^^^^^^^^^^^^^ warning: UART_TX
    };`);
  conflict(`
    &spi { cs-gpios = <&gpio1 12 LOW>, <&header 16 LOW>; };
  //                                    ^^^^^^^^^^^^^^ warning: cs-gpios[0]`);
});

test("lets a node's states share pins, and doubts a conflict with a sleep state", () => {
  conflict(`
    &pinctrl { asleep: asleep { group { psels = <NRF_PSEL(UART_RX, 0, 6)>, <NRF_PSEL(UART_TX, 0, 20)>; }; }; };
    &console { pinctrl-1 = <&asleep>; pinctrl-names = "default", "sleep"; };
    &left { int-gpios = <&gpio0 20 0>; };
  //                     ^^^^^^^^^^^ info: sleep state: UART_TX`);
});

test('doubts a conflict with a node that the application starts itself', () => {
  conflict(`
    &spare { status = "okay"; zephyr,deferred-init; };
  //         ^^^^^^^^^^^^^^^^ info: spi`);
});

test('doubts a conflict with a pin that is only parked', () => {
  const base = boardWith(
    'st,stm32-gpio',
    `
    #define STM32_LINE_SHIFT 5
    #define STM32_PORT_SHIFT 9
    #define STM32_PORT_MASK 15
    / {
      ${port('gpioa', 'st,stm32-gpio')}
      pinctrl { compatible = "st,stm32-pinctrl"; parked: analog_pa8 { pinmux = <0x110>; }; };
      serial { compatible = "acme,serial"; pinctrl-0 = <&parked>; };
      left: left { compatible = "acme,gadget"; };
    };`,
  );
  expectDiagnostics(
    'pin-conflict',
    `
    &left { int-gpios = <&gpioa 8 0>; };
  //                     ^^^^^^^^^^ info: PA8`,
    { base },
  );
});

test('lets a device use a data line of its own bus, but not the clock', () => {
  clean('&timer { status = "disabled"; }; &chip { dc-gpios = <&gpio1 2 0>; };');
  conflict(`
    &chip { int-gpios = <&gpio1 1 0>; };
  //                     ^^^^^^^^^^ warning: SPIM_SCK`);
});

test('lets devices share a reset line, and an interrupt that they only pull low', () => {
  clean('&left { reset-gpios = <&gpio0 20 LOW>; }; &right { reset-gpios = <&gpio0 20 LOW>; };');
  conflict(`
    &left { int-gpios = <&gpio0 20 LOW>, <&gpio0 21 0>; };
    &right { int-gpios = <&gpio0 20 LOW>, <&gpio0 21 0>; };
  //                      ^^^^^^^^^^^^^ info: left
  //                                       ^^^^^^^^^^^ warning: left`);
});

test("warns of a peripheral or a device that is put on the board's button", () => {
  conflict(`${spareOn('<NRF_PSEL(UART_TX, 0, 11)>')}
  //           ^^^^^^^^^^^^^^^^^^^^^^^^ warning: key
    };`);
  conflict(`
    &left { int-gpios = <&gpio0 11 0>; };
  //                     ^^^^^^^^^^^ warning: key (gpios)`);
});

test("lets the application's own handle name a button, but not the console", () => {
  conflict(`
    / { zephyr,user { a-gpios = <&gpio0 11 0>; b-gpios = <&gpio0 7 0>; }; };
  //                                                      ^^^^^^^^^^ warning: console`);
});

test('takes no list of wake-up candidates for a claim', () => {
  clean('&left { wkup-gpios = <&gpio0 7 0>; };');
});

test('adds nothing to a specifier that is cut short', () => {
  expectDiagnostics(
    'cell-count',
    `
    &led { gpios = <&gpio0 7>; };
  //                ^^^^^^^^ error`,
    options,
  );
});

test('finds a pin past ngpios, or reserved, or on no port', () => {
  range(`
    &led { gpios = <&gpio1 16 0>; };
  //                ^^^^^^^^^^^ warning: gpio1 has no pin 16: its ngpios is 16, so the last is 15.
    &key { gpios = <&gpio0 0 0>; };
  //                ^^^^^^^^^^ warning: P0.00 (XTAL) is in the gpio-reserved-ranges of gpio0`);
  range(`${spareOn('<NRF_PSEL(UART_TX, 2, 4)>')}
  //           ^^^^^^^^^^^^^^^^^^^^^^^ warning: There is no P2.04
    };`);
});

test('moves a pin that was counted through the ports to its own', () => {
  const compatible = 'espressif,esp32-gpio';
  const ports = port('gpio0', compatible) + port('gpio1', compatible);
  const base = boardWith(compatible, `/ { ${ports} leds { compatible = "gpio-leds"; led: led { }; }; };`);
  expectFix(
    'pin-range',
    `
    &led { gpios = <&gpio0 35 1>; };
  //                ^^^^^^^^^^^ warning: ngpios defaults to 32, so the last is 31. GPIO35 is &gpio1 3.`,
    `
    &led { gpios = <&gpio1 3 1>; };`,
    { base },
  );
});
