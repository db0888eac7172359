import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, open } from '../fixtures/editor';
import { ON_HARDWARE } from '../fixtures/hardware';

const expect = (text) => expectDiagnostics('can-config', text, ON_HARDWARE);
const messageOf = (text) => {
  const { service, file } = open(text, ON_HARDWARE);
  return service.diagnose(file).map(({ message }) => message).join('\n');
};

test('each cell of bosch,mram-cfg has a name and a limit', () => {
  expect(`
    &can1 { bosch,mram-cfg = <0x400 1 1 80 1 0 32 1>; };
  //                                    ^^ warning: 80 elements in the Rx FIFO 0, and an M_CAN has at most 64`);
  const limits = [128, 64, 64, 64, 64, 32, 32];
  for (const [index, most] of limits.entries()) {
    const cells = (count) => limits.map((_, at) => (at === index ? count : 0)).join(' ');
    const about = (count) => messageOf(`&can1 { status = "disabled"; }; &can0 { /delete-property/ reg-names; bosch,mram-cfg = <0 ${cells(count)}>; };`);
    assert.equal(about(most), '');
    assert.match(about(most + 1), new RegExp(`at most ${most}\\.$`));
  }
  assert.match(messageOf('&can0 { bosch,mram-cfg = <0 1 1>; };'), /has 3 cells, and needs 8: the offset, 11-bit filters/);
});

test('the elements must fit in the message RAM, and clear of the other controller', () => {
  assert.match(messageOf('&can1 { bosch,mram-cfg = <0x350 28 8 16 3 0 3 3>; };'), /take 1784 bytes from offset 0x350.* has 2048/);
  assert.match(messageOf('&can0 { bosch,mram-cfg = <0 28 8 4 3 0 3 3>; };'), /offset of can1 must be at least 0x398/);
});

test("a bitrate beyond the transceiver's, whether that is a child or is referred to", () => {
  expect(`
    &can0 {
      bitrate = <1000000>;
  //            ^^^^^^^^^ warning: is 1 Mbit/s, but its transceiver's max-bitrate is 500 kbit/s
      can-transceiver { max-bitrate = <500000>; };
    };`);
  const phy = '/ { phy: phy { compatible = "acme,transceiver"; max-bitrate = <2000000>; }; };';
  assert.match(messageOf(`${phy} &can0 { phys = <&phy>; bitrate-data = <5000000>; };`), /max-bitrate is 2 Mbit/);
  expectClean(`${phy} &can0 { phys = <&phy>; bitrate = <1000000>; bitrate-data = <2000000>; };`, ON_HARDWARE);
  assert.match(messageOf('&can0 { bitrate = <20000>; can-transceiver { min-bitrate = <40000>; }; };'), /min-bitrate/);
  assert.match(messageOf('&can0 { bitrate = <2000000>; };'), /goes up to 1 Mbit\/s.*bitrate-data/);
});

test('a bitrate that the crystal cannot make', () => {
  const about = (hertz, bitrate) =>
    messageOf(`&spi0 { can@0 { compatible = "microchip,mcp2515"; reg = <0>; spi-max-frequency = <1000000>; osc-freq = <${hertz}>; bitrate = <${bitrate}>; }; };`);
  assert.match(about(8e6, 1e6), /cannot be made from its osc-freq of 8 MHz. It can make 125 kbit\/s, 250 kbit\/s and 500 kbit\/s/);
  assert.match(about(16e6, 300e3), /cannot be made/);
  assert.equal(about(16e6, 1e6), '');
  assert.equal(messageOf('&can0 { bitrate = <333333>; };'), '', 'the clock of can0 is not known');
});
