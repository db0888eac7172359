import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withoutMarkup } from '../../server/src/features/markdown';
import { STM32 } from '../fixtures/chips';
import { hoverText } from '../fixtures/editor';
import { splitFiles } from '../fixtures/memory-disk';
import { boardWith, PIN_BOARD, port } from '../fixtures/pin-board';

const shown = async (text, base) => withoutMarkup(await hoverText(text, { base }));
const pinsIn = async (text, base) =>
  /Pins:\n((?:- .*\n?)*)/
    .exec(await shown(text, base))?.[1]
    .trim()
    .split('\n');
const sameAs = async (text, base) => /^Same as (.*)/m.exec(await shown(text, base))?.[1];

/** A board whose pin controller has this header. */
const chip = (controller, compatible, label, header) => ({
  ...boardWith(
    compatible,
    `#include <zephyr/dt-bindings/pinctrl/chip.h>
    / { ${port(label, compatible)} pinctrl: pinctrl { compatible = "${controller}"; }; };`,
  ),
  'zephyr/include/zephyr/dt-bindings/pinctrl/chip.h': header,
});
const group = (line) => `&pinctrl { state { group { ${line}; }; }; };`;

test("an STM32's number is a pin and a function, and so is a reference to its node", async () => {
  const own = '&{/pinctrl} { mine { pinmux = <7‸72>; }; };';
  assert.match(await shown(own, STM32), /PB8 as I2C1_SCL \(AF4\)\n\nSame as &i2c1_scl_pb8/);
  assert.match(await shown(own.replace('7‸72', '8‸39'), STM32), /^PB10 \(AF7\)$/m);
  assert.deepEqual(await pinsIn('&i2c1 { pinctrl-0 = <&i2c1_s‸da_pb9>; };', STM32), ['- PB9 as I2C1_SDA (AF4)']);
});

test("a number is spelled with the vendor's macros, and a macro that is written settles among those", async () => {
  const base = chip(
    'nxp,port-pinctrl',
    'nxp,kinetis-gpio',
    'gpiob',
    `#define MUX(pin, function) (1 << 28 | (pin) << 22 | (function) << 8)
    #define UART0_TX_PTB17 MUX(17, 3)
    #define ADC0_SE1_PTB3 MUX(3, 0)
    #define CMP0_IN1_PTB3 MUX(3, 0)
    #define PTB3 MUX(3, 1)
    #define BOTH UART0_TX_PTB17 PTB3\n`,
  );
  assert.match(await shown(group('pinmux = <0x1440‸0300>'), base), /PTB17 as UART0_TX\n\nSame as UART0_TX_PTB17/);
  assert.equal(await sameAs(group('pinmux = <0x10c‸00000>'), base), 'ADC0_SE1_PTB3 or CMP0_IN1_PTB3');
  assert.match(await shown(group('pinmux = <CMP0_‸IN1_PTB3>'), base), /PTB3 as CMP0_IN1\n\n---/);
  const overridden = group('pinmux = <CMP0_‸IN1_PTB3>') + group('pinmux = <PTB3>');
  assert.match(await shown(overridden, base), /PTB3 as CMP0_IN1\n\n---/);
  assert.match(await shown(group('pinmux = <PT‸B3>'), base), /PTB3 as a GPIO\n\n---/);
  assert.deepEqual(await pinsIn(group('pin‸mux = <BOTH>'), base), ['- PTB17 as UART0_TX', '- PTB3 as GPIO']);
});

test("a Nordic chip's number is spelled as a call, and a disconnected signal has no pin", async () => {
  const base = chip(
    'nordic,nrf-pinctrl',
    'nordic,nrf-gpio',
    'gpio1',
    `#define NRF_PIN_POS 0U
    #define NRF_PIN_MSK 0x1FFU
    #define NRF_FUN_POS 24
    #define NRF_FUN_UART_TX 0
    #define NRF_FUN_UART_RX 1
    #define NRF_FUN_SPIM_SCK 3
    #define NRF_PSEL(name, port, pin) (NRF_FUN_##name << NRF_FUN_POS | (port) * 32 + (pin))\n`,
  );
  const text = await shown(group('psels = <0x300‸0027>'), base);
  assert.match(text, /P1\.07 as SPIM_SCK\n\nSame as NRF_PSEL\(SPIM_SCK, 1, 7\)/);
  assert.match(await shown(group('psels = <0x900‸0027>'), base), /\n\nP1\.07$/);
  assert.equal(await shown(group('psels = <5‸11>'), base), 'psels = 511 (0x1ff)');
});

test('a bus lists its pins and its chip selects, and a disabled peripheral those that it would take', async () => {
  assert.deepEqual(await pinsIn('&s‸pi { };', PIN_BOARD), [
    '- P1.01 as SPIM_SCK',
    '- P1.02 as SPIM_MISO',
    '- P1.12 as cs-gpios · header D10',
  ]);
  const text = '&sp‸are { pinctrl-1 = <&timer_pins>; pinctrl-names = "default", "sleep"; };';
  assert.deepEqual(await pinsIn(text, PIN_BOARD), [
    '- P1.01 as UART_TX',
    '- P1.02 as UART_RX',
    '- P0.13 as PWM_OUT0 (only in the state sleep)',
  ]);
  assert.equal(await pinsIn('&le‸ft { };', PIN_BOARD), undefined);
  assert.match(await shown('&led { gpios = <&gpio0 ‸3 0>; };', PIN_BOARD), /P0\.03 · header A0/);
});

const HEADERS = {
  ...PIN_BOARD,
  ...splitFiles(`
    --- zephyr/include/zephyr/dt-bindings/gpio/gpio.h
    #define GPIO_ALL_MASK 0x3f
    #define GPIO_ACTIVE_LOW (1 << 0)
    #define GPIO_ACTIVE_HIGH (0 << 0)
    #define GPIO_ONE_WAY (1 << 1)
    #define GPIO_SINKS (1 << 2)
    #define GPIO_OPEN_DRAIN (GPIO_ONE_WAY | GPIO_SINKS)
    #define GPIO_OPEN_SOURCE (GPIO_ONE_WAY | 0)
    #define GPIO_PULL_UP (1 << 4)
    --- zephyr/include/zephyr/dt-bindings/gpio/nordic-nrf-gpio.h
    #define NRF_STRONG (1 << 8)
    --- zephyr/include/zephyr/dt-bindings/gpio/acme-gpio.h
    #define ACME_SLOW (1 << 9)
    --- zephyr/include/zephyr/dt-bindings/input/input-event-codes.h
    #define INPUT_EV_KEY 1
    #define INPUT_KEY_ESC 1
    #define INPUT_ABS_Y 1
    --- zephyr/include/zephyr/dt-bindings/interrupt-controller/irq.h
    #define IRQ_SHARED 4
    #define IRQ_TYPE_EDGE 1
    #define IRQ_TYPE_LEVEL 4
    --- zephyr/include/zephyr/dt-bindings/clock/acme.h
    #define ACME_RESET_SPI 2
    #define ACME_CLK_UART 1
    #define ACME_CLK_SPI 2`),
};

test('flags are named from the headers of their kind and of their controller, included or not', async () => {
  for (const [flags, names] of [
    [0, 'GPIO_ACTIVE_HIGH'],
    [17, 'GPIO_ACTIVE_LOW | GPIO_PULL_UP'],
    [6, 'GPIO_OPEN_DRAIN'],
    [2, 'GPIO_OPEN_SOURCE'],
    [0x301, 'GPIO_ACTIVE_LOW | NRF_STRONG | 0x200'],
    [0x200, undefined],
  ])
    assert.equal(await sameAs(`&led { gpios = <&gpio0 4 ‸${flags}>; };`, HEADERS), names);
  const hog = '&gpio0 { hog { gpio-hog; gpios = <4 0>, <5 ‸1>; }; };';
  assert.equal(await sameAs(hog, HEADERS), 'GPIO_ACTIVE_LOW');
});

test('flags that are written as names are not repeated, and those of another family are not renamed', async () => {
  const text = (header, name) => `#include <zephyr/dt-bindings/${header}.h>\n&led { gpios = <&gpio0 4 ‸${name}>; };`;
  assert.equal(await sameAs(text('gpio/gpio', 'GPIO_PULL_UP'), HEADERS), undefined);
  assert.equal(await sameAs(text('clock/acme', 'ACME_CLK_UART'), HEADERS), undefined);
});

test("a node's and a property's values show flags and input codes as names", async () => {
  const node = await shown('&k‸ey { gpios = <&gpio0 4 17>; zephyr,code = <1>; zephyr,axis = <1>; };', HEADERS);
  assert.match(node, /<&gpio0 4 \(GPIO_ACTIVE_LOW \| GPIO_PULL_UP\)>;\n.*<INPUT_KEY_ESC>;\n.*<INPUT_ABS_Y>;/);
  const property = await shown('&key { gp‸ios = <&gpio0 4 1>; };', HEADERS);
  assert.match(property, /Set to <&gpio0 4 GPIO_ACTIVE_LOW> here\n- Overrides <&gpio0 11 GPIO_ACTIVE_HIGH>/);
});

test('any other cell is named from the family that the tree uses in its place', async () => {
  const tree = (first, second) => `
    #include <zephyr/dt-bindings/clock/acme.h>
    #include <zephyr/dt-bindings/interrupt-controller/irq.h>
    / { hub: hub { #clock-cells = <1>; interrupt-controller; #interrupt-cells = <2>; }; a { ${first}; }; b { ${second}; }; };`;
  assert.equal(await sameAs(tree('clocks = <&hub ACME_CLK_UART>', 'clocks = <&hub ‸2>'), HEADERS), 'ACME_CLK_SPI');
  assert.equal(await sameAs(tree('clocks = <&hub 1>', 'clocks = <&hub ‸2>'), HEADERS), undefined);
  const interrupts = tree('interrupts-extended = <&hub 3 IRQ_TYPE_EDGE>', 'interrupts-extended = <&hub 4 ‸5>');
  assert.equal(await sameAs(interrupts, HEADERS), 'IRQ_TYPE_EDGE | IRQ_TYPE_LEVEL');
});
