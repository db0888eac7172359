import assert from 'node:assert/strict';
import { test } from 'node:test';
import { NRF, STM32 } from '../fixtures/chips';
import { completions, labelsOffered } from '../fixtures/editor';
import { PIN_BOARD } from '../fixtures/pin-board';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const rows = async (text: string, base) =>
  (await completions(text, { base })).map(({ label, note }) => `${label}: ${note}`);
const first = async (text: string, base, count: number) => (await labelsOffered(text, { base })).slice(0, count);

test('a pin cell offers free pins first, with their headers, and says who has the others', async () => {
  const offered = await rows('&left { int-gpios = <&gpio0 ‸ 0>; };', PIN_BOARD);
  assert.deepEqual(offered.slice(0, 2), ['3: P0.03, header A0, free', '1: P0.01, free']);
  assert.deepEqual(offered.slice(-5), [
    '6: P0.06, used by console',
    '7: P0.07, used by console',
    '11: P0.11, used by key',
    '13: P0.13, used by timer and led',
    '0: P0.00, kept for XTAL',
  ]);
  assert.equal((await rows('&left { int-gpios = <&gpio1 1‸ 0>; };', PIN_BOARD)).length, 16);
});

test("a connector offers its own numbers or its map's macros, and a hog its parent's pins", async () => {
  const text = '&left { int-gpios = <&header ‸>; };';
  assert.deepEqual(await rows(text, PIN_BOARD), ['0: P0.03, header A0, free', '16: P1.12, header D10, used by spi']);
  const named = {
    ...PIN_BOARD,
    [BOARD]: PIN_BOARD[BOARD].replace('#define LOW', '#define PIN_A0 0\n$&').replace('<0 0 &', '<PIN_A0 0 &'),
  };
  assert.deepEqual(await first(text, named, 2), ['PIN_A0', '16']);
  assert.equal(
    (await rows('&gpio0 { hog { gpio-hog; gpios = <2 0 ‸>; }; };', PIN_BOARD))[0],
    '3: P0.03, header A0, free',
  );
});

test('where the tree names its pins with macros, their family is offered, and no flag comes before it', async () => {
  const text = `#include "pinctrl.h"
&red_led { gpios = <&gpio0 PAD_A1 GPIO_ACTIVE_LOW>; };
&spi0 { cs-gpios = <&gpio0 ‸ 0>; };
--- app/boards/pinctrl.h
#define PAD_A1 1
#define PAD_A2 2`;
  const macros = (await labelsOffered(text)).filter((label) => /^[A-Z]/.test(label));
  assert.deepEqual(macros.slice(0, 2), ['PAD_A1', 'PAD_A2']);
});

test("an STM32's state offers this instance's missing signals, on free pins first", async () => {
  const taken = '&gadget { int-gpios = <&gpiob 6 0>; };\n';
  assert.deepEqual((await rows(`${taken}&i2c1 { pinctrl-0 = <&‸>; };`, STM32)).slice(0, 3), [
    '&i2c1_scl_pb8: PB8, free',
    '&i2c1_sda_pb9: PB9, free',
    '&i2c1_scl_pb6: PB6, used by gadget',
  ]);
  assert.deepEqual(await first('&i2c1 { pinctrl-0 = <&i2c1_scl_pb8 &‸>; };', STM32, 1), ['&i2c1_sda_pb9']);
  assert.deepEqual(await first('&pwm2 { pinctrl-0 = <&‸>; };', STM32, 1), ['&tim2_ch1_pb2']);
});

test('a sleep state offers to park the pins of the default one', async () => {
  const text = '&adc1 { pinctrl-0 = <&adc1_in1_pa1>; pinctrl-1 = <&‸>; pinctrl-names = "default", "sleep"; };';
  assert.deepEqual(await first(text, STM32, 1), ['&analog_pa1']);
});

const NORDIC = {
  ...NRF,
  [BOARD]: NRF[BOARD].replace('#define NRF_FUN_SPIS_SCK', '#define NRF_FUN_TWIM_SDA 3\n$&')
    .replace('((port) * 32', '(NRF_FUN_##signal << 24 | (port) * 32')
    .replace('#define NRF_SAADC', '#define NRF_FUN_PWM_OUT2 4\n$&'),
};
const group = (psels: string) => `&wire_group { psels = ${psels}; };`;

test("a Nordic group offers its device's signals, each on a free pin of its own", async () => {
  assert.deepEqual(await first(group('<‸>'), NORDIC, 2), ['NRF_PSEL(TWIM_SCL, 0, 0)', 'NRF_PSEL(TWIM_SDA, 0, 1)']);
  assert.deepEqual(await first(group('<NRF_PSEL(TWIM_SCL, 0, 14)>, <‸>'), NORDIC, 1), ['NRF_PSEL(TWIM_SDA, 0, 15)']);
});

test('NRF_PSEL offers the missing function, then the ports, then the pins', async () => {
  assert.deepEqual(await first(group('<NRF_PSEL(TWIM_SCL, 0, 1)>, <NRF_PSEL(‸, 0, 2)>'), NORDIC, 3), [
    'TWIM_SDA',
    'TWIM_SCL',
    'SPIS_SCK',
  ]);
  assert.deepEqual(await first(group('<NRF_PSEL(TWIM_SCL, port‸, pin)>'), NORDIC, 1), ['0']);
  const pins = (await rows(group('<NRF_PSEL(TWIM_SCL, 0, ‸)>'), NORDIC)).filter((row) => /^\d/.test(row));
  assert.equal(pins[0], '0: P0.00, free');
  assert.ok(pins.indexOf('3: P0.03, used by slave') > pins.indexOf('31: P0.31, free'), pins.join('\n'));
});

test('a state that nothing uses yet is known by its name', async () => {
  const text = '&{/pinctrl} { wire_other { group1 { psels = <‸>; }; }; };';
  assert.match((await first(text, NORDIC, 1))[0], /^NRF_PSEL\(TWIM_SCL/);
});

test("an unknown vendor's entries are ranked by their names, with every signal before any second pin", async () => {
  const names = ['UART0_TX_PA0', 'UART1_TX_PA1', 'UART1_TX_PA2', 'UART1_RX_PA3', 'UART1_RX_PA4'];
  const text = (pinmux: string) => `#include "pinctrl.h"
&uart1 { pinctrl-0 = <&mine>; };
&{/soc/pinctrl} { mine: mine { group1 { pinmux = ${pinmux}; }; }; };
--- app/boards/pinctrl.h
${names.map((name, index) => `#define ${name} ${index}`).join('\n')}`;
  assert.deepEqual((await labelsOffered(text('<‸>'))).slice(0, 2), ['UART1_TX_PA1', 'UART1_RX_PA3']);
  assert.deepEqual((await labelsOffered(text('<UART1_TX_PA2>, <‸>'))).slice(0, 2), ['UART1_RX_PA3', 'UART1_RX_PA4']);
});
