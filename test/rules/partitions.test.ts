import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';
import { HARDWARE, ON_HARDWARE } from '../fixtures/hardware';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const expect = (text) => expectDiagnostics('partition-layout', text, ON_HARDWARE);

test('a partition that grows into its neighbours is reported once, and can be shrunk', () => {
  expectFix(
    'partition-layout',
    `
    &boot { reg = <0 0x39000>; };
  //              ^^^^^^^^^^^ warning: overlaps image (0x8000 to 0x37fff) and storage (0x38000 to 0x3ffff)`,
    '&boot { reg = <0 0x8000>; };',
    { ...ON_HARDWARE, title: 'Shrink boot to 32 KiB' },
  );
});

test('a new layout is fine once the old partition is gone', () => {
  const added = '&table { logs: partition@30000 { reg = <0x30000 0x8000>; }; };';
  expectClean(`${added} &image { reg = <0x8000 0x28000>; };`, ON_HARDWARE);
  expectClean(`/delete-node/ &image; ${added}`, ON_HARDWARE);
});

test('past the end of the flash, by growing the partition or by shrinking the flash', () => {
  expect(`
    &storage { reg = <0x38000 0x10000>; };
  //                 ^^^^^^^^^^^^^^^^^ warning: storage ends 32 KiB past the end of flash0, which has 256 KiB`);
  expect(`
    &flash0 { reg = <0x8000000 0x3c000>; };
  //                ^^^^^^^^^^^^^^^^^^^ warning: storage ends 16 KiB past`);
});

test('an absolute address where an offset belongs', () => {
  expect(`
    /delete-node/ &storage;
    &table { partition@8038000 { reg = <0x8038000 0x8000>; }; };
  //                                   ^^^^^^^^^^^^^^^^^^ warning: counts from the start of the flash: write 0x38000`);
});

test("a SPI flash's size counts bits", () => {
  expect(`
    &spi0 {
      nor@0 {
        compatible = "acme,spi-nor"; reg = <0>; spi-max-frequency = <8000000>; size = <0x800000>;
        partitions {
          compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;
          all@0 { reg = <0 0x800000>; };
  //                    ^^^^^^^^^^^^ warning: which has 1 MiB. Its size property counts bits
        };
      };
    };`);
});

test('subpartitions lie within their partition, and count from its start', () => {
  expect(`
    &image {
      compatible = "fixed-subpartitions"; #address-cells = <1>; #size-cells = <1>;
      secure@0 { reg = <0 0x10000>; };
      rest@10000 { reg = <0x10000 0x21000>; };
  //                     ^^^^^^^^^^^^^^^^^ warning: ends 4 KiB past the end of image
    };`);
});

test("a vendor's faulty layout stays quiet", () => {
  const base = { ...HARDWARE, [BOARD]: HARDWARE[BOARD].replace('<0 0x8000>', '<0 0x90000>') };
  expectClean('&boot { reg = <0 0x90000>; };', { base });
});

test("on a simulated flash, taking the space of the board's partitions is only mentioned", () => {
  const simulated = HARDWARE[BOARD].replace('compatible = "soc-nv-flash"', 'compatible = "soc-nv-flash", "zephyr,sim-flash"');
  expectDiagnostics(
    'partition-layout',
    `
    &boot { reg = <0 0x9000>; };
  //              ^^^^^^^^^^ info: overlaps image`,
    { base: { ...HARDWARE, [BOARD]: simulated } },
  );
});
