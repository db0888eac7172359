import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hardwareOf } from '../../server/src/hardware/hardware';
import { shownNodesOf } from '../../server/src/features/topology/shown-nodes';
import { openC } from '../fixtures/c-file';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';
import { mapped, MAPPED, version } from '../fixtures/releases';
import { OVERLAY } from '../fixtures/zephyr';

const ON_MAPPED = { base: MAPPED };
const expect = (text: string) => expectDiagnostics('partition-layout', text, ON_MAPPED);

test('mapped partitions belong to their flash, and are neither devices nor registers', () => {
  const { bound } = open(`&flash1 { ${mapped('loose', '30000', '1000')} };`, ON_MAPPED).snapshot();
  const regions = hardwareOf(bound).regions();
  const { partitions } = regions.find(({ node }) => node.displayName === 'flash1');
  assert.deepEqual(
    partitions.map(({ node, offset, within }) => [node.displayName, offset, within?.node.displayName]),
    [
      ['loader', 0n, undefined],
      ['slot', 0x8000n, undefined],
      ['secure', 0x9000n, 'slot'],
      ['loose', 0x30000n, undefined],
    ],
  );
  const shown = [...regions.map(({ node }) => node), ...shownNodesOf(bound, []).keys()];
  assert.deepEqual(shown.filter(({ name }) => name.startsWith('partition')), []);
});

test('they overlap and overrun like fixed ones', () => {
  expect(`
    &loader { reg = <0 0x9000>; };
  //                ^^^^^^^^^^ warning: overlaps slot (0x8000 to 0x27fff)`);
  expect(`
    &secure { reg = <0x1000 0x20000>; };
  //                ^^^^^^^^^^^^^^^^ warning: secure ends 4 KiB past the end of slot`);
  expect(`
    &group { far@40000 { compatible = "zephyr,mapped-partition"; reg = <0x40000 0x1000>; }; };
  //                                                                   ^^^^^^^^^^^^^^^^ warning: ends 4 KiB past the end of flash1`);
});

test('the place of execution takes no room', () => {
  expectClean('&slot { reg = <0x8000 0x20000>, <0 0x20000>; reg-names = "cpu-mapped", "execution"; };', ON_MAPPED);
});

test('a group without ranges is reported once', () => {
  const table = (ranges: string) => `
    /delete-node/ &group;
    &flash1 {
      partitions {${ranges}
        #address-cells = <1>;
        #size-cells = <1>;
        ${mapped('one', '0', '1000')}
        ${mapped('two', '1000', '1000')}
      };
    };`;
  const mark = '\n  //  ^^^^^^^^^^ warning: one gets the address 0x0, outside flash1, since partitions has no ranges';
  expectFix('partition-layout', table(mark), table('\n        ranges;'), ON_MAPPED);
});

test('a partition that holds others needs ranges over itself', () => {
  const nested = (ranges: string) => `
    &group {
      outer: partition@30000 {${ranges}
        compatible = "zephyr,mapped-partition";
        reg = <0x30000 0x8000>;
        #address-cells = <1>;
        #size-cells = <1>;
        ${mapped('inner', '0', '1000')}
      };
    };`;
  const mark = '\n  //         ^^^^^^^^^^^^^^^ warning: inner gets the address 0x0, outside outer, since outer has no ranges';
  expectFix('partition-layout', nested(mark), nested('\n        ranges = <0x0 0x30000 0x8000>;'), ON_MAPPED);
});

test('ranges that were left behind by a new reg', () => {
  expect(`
    &flash1 { reg = <0x10000000 0x80000>; };
  //                ^^^^^^^^^^^^^^^^^^^^ warning: since the ranges of flash1 do not lead there
    &group { ${mapped('upper', '40000', '1000')} };`);
});

test('a partition that is added in the old way lacks the compatible', () => {
  const added = (line: string) => `
    &group {
      logs: partition@30000 {${line}
        reg = <0x30000 0x1000>;
      };
    };`;
  const mark = '\n  //        ^^^^^^^^^^^^^^^ warning: Zephyr does not take logs for a partition';
  expectFix('partition-layout', added(mark), added('\n        compatible = "zephyr,mapped-partition";'), ON_MAPPED);
});

test('a flash on a bus has no mapped partitions', () => {
  expect(`
    &spi0 {
      nor@0 {
        compatible = "acme,spi-nor"; reg = <0>; spi-max-frequency = <8000000>; size = <0x800000>;
        #address-cells = <1>; #size-cells = <1>;
        all@0 { compatible = "zephyr,mapped-partition"; reg = <0 0x1000>; };
  //                         ^^^^^^^^^^^^^^^^^^^^^^^^^ warning: takes fixed-partitions
      };
    };`);
});

const inC = (text: string) => openC(text, { base: { ...MAPPED, [OVERLAY]: '' } });

for (const [call, value] of [
  ['PARTITION_OFF‸SET(secure)', '`0x9000`'],
  ['FIXED_PARTITION_OFF‸SET(slot)', '`0x8000`'],
  ['PARTITION_OFF‸SET(image)', '`0x8000`'],
  ['PARTITION_SI‸ZE(secure)', '`0x4000`'],
  ['DT_MAPPED_PARTITION_AD‸DR(DT_NODELABEL(secure))', '`0x10009000`'],
  ['DT_NODE_PA‸TH(PARTITION_MTD(secure))', '"/soc/controller@e00"'],
]) {
  test(`${call.replace('‸', '')} is ${value}`, async () => {
    const hover = await inC(`int x = ${call};`).hover();
    assert.ok(hover?.includes(value), hover);
  });
}

test("PARTITION_ID() is checked only where it is Zephyr's", async () => {
  const messages = async (text: string) => (await inC(text).reports()).map(({ message }) => message);
  const [message, ...others] = await messages('int x = PARTITION_ID(lodaer);');
  assert.match(message, /lodaer.*Did you mean loader/);
  assert.deepEqual(others, []);
  assert.deepEqual(await messages('int x = PARTITION_EXISTS(none) ? PARTITION_ID(none) : 0;'), []);
  assert.deepEqual(await messages(`int x = PARTITION_ID(lodaer);${version(2, '')}`), []);
});
