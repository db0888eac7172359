import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pinTablesOf } from '../../server/src/features/topology/pin-tables';
import { Context } from '../../server/src/rules/context';
import { open } from '../fixtures/editor';
import { PIN_BOARD } from '../fixtures/pin-board';

const tablesOf = (text) => pinTablesOf(new Context(open(text, { base: PIN_BOARD }).snapshot()));
const summary = ({ name, state, alsoKnownAs, uses }) =>
  [name, state, ...alsoKnownAs, ...uses.map(({ node, signal }) => `${node} ${signal}`)].join(', ');

test('gives each pin of a port its state', () => {
  const { ports, undecoded } = tablesOf('&left { int-gpios = <&gpio0 7 0>; };');
  assert.deepEqual(
    ports.map(({ name, pins }) => `${name} ${pins.length}`),
    ['gpio0 32', 'gpio1 16'],
  );
  assert.deepEqual(
    [0, 3, 6, 7, 13].map((number) => summary(ports[0].pins[number])),
    [
      'P0.00, reserved, XTAL',
      'P0.03, free, header A0',
      'P0.06, used, /console UART_TX',
      'P0.07, conflict, /console UART_RX, /left int-gpios',
      'P0.13, shared, /timer PWM_OUT0, /leds/led gpios',
    ],
  );
  assert.deepEqual(undecoded, []);
});

test("names a connector's pins by its legend, or by the macros of its map", () => {
  const { connectors } = tablesOf(`
    #define EDGE_L_1 0
    #define EDGE_R_1 1
    / { edge { #gpio-cells = <2>; gpio-map = <EDGE_L_1 0 &gpio1 5 0>, <EDGE_R_1 0 &header 0 0>; }; };`);
  assert.deepEqual(
    connectors.map(({ pins }) => pins.map(summary)),
    [
      ['A0, free, P0.03', 'D10, used, P1.12, /spi cs-gpios'],
      ['L_1, free, P1.05', 'R_1, free, P0.03'],
    ],
  );
});

test('lists pins that are on no port, and nodes that it cannot read', () => {
  const { ports, undecoded } = tablesOf(`
    / { odd: odd { }; };
    &timer { pinctrl-0 = <&odd>; };
    &{/pinctrl/console/group} { psels = <NRF_PSEL(UART_TX, 3, 1)>; };`);
  assert.deepEqual(ports.at(-1).pins.map(summary), ['P3.01, used, /console UART_TX']);
  assert.deepEqual(undecoded, ['/timer']);
});
