import assert from 'node:assert/strict';
import { test } from 'node:test';
import { availabilityOf } from '../../server/src/hardware/pins/availability';
import { NRF, STM32 } from '../fixtures/chips';
import { open } from '../fixtures/editor';
import { boardWith, PIN_BOARD, port } from '../fixtures/pin-board';

const BOARD = 'zephyr/boards/acme/anvil';

/** Returns a function that tells a pin's standing and what it is kept for. */
function standings(text, base) {
  const availability = availabilityOf(open(text, { base }).snapshot());
  const of = (name) => {
    const pin = availability.all().find((each) => each.name === name);
    return pin ? [availability.standingOf(pin), availability.purposeOf(pin) ?? []].flat().join(': ') : 'absent';
  };
  return (...names) => names.map(of);
}

/** A board whose port is defined in the file of a chip. */
const chipBoard = (chip, compatible, nodes, board = '', more = {}) => ({
  ...boardWith(compatible, `#include "${chip}.dtsi"\n${board}`),
  [`${BOARD}/${chip}.dtsi`]: `/ { ${nodes} };`,
  ...more,
});
const header = (target) => `/ { edge { #gpio-cells = <2>; gpio-map = <0 0 ${target} 0>; }; };`;

test('tells used, reserved and free pins apart, and leaves out those past ngpios', () => {
  assert.deepEqual(standings('/ { };', PIN_BOARD)('P0.00', 'P0.03', 'P0.06', 'P1.15', 'P1.16'), [
    'reserved: XTAL',
    'free',
    'used',
    'free',
    'absent',
  ]);
  const availability = availabilityOf(open('/ { };', { base: PIN_BOARD }).snapshot());
  const pin = availability.all().find(({ name }) => name === 'P1.12');
  assert.deepEqual(availability.headerNamesOf(pin), ['header D10']);
  assert.deepEqual(
    availability.claimsOn(pin).map(({ node, signal }) => `${node.name} ${signal}`),
    ['spi cs-gpios'],
  );
});

test("follows the UICR for Nordic's NFC and reset pins, whatever the reserved ranges say", () => {
  assert.deepEqual(standings('/ { };', NRF)('P0.09', 'P0.21'), ['reserved: NFC', 'reserved: reset']);
  const freed = standings('&uicr { nfct-pins-as-gpios; /delete-property/ gpio-as-nreset; };', NRF);
  assert.deepEqual(freed('P0.09', 'P0.21'), ['free', 'free']);
});

test("takes an STM32's pins and its debug pins from its table", () => {
  const entries = ['sys_jtms_swdio_pa13', 'debug_jtck_swclk_pa14', 'sys_jtdi_pa15']
    .map((name) => `/omit-if-no-ref/ ${name}: ${name} { };`)
    .join('');
  const table = `&{/pinctrl} { ${entries} };`;
  assert.deepEqual(standings(table, STM32)('PA2', 'PA4', 'PA13', 'PA14', 'PA15'), [
    'free',
    'absent',
    'debug: SWDIO',
    'debug: SWCLK',
    'debug: TDI',
  ]);
  assert.deepEqual(standings(table + header('&gpioa 15'), STM32)('PA15'), ['free']);
  assert.deepEqual(standings(table + header('&gpioa 13'), STM32)('PA13'), ['debug: SWDIO']);
});

test("takes a package's pins from its header of macros", () => {
  const base = chipBoard('samx1', 'atmel,sam0-gpio', port('porta', 'atmel,sam0-gpio'), '#include "samx1-pinctrl.h"', {
    [`${BOARD}/samx1-pinctrl.h`]: '#define PA2_GPIO 2\n#define PA30_GPIO 30\n#define PA30G_SWD_CLK 31\n',
  });
  assert.deepEqual(standings('/ { };', base)('PA02', 'PA03', 'PA30'), ['free', 'absent', 'debug: SWCLK']);
});

test('gives an i.MX port only the pads that it lists', () => {
  const option = (label, name, mux) => `${label}: IOMUXC_${name} { pinmux = <${mux} 5 0 0 ${mux}>; };`;
  const base = boardWith(
    'nxp,imx-gpio',
    `/ {
      ${port('gpio1', 'nxp,imx-gpio', 'pinmux = <&a>, <&b>;')}
      pads { ${option('a', 'AD_00_GPIO1_IO00', 4)} ${option('b', 'AD_01_GPIO1_IO01', 8)} ${option('c', 'AD_01_JTAG_TCK', 8)} };
    };`,
  );
  assert.deepEqual(standings('/ { };', base)('GPIO1_IO00', 'GPIO1_IO01', 'GPIO1_IO02'), [
    'free',
    'debug: TCK',
    'absent',
  ]);
});

test("keeps a crystal's pins, unless the board offers them on a connector", () => {
  const base = chipBoard('nrf52999', 'nordic,nrf-gpio', port('gpio0', 'nordic,nrf-gpio'));
  assert.deepEqual(standings(header('&gpio0 1'), base)('P0.00', 'P0.01'), ['reserved: the 32 kHz crystal', 'free']);
});

test("counts the input of an enabled ADC's channel as used", () => {
  const adc = 'adc: adc { compatible = "nordic,nrf-saadc"; #io-channel-cells = <1>; };';
  const base = chipBoard('nrf52999', 'nordic,nrf-gpio', port('gpio0', 'nordic,nrf-gpio') + adc);
  const channel = '#define NRF_SAADC_AIN4 5\n&adc { channel@0 { zephyr,input-positive = <NRF_SAADC_AIN4>; }; };';
  assert.deepEqual(standings(channel, base)('P0.28', 'P0.02'), ['used', 'free']);
  assert.deepEqual(standings(`${channel} &adc { status = "disabled"; };`, base)('P0.28'), ['free']);
  assert.deepEqual(standings('&adc1 { channel@1 { reg = <1>; }; };', STM32)('PA1', 'PA2'), ['used', 'free']);
});

test("knows an ESP32's flash pins, and those that are only inputs", () => {
  const ports = port('gpio0', 'espressif,esp32-gpio') + port('gpio1', 'espressif,esp32-gpio', 'ngpios = <8>;');
  const base = chipBoard('esp32_common', 'espressif,esp32-gpio', ports);
  assert.deepEqual(standings('/ { };', base)('GPIO5', 'GPIO6'), ['free', 'reserved: the flash']);
  const availability = availabilityOf(open('/ { };', { base }).snapshot());
  assert.equal(availability.all().find((pin) => !availability.canBeOutput(pin)).name, 'GPIO34');
});
