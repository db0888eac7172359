import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printConfig } from '../../server/src/kconfig/dot-config';
import { open, relative } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';
import { MCUBOOT, WITH_SYSBUILD as base } from '../fixtures/sysbuild';

function see(text: string, selection = {}) {
  const { service, file } = open(text, { base });
  service.configure({ selections: { [at('app')]: selection } });
  assert.ok(service.openFiles.builds.projects.claims(file));
  const { plan, kconfig } = service.openFiles.choiceFor(file).build;
  kconfig.read();
  const found = service.diagnose(file);
  return {
    service,
    plan,
    found,
    reports: found.map(({ severity, code }) => `${severity} ${code}`),
    files: [...plan.inputs, ...plan.fragments].flatMap(({ file, role }) => (role === 'board' ? [] : relative(file))),
    config: () => printConfig(kconfig.current()).match(/\w*CONFIG_.*/g),
  };
}

test("sysbuild.conf sets the symbols of sysbuild, its board, its modules and the application's Kconfig.sysbuild", () => {
  const { reports, config } = see(`--- app/sysbuild.conf
SB_CONFIG_BOOTLOADER_MCUBOOT=y
# SB_CONFIG_OWN is not set
--- app/Kconfig.sysbuild
source "share/sysbuild/Kconfig"
config OWN
  bool "Own"
  default y
${MCUBOOT}`);
  assert.deepEqual(reports, []);
  assert.deepEqual(config(), [
    'SB_CONFIG_ANVIL_SLOTS=2',
    'SB_CONFIG_FROM_MODULE is not set',
    'SB_CONFIG_ZEPHYR_MCUBOOT_MODULE=y',
    'SB_CONFIG_BOOTLOADER_MCUBOOT=y',
    'SB_CONFIG_SIGNED is not set',
    'SB_CONFIG_OWN is not set',
  ]);
});

test('its checks and fixes speak of SB_CONFIG_', () => {
  const { found, reports } = see('--- app/sysbuild.conf\nSB_CONFIG_SIGNED=y\nSB_CONFIG_ANVIL_SLOTS=many\n');
  assert.deepEqual(reports, ['warning unmet-dependency', 'error invalid-value']);
  assert.match(found[0].message, /^SB_CONFIG_SIGNED .*needs SB_CONFIG_BOOTLOADER_MCUBOOT=y/);
  assert.equal(found[0].fixes()[0].edits[0].text, 'SB_CONFIG_BOOTLOADER_MCUBOOT=y\n');
});

test("a line for another board's second core is only an info", () => {
  const { reports } = see(
    `--- app/sysbuild.conf\nSB_CONFIG_RADIO=y
--- app/Kconfig.sysbuild
source "share/sysbuild/Kconfig"
config HAS_RADIO_CORE\n  bool
config RADIO\n  bool "Radio"\n  depends on HAS_RADIO_CORE
--- app/boards/bellows_twin_big.conf\n`,
    { board: 'anvil' },
  );
  assert.deepEqual(reports, ['info unmet-dependency']);
});

test('a suffixed fragment replaces sysbuild.conf, and another is added to it', () => {
  const line = 'SB_CONFIG_BOOTLOADER_MCUBOOT=y\n--- app/sysbuild.conf\n';
  assert.deepEqual(see(`--- app/sysbuild_ram.conf\n${line}`).files, ['app/sysbuild_ram.conf']);
  assert.deepEqual(see(`--- app/sysbuild/x.conf\n${line}`).files, ['app/sysbuild.conf', 'app/sysbuild/x.conf']);
});

test('Kconfig.sysbuild is read by sysbuild, even while the plain build is open', () => {
  const { service } = see('--- app/prj.conf\n');
  const file = at('app/Kconfig.sysbuild');
  service.setText(file, 'source "share/sysbuild/Kconfig"\n');
  const { kconfig } = service.openFiles.choiceFor(file).build;
  kconfig.read();
  assert.ok(kconfig.hasRead(file));
  assert.deepEqual(service.diagnose(file), []);
});

test("an image's fragment is added to the image's own, and checked against its Kconfig", () => {
  const { plan, files, reports } = see(
    `--- app/sysbuild/mcuboot.conf\nCONFIG_BOOT_SERIAL=y\nCONFIG_NONE=y\n${MCUBOOT}`,
  );
  assert.deepEqual([plan.image, plan.board, reports], ['mcuboot', 'anvil/a1', ['error undefined-symbol']]);
  assert.deepEqual(files, [
    'mcuboot/boot/zephyr/app.overlay',
    'mcuboot/boot/zephyr/prj.conf',
    'app/sysbuild/mcuboot.conf',
  ]);
});

test("an image's overlay takes the place of its own, and the application's has no part in it", () => {
  const { files, reports } = see(
    `--- app/sysbuild/mcuboot_x.overlay\n&mine { };
--- app/sysbuild/mcuboot.overlay\n--- app/app.overlay\n/ { mine: mine { }; };\n${MCUBOOT}`,
    { board: 'anvil' },
  );
  assert.deepEqual(files, ['app/sysbuild/mcuboot_x.overlay', 'mcuboot/boot/zephyr/prj.conf']);
  assert.deepEqual(reports, ['error undefined-label']);
});

test("an image's folder takes the place of all its files", () => {
  const [own, main] = ['app/sysbuild/mcuboot/boards/forge2000dk_f1000.conf', 'app/sysbuild/mcuboot/prj.conf'];
  const { plan, files, reports } = see(`--- ${own}\nCONFIG_BOOT_SERIAL=y\n--- ${main}\n${MCUBOOT}`);
  assert.deepEqual([plan.application, plan.board, files, reports], [at('app'), 'forge2000dk/f1000', [main, own], []]);
});

test("without the image's source, no symbol is said to be undefined, and lines are still checked", () => {
  const text = 'CONFIG_BOOT_SERIAL=y\nCONFIG_LOGS=y\nCONFIG_SHELL_HISTORY=y\nCONFIG_LOG y\n';
  for (const name of ['mcuboot.conf', 'mcuboot/prj.conf', 'unheard_of.conf'])
    assert.deepEqual(see(`--- app/sysbuild/${name}\n${text}`).reports, ['error syntax-error']);
});

test('sysbuild.cmake gives an image its source and its board, whatever was picked for the application', () => {
  const withBoard = (board) =>
    see(
      `--- app/sysbuild/radio.conf\nCONFIG_RADIO_OWN=y
--- app/sysbuild.cmake
set(NAME radio)
ExternalZephyrProject_Add(APPLICATION \${NAME} SOURCE_DIR \${APP_DIR}/remote ${board})
--- app/remote/Kconfig\nconfig RADIO_OWN\n  bool "Own"\nsource "Kconfig.zephyr"`,
      { board: 'forge2000dk/f1000' },
    );
  const boards = ['', 'BOARD bellows/twin/little', 'BOARD ${SB_CONFIG_REMOTE}'].map(withBoard);
  assert.deepEqual(
    boards.map(({ plan }) => plan.board),
    ['forge2000dk/f1000', 'bellows@1.2.0/twin/little', undefined],
  );
  assert.deepEqual(
    boards.flatMap(({ reports }) => reports),
    [],
  );
  assert.ok(boards[1].config().includes('CONFIG_RADIO_OWN=y'));
});

test('with a bootloader, what sysbuild may set for the application is not fixed unseen', () => {
  const { found } = see(
    '--- app/prj.conf\nCONFIG_SHELL_HISTORY=y\n--- app/sysbuild.conf\nSB_CONFIG_BOOTLOADER_MCUBOOT=y',
  );
  assert.match(found[0].message, /leaves out the options that sysbuild sets/);
});
