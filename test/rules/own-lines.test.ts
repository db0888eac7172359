import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { PIN_BOARD } from '../fixtures/pin-board';

const LINES = ['busy', 'dio1', 'de', 're', 'drdy'].map((name) => `${name}-gpios: { type: phandle-array }`);
const BINDING = `--- app/dts/bindings/part.yaml\n{ description: A part., compatible: "acme,part", properties: { ${LINES} } }`;
const reports = (text) => {
  const { service, file } = open(`&timer { status = "disabled"; };\n${text}\n${BINDING}`, { base: PIN_BOARD });
  return service.diagnose(file).map(({ severity, code }) => `${severity} ${code}`);
};
const [SCK, MISO, FREE] = ['<&gpio1 1 0>', '<&gpio1 2 0>', '<&gpio1 5 0>'];
const CONFLICT = ['warning pin-conflict'];

test("a device's GPIO, or a chip select, on a line of its own bus", () => {
  assert.deepEqual(reports(`&chip { int-gpios = ${MISO}; };`), CONFLICT);
  assert.deepEqual(reports(`&chip { dc-gpios = ${SCK}; };`), CONFLICT);
  assert.deepEqual(reports(`&spi { cs-gpios = ${MISO}; };`), CONFLICT);
  assert.deepEqual(reports(`&chip { compatible = "acme,part"; drdy-gpios = ${MISO}; };`), []);
});

test('two lines of one device on one pin, unless they are a pair', () => {
  const part = (a, b) => reports(`&left { compatible = "acme,part"; ${a}-gpios = ${FREE}; ${b}-gpios = ${FREE}; };`);
  assert.deepEqual(part('busy', 'dio1'), CONFLICT);
  assert.deepEqual(part('de', 're'), []);
});

test('the reset pin is free once it is no longer the reset', () => {
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const dts = `${PIN_BOARD[board].replace('"XTAL"', '"RESET"')} / { uicr: uicr { gpio-as-nreset; }; };`;
  const codes = (more) => {
    const { service, file } = open(`&led { gpios = <&gpio0 0 0>; }; ${more}`, { base: { ...PIN_BOARD, [board]: dts } });
    return service.diagnose(file).map(({ code }) => code);
  };
  assert.deepEqual([codes(''), codes('&uicr { /delete-property/ gpio-as-nreset; };')], [['pin-range'], []]);
});

test("RS-485's direction line may be on a flow-control pad, but not on a data line", () => {
  const pins = '&{/pinctrl/spi/group} { psels = <NRF_PSEL(UART_TX, 1, 1)>, <NRF_PSEL(UART_RTS, 1, 2)>; };';
  const withDirectionOn = (pin) => reports(`${pins} &chip { compatible = "acme,part"; de-gpios = <&gpio1 ${pin} 0>; };`);
  assert.deepEqual([withDirectionOn(2), withDirectionOn(1)], [[], CONFLICT]);
});
