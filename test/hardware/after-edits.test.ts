import assert from 'node:assert/strict';
import { test } from 'node:test';
import { topologyAsText } from '../../server/src/features/topology/as-text';
import { topologyOf } from '../../server/src/features/topology/describe';
import { Sieve } from '../../server/src/devicetree/sieve';
import { expectDiagnostics, open } from '../fixtures/editor';
import { boardWith, PIN_BOARD, port } from '../fixtures/pin-board';

const IMX_BOARD = boardWith(
  'nxp,imx-gpio',
  `/ {
    ${port('gpio1', 'nxp,imx-gpio', 'pinmux = <&first>, <&second>;')}
    ${port('gpio6', 'nxp,imx-gpio', 'pinmux = <&first>, <&second>;')}
    iomuxc {
      first: IOMUXC_GPIO_B0_00_GPIO1_IO00 { pinmux = <0x10 5 0 0 0x90>; };
      second: IOMUXC_GPIO_B0_01_GPIO1_IO01 { pinmux = <0x14 5 0 0 0x94>; };
      tx: IOMUXC_GPIO_B0_01_LPUART1_TX { pinmux = <0x14 2 0 0 0x94>; };
    };
    pinctrl { compatible = "nxp,mcux-rt-pinctrl"; pins: a { b { pinmux = <&tx>; }; }; };
    serial { compatible = "acme,serial"; pinctrl-0 = <&pins>; };
    gadget: gadget { compatible = "acme,gadget"; };
  };`,
);

test('a sieve looks again only at what an edit changed, and leaves out nodes that were dropped', () => {
  const { service, file, snapshot } = open('/ { };');
  const tested = [];
  const sieve = new Sieve(({ address, properties }) => tested.push(address.at(-1)) && properties.has('pins'));
  const found = () => sieve.nodesIn(snapshot().tree).map(({ name }) => name);
  assert.deepEqual(found(), ['uart0-pins']);
  tested.length = 0;
  service.setText(file, '&uart1 { pinctrl-0 = <&uart1_pins>; }; / { mine { pins; }; };');
  assert.deepEqual(found(), ['uart0-pins', 'uart1-pins', 'mine']);
  assert.deepEqual(tested, ['/', 'soc', 'uart@600', 'mine']);
});

test("a port's pads are read again when an edit changes them", () => {
  const taking = '&gadget { int-gpios = <&gpio6 1 0>; };';
  const { service, file } = open(taking, { base: IMX_BOARD });
  const isConflictWith = (more) => {
    service.setText(file, taking + more);
    return service.diagnose(file).some(({ code }) => code === 'pin-conflict');
  };
  const edits = ['', '&second { pinmux = <0x18 5 0 0 0x98>; };', '', '&gpio6 { gpio-reserved-ranges = <0 1>; };'];
  assert.deepEqual(edits.map(isConflictWith), [true, false, true, false]);
});

test('a pad that two ports can drive is in both their tables, and is listed once', () => {
  const { service, file } = open('/ { };', { base: IMX_BOARD });
  const topology = topologyOf(service.openFiles.choiceFor(file).build, []);
  assert.deepEqual(
    topology.pins.ports.map(({ pins }) => [pins[1].pad, pins[1].state]),
    Array(2).fill(['GPIO_B0_01', 'used']),
  );
  assert.equal(topologyAsText(topology).match(/LPUART1_TX/g).length, 1);
  assert.equal(topology.nodes.find(({ name }) => name === 'serial').facts[0].value, 'LPUART1_TX GPIO_B0_01');
});

test('to delete a status is to enable the node, and to take its pins', () => {
  const text = `
    &spare { /delete-property/ status; };
  //         ^^^^^^^^^^^^^^^^^^^^^^^^^ warning: spare takes P1.01 and P1.02`;
  expectDiagnostics('pin-conflict', text, { base: PIN_BOARD });
});
