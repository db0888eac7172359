import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pinClaimsOf } from '../../server/src/hardware/pins/claims';
import { open } from '../fixtures/editor';
import { boardWith, port } from '../fixtures/pin-board';

/** Each pin that is claimed, with its uses. `gpios` is an LED's, which shows that both ways lead to one pin. */
function claims({ controller, compatible, ports, defines = '', group, gpios, more = '' }) {
  const dts = `${defines}
    / {
      ${Object.entries(ports)
        .map(([label, own]) => port(label, compatible, own))
        .join('\n')}
      pinctrl { compatible = "${controller}"; pins: ${group}; };
      serial { compatible = "acme,serial"; pinctrl-0 = <&pins>; };
      leds { compatible = "gpio-leds"; led { gpios = <${gpios} 0>; }; };
      ${more}
    };`;
  const snapshot = open('/ { };', { base: boardWith(compatible, dts) }).snapshot();
  const claimed = pinClaimsOf(snapshot);
  const useOf = ({ kind, signal, mode }) => (kind === 'gpio' ? 'led' : mode === 'function' ? signal : mode);
  return [
    ...[...claimed.byPin().values()].map((all) => `${all[0].pin.name}: ${all.map(useOf).join(', ')}`),
    ...snapshot.tree.nodes.filter((node) => claimed.isUndecoded(node)).map(({ name }) => `${name}?`),
  ];
}

const defined = (macros) =>
  Object.entries(macros)
    .map(([name, value]) => `#define ${name} ${value}\n`)
    .join('');

const NORDIC = {
  controller: 'nordic,nrf-pinctrl',
  compatible: 'nordic,nrf-gpio',
  ports: { gpio0: '', gpio1: '' },
  gpios: '&gpio1 7',
};

test('reads Nordic pins with the field width of the release', () => {
  for (const mask of ['0x7FU', '0x1FFU']) {
    const defines = defined({
      NRF_PIN_POS: '0U',
      NRF_PIN_MSK: mask,
      'NRF_PSEL(f, port, pin)': '(1 << 16 | port * 32 + pin)',
    });
    const group = 'a { b { psels = <NRF_PSEL(UART_TX, 1, 7)>, <NRF_PIN_MSK>; }; }';
    assert.deepEqual(claims({ ...NORDIC, defines, group }), ['P1.07: UART_TX, led']);
  }
});

test('makes no guess without the header, or for an unknown controller', () => {
  const group = 'a { b { psels = <39>; }; }';
  assert.deepEqual(claims({ ...NORDIC, group }), ['P1.07: led', 'serial?']);
  const unknown = { ...NORDIC, controller: 'acme,pinctrl', compatible: 'acme,port', group };
  assert.deepEqual(claims(unknown), ['gpio1 7: led', 'serial?']);
});

test('reads both STM32 encodings', () => {
  const chip = { compatible: 'st,stm32-gpio', ports: { gpioa: '', gpioc: '' }, gpios: '&gpioc 10' };
  const fields = (line, port) => defined({ STM32_LINE_SHIFT: line, STM32_PORT_SHIFT: port, STM32_PORT_MASK: 15 });
  const usual = { ...chip, controller: 'st,stm32-pinctrl', defines: fields(5, 9) };
  assert.deepEqual(claims({ ...usual, group: 'uart4_tx_pc10 { pinmux = <0x548>; }' }), ['PC10: UART4_TX, led']);
  assert.deepEqual(claims({ ...usual, group: 'analog_pc10 { pinmux = <0x550>; }' }), ['PC10: analog, led']);
  const f1 = { ...chip, controller: 'st,stm32f1-pinctrl', defines: fields(2, 6) };
  assert.deepEqual(claims({ ...f1, group: 'usart3_rx_remap1_pc10 { pinmux = <0x14a9>; }' }), ['PC10: USART3_RX, led']);
});

test('reads Kinetis and MCX, which differ in their names and in the GPIO function', () => {
  const chip = {
    controller: 'nxp,port-pinctrl',
    compatible: 'nxp,kinetis-gpio',
    defines: defined({ UART0_TX_PTB17: '0x14400300', FC4_P0_PIO1_17: '0x14400100', PTB3: '0x10c00100' }),
  };
  const ports = (label) => ({ [label]: 'nxp,kinetis-port = <&pins>;' });
  assert.deepEqual(
    claims({
      ...chip,
      ports: ports('gpiob'),
      gpios: '&gpiob 17',
      group: 'a { b { pinmux = <UART0_TX_PTB17 PTB3>; }; }',
    }),
    ['PTB17: UART0_TX, led', 'PTB3: gpio'],
  );
  assert.deepEqual(
    claims({ ...chip, ports: ports('gpio1'), gpios: '&gpio1 17', group: 'a { b { pinmux = <FC4_P0_PIO1_17>; }; }' }),
    ['P1_17: FC4_P0, led'],
  );
});

test('reads LPC, the LPC11U6x and the RT700', () => {
  const read = (controller, compatible, name, value, label, number, own = '') =>
    claims({
      controller,
      compatible,
      defines: defined({ [name]: value }),
      ports: { [label]: own },
      gpios: `&${label} ${number}`,
      group: `a { b { pinmux = <${name}>; }; }`,
    });
  assert.deepEqual(read('nxp,lpc-iocon-pinctrl', 'nxp,lpc-gpio-port', 'FC2_SCK_PIO1_4', '(36 << 20 | 1)', 'gpio1', 4), [
    'PIO1_4: FC2_SCK, led',
  ]);
  assert.deepEqual(read('nxp,lpc11u6x-pinctrl', 'nxp,lpc11u6x-gpio', 'U3_RXD_PIO2_3', '(64 << 20 | 1)', 'gpio2', 3), [
    'PIO2_3: U3_RXD, led',
  ]);
  const second = '(2 << 15 | 33 << 20 | 1)';
  assert.deepEqual(
    read(
      'nxp,rt-iocon-pinctrl',
      'nxp,kinetis-gpio',
      'SPI_SCK_PIO5_1',
      second,
      'gpio5',
      1,
      'nxp,kinetis-port = <&gpio5>;',
    ),
    ['PIO5_1: SPI_SCK, led'],
  );
});

test('finds an i.MX pad on each port that has it, past reserved pins', () => {
  const pads = 'pinmux = <&first>, <&second>;';
  const chip = {
    controller: 'nxp,mcux-rt-pinctrl',
    compatible: 'nxp,imx-gpio',
    ports: {
      gpio1: `${pads} gpio-reserved-ranges = <1 2>;`,
      gpio6: pads,
      gpio7: 'pinmux = <&none &none &second>; gpio-reserved-ranges = <0 2>;',
    },
    group: 'a { b { pinmux = <&tx>; }; }',
    more: `
      none: NULL_PINMUX { pinmux = <0 0 0 0 0>; };
      first: IOMUXC_GPIO_B0_00_GPIO1_IO00 { pinmux = <0x10 5 0 0 0x90>; };
      second: IOMUXC_GPIO_B0_01_GPIO1_IO03 { pinmux = <0x14 5 0 0 0x94>; };
      tx: IOMUXC_GPIO_B0_01_LPUART1_TX { pinmux = <0x14 2 0 0 0x94>; };`,
  };
  for (const gpios of ['&gpio1 3', '&gpio6 1', '&gpio7 2'])
    assert.deepEqual(claims({ ...chip, gpios }), ['GPIO1_IO03: LPUART1_TX, led']);
});

test('counts Espressif and Raspberry Pi pins through their ports', () => {
  const espressif = {
    controller: 'espressif,esp32-pinctrl',
    compatible: 'espressif,esp32-gpio',
    ports: { gpio0: '', gpio1: '' },
    defines: defined({ ESP32_PIN_NUM_SHIFT: '0U', ESP32_PIN_NUM_MASK: '0x3FU', UART1_RX_GPIO35: '(35 | 17 << 6)' }),
    group: 'a { b { pinmux = <UART1_RX_GPIO35>; }; }',
  };
  assert.deepEqual(claims({ ...espressif, gpios: '&gpio1 3' }), ['GPIO35: UART1_RX, led']);
  for (const shift of [4, 5]) {
    const pico = {
      controller: 'raspberrypi,pico-pinctrl',
      compatible: 'raspberrypi,pico-gpio-port',
      ports: { gpio0: 'reg = <0>;' },
      defines: defined({ RP2_PIN_NUM_POS: shift, RP2_PIN_NUM_MASK: '0x1f', UART1_TX_P20: `(20 << ${shift} | 2)` }),
      group: 'a { b { pinmux = <UART1_TX_P20>; }; }',
    };
    assert.deepEqual(claims({ ...pico, gpios: '&gpio0 20' }), ['GPIO20: UART1_TX, led']);
  }
});

test('reads Atmel', () => {
  const chip = {
    controller: 'atmel,sam0-pinctrl',
    compatible: 'atmel,sam0-gpio',
    ports: { porta: '', portb: '' },
    defines: defined({ PB8D_SERCOM4_PAD0: '0x3281', PA20_GPIO: '0x140' }),
    group: 'a { b { pinmux = <PB8D_SERCOM4_PAD0>, <PA20_GPIO>; }; }',
  };
  assert.deepEqual(claims({ ...chip, gpios: '&portb 8' }), ['PB08: SERCOM4_PAD0, led', 'PA20: gpio']);
});

test('reads both Silicon Labs encodings, and takes no route for a pin', () => {
  const chip = { ports: { gpioa: '', gpioc: '' }, gpios: '&gpioc 3' };
  const dbus = {
    controller: 'silabs,dbus-pinctrl',
    compatible: 'silabs,gpio-port',
    defines: defined({ EUSART1_TX_PC3: '0x2404a032' }),
    group: 'a { b { pins = <EUSART1_TX_PC3>; }; }',
  };
  assert.deepEqual(claims({ ...chip, ...dbus }), ['PC03: EUSART1_TX, led']);
  const gecko = {
    controller: 'silabs,gecko-pinctrl',
    compatible: 'silabs,gecko-gpio-port',
    defines: defined({
      C: 2,
      'GECKO_PSEL(f, port, pin)': '(port << 8 | pin)',
      'GECKO_LOC(f, route)': '(4 << 24 | route)',
    }),
    group: 'a { b { psels = <GECKO_PSEL(UART_TX, C, 3)>, <GECKO_LOC(UART, 1)>; }; }',
  };
  assert.deepEqual(claims({ ...chip, ...gecko }), ['PC3: UART_TX, led']);
});
