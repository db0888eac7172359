import { test } from 'node:test';
import { flag, marking, withOptions } from '../fixtures/chips';
import { expectClean, expectDiagnostics, expectFix } from '../fixtures/editor';
import { HARDWARE } from '../fixtures/hardware';

const BOARD = 'zephyr/boards/acme/anvil/anvil.dts';
const MODE = 'MCUBOOT_BOOTLOADER_MODE_SWAP';

function boardWith(more) {
  const base = {
    ...HARDWARE,
    'zephyr/dts/bindings/mtd/flash.yaml': `${HARDWARE['zephyr/dts/bindings/mtd/flash.yaml']}\nproperties:\n  erase-block-size: { type: int }\n  erase-blocks: { type: compound }\n`,
    [BOARD]: `${HARDWARE[BOARD]}
      /delete-node/ &image;
      boot_partition: &boot { };
      &table {
        slot0_partition: partition@8000 { reg = <0x8000 0x10000>; };
        slot1_partition: partition@20000 { reg = <0x20000 0x10000>; };
      };
      / { chosen { zephyr,code-partition = &slot0_partition; }; };
      ${more}`,
  };
  const options = [
    flag('XIP', 'default y'),
    flag('MCUBOOT'),
    flag('USE_DT_CODE_PARTITION'),
    flag('BOOTLOADER_MCUBOOT', 'select USE_DT_CODE_PARTITION'),
    flag(`${MODE}_USING_MOVE`),
    flag(`${MODE}_SCRATCH`),
    flag(`${MODE}_USING_OFFSET`, `default y if BOOTLOADER_MCUBOOT && !${MODE}_USING_MOVE && !${MODE}_SCRATCH`),
    'config FLASH_LOAD_OFFSET\n  hex "Offset"\n  default 0\n',
  ];
  return { base: withOptions(base, options.join('')), readsKconfig: true };
}

const options = boardWith('&flash0 { erase-block-size = <0x1000>; };');
const conf = (...names) => `\n--- app/prj.conf\n${names.map((name) => `CONFIG_${name}=y\n`).join('')}`;
const layout = (text, on = options) => expectDiagnostics('partition-layout', text, on);

test('a partition starts and ends between erase blocks', () => {
  layout(`
    &table { logs: partition@30800 { reg = <0x30800 0x800>; }; };
  //                                       ^^^^^^^^^^^^^^^ warning: Let it start at 0x30000 or 0x31000`);
  layout(`
    &storage { reg = <0x38000 0x800>; };
  //                 ^^^^^^^^^^^^^^^ warning: ends at 0x38800, inside a block of flash0, whose erase-block-size is 4 KiB`);
});

test('the sectors of an STM32F4 grow', () => {
  const f4 = boardWith('&{/soc} { compatible = "st,stm32f4-flash-controller"; };');
  layout(
    `
    &slot0_partition { reg = <0x8000 0xc000>; };
  //                         ^^^^^^^^^^^^^^^ warning: inside a sector of flash0 that has 64 KiB`,
    f4,
  );
  expectClean('&slot0_partition { reg = <0x8000 0x4000>; };', f4);
});

test('a flash may list blocks of several sizes', () => {
  const mixed = boardWith('&flash0 { erase-block-size = <0x8000>; erase-blocks = <&flash0 8 0x1000>, <&flash0 7 0x8000>; };');
  expectClean('&boot { reg = <0 0x1000>; }; &table { logs: partition@1000 { reg = <0x1000 0x2000>; }; };', mixed);
  layout(marking('&storage { reg = <0x38000 0x2000>; };', '<0x38000 0x2000>', 'warning: that has 32 KiB'), mixed);
});

test('each way of swapping has its own sizes', () => {
  const larger = '&slot0_partition { reg = <0x8000 0x11000>; };';
  const marked = (words) => marking(larger, '<0x8000 0x11000>', `warning: ${words}`);
  expectClean(larger + conf('BOOTLOADER_MCUBOOT', `${MODE}_USING_MOVE`), options);
  layout(marked('or slot1_partition one sector (4 KiB) more') + conf('BOOTLOADER_MCUBOOT', `${MODE}_USING_OFFSET`));
  layout(marked('They have 68 KiB and 64 KiB. Give them the same size.') + conf('BOOTLOADER_MCUBOOT', `${MODE}_SCRATCH`));
});

test('a swap needs a second slot', () => {
  const deletion = '/delete-node/ &slot1_partition;';
  layout(marking(`&boot { }; ${deletion}`, deletion, 'warning: there is none') + conf('BOOTLOADER_MCUBOOT', `${MODE}_USING_MOVE`));
  expectClean(deletion + conf('BOOTLOADER_MCUBOOT'), options);
});

test('where the mode is only a default, the slots must suit some mode', () => {
  expectClean(`&slot0_partition { reg = <0x8000 0x11000>; };${conf('BOOTLOADER_MCUBOOT')}`, options);
  expectClean('&slot0_partition { reg = <0x8000 0x14000>; };', options);
  layout(marking('&slot0_partition { reg = <0x8000 0x14000>; };', '<0x8000 0x14000>', 'warning: cannot swap') + conf('BOOTLOADER_MCUBOOT'));
});

const choosing = (label) => `/ { chosen { zephyr,code-partition = &${label}; }; };`;
const wrongly = (label, words) => marking(choosing(label), `&${label}`, `warning: ${words}`);

test('a code partition that nothing uses', () => {
  expectFix('code-partition', wrongly('slot1_partition', 'not into slot1_partition at 0x20000'), 'CONFIG_USE_DT_CODE_PARTITION=y', options);
  expectClean(`${choosing('slot1_partition')}\n--- app/prj.conf\nCONFIG_USE_DT_CODE_PARTITION=n`, options);
  expectClean(choosing('boot'), options);
});

test("an application does not belong in MCUboot's partition, nor MCUboot in a slot", () => {
  const asApplication = wrongly('boot_partition', 'The application is linked into boot') + conf('BOOTLOADER_MCUBOOT');
  expectFix('code-partition', asApplication, choosing('slot0_partition'), options);
  expectFix(
    'code-partition',
    `
    /* Empty. */
  //^^^^^^^^^^^^ warning: takes the place of MCUboot's own app.overlay
    --- app/prj.conf
    CONFIG_MCUBOOT=y
    CONFIG_USE_DT_CODE_PARTITION=y`,
    '/* Empty. */\n\n&{/chosen} {\n\tzephyr,code-partition = &boot;\n};',
    options,
  );
});

test('a code partition that is missing', () => {
  expectDiagnostics(
    'code-partition',
    marking('/ { chosen { /delete-property/ zephyr,code-partition; }; };', '/delete-property/ zephyr,code-partition;', 'warning: where MCUboot is') + conf('BOOTLOADER_MCUBOOT'),
    options,
  );
});
