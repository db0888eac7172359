import assert from 'node:assert/strict';
import { test } from 'node:test';
import { optionValuesOf } from '../../server/src/build/option-values';
import { nordic } from '../../server/src/project/sdks/nordic/nordic';
import { applyEdits } from '../../server/src/text/edit';
import { open, relative } from '../fixtures/editor';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { APP_CORE, NORDIC, NORDIC_2_8, NORDIC_3 } from '../fixtures/nordic';
import { runOn } from '../fixtures/shell';

function see(text: string, board: string | null = APP_CORE, base = NORDIC) {
  const { service, file } = open(text, { base });
  service.configure({ selections: { [at('app')]: { board: board ?? undefined } } });
  assert.ok(service.openFiles.builds.projects.claims(file));
  const { build } = service.openFiles.choiceFor(file);
  const { plan, kconfig } = build;
  kconfig.read();
  const found = service.diagnose(file);
  return {
    build,
    plan,
    found,
    reports: found.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
    files: [...plan.inputs, ...plan.fragments].flatMap(({ file, role }) => (role === 'board' ? [] : relative(file))),
  };
}

test("a child image's fragment is checked against that image's Kconfig, on the network core's board", () => {
  const { plan, files, reports } = see(
    '--- app/child_image/hci_rpmsg.conf\nCONFIG_HCI_QUEUE=4\nCONFIG_BOOT_SERIAL=y\n',
  );
  assert.deepEqual([plan.image, plan.board], ['hci_rpmsg', 'duo/d2/cpunet']);
  assert.deepEqual(files, ['zephyr/samples/hci/prj.conf', 'nrf/every_child.conf', 'app/child_image/hci_rpmsg.conf']);
  assert.deepEqual(reports, ['error undefined-symbol: CONFIG_BOOT_SERIAL is not defined.']);
});

test("its overlay sees the network core's nodes", () => {
  assert.deepEqual(see('--- app/child_image/hci_rpmsg.overlay\n&antenna { };\n').reports, []);
  assert.match(see('--- app/child_image/hci_rpmsg.overlay\n&chip { };\n').reports[0], /^error undefined-label/);
});

test("the bootloader has the secure board, and its folder's prj.conf makes no application", () => {
  const { plan, files, reports } = see(
    '--- app/child_image/mcuboot/prj.conf\nCONFIG_BOOT_SERIAL=y\n',
    `${APP_CORE}/ns`,
  );
  assert.deepEqual([relative(plan.application), plan.board, plan.unread], ['app', APP_CORE, []]);
  assert.deepEqual(files, ['app/child_image/mcuboot/prj.conf', 'nrf/every_child.conf']);
  assert.deepEqual(reports, []);
});

test('a fragment for a build type takes the place of the plain one', () => {
  const { plan, files } = see('--- app/child_image/mcuboot_release.conf\n--- app/child_image/mcuboot.conf\n');
  assert.equal(plan.guest, undefined);
  assert.deepEqual(files.slice(1), ['nrf/every_child.conf', 'app/child_image/mcuboot_release.conf']);
});

test('a configuration folder that is named for a board gives the board', () => {
  const { plan } = see('--- app/configuration/duo_d2_cpuapp/child_image/hci_rpmsg/prj.conf\n', null);
  assert.deepEqual([relative(plan.application), plan.board], ['app', 'duo/d2/cpunet']);
});

test("the image gets the application's variables for it, and what the SDK adds for options that are spelt out", () => {
  const own = '--- app/child_image/hci_rpmsg.conf\n';
  const lists = `--- app/more.conf\n--- app/CMakeLists.txt
set(hci_rpmsg_EXTRA_CONF_FILE \${CMAKE_CURRENT_LIST_DIR}/more.conf)
find_package(Zephyr)\n`;
  assert.deepEqual(see(`${own}${lists}--- app/prj.conf\nCONFIG_MESH=y\n`).files.slice(1), [
    'app/more.conf',
    'nrf/mesh.conf',
    'nrf/every_child.conf',
    'app/child_image/hci_rpmsg.conf',
  ]);
  assert.equal(see(`${own}--- app/prj.conf\nCONFIG_MESH=y\n`).plan.definitions.CONFIG_HCI_QUEUE, '9');
  assert.match(see(own).plan.unread[0].what, /^what the SDK adds to hci_rpmsg/);
});

test('the files that are listed for a build are those of the images that it has', () => {
  const listed = (options: string, board = APP_CORE) => {
    const others =
      '--- app/child_image/mcuboot.conf\n--- app/child_image/mcuboot_release.conf\n--- app/child_image/hci_rpmsg.conf\n';
    const { build, plan } = see(`--- app/prj.conf\n${options}${others}`, board);
    return nordic.imageFiles(build.project, plan, optionValuesOf(build.kconfig.current())).map(relative);
  };
  assert.deepEqual(listed('CONFIG_BOOTLOADER_MCUBOOT=y\n'), ['app/child_image/mcuboot.conf']);
  assert.deepEqual(listed('CONFIG_WANTS_HCI=y\n'), ['app/child_image/hci_rpmsg.conf']);
  assert.deepEqual(listed('CONFIG_WANTS_HCI=y\n', 'anvil'), []);
});

test('a file for an image that the SDK does not have is never applied, and gets no other report', () => {
  assert.deepEqual(see('--- app/child_image/hci_ipc.conf\nCONFIG_HCI_QUEUE=4\n').reports, [
    'warning file-not-applied: child_image/hci_ipc.conf is never applied: this SDK has no child image named hci_ipc. Did you mean hci_rpmsg?',
  ]);
  const file = '--- app/child_image/mcuboot.conf\nCONFIG_BOOT_SERIAL=y\n';
  for (const text of [file, `--- app/prj.conf\n${file}`])
    assert.deepEqual(see(text, APP_CORE, NORDIC_3).reports, [
      'warning file-not-applied: child_image/mcuboot.conf is never applied: this SDK has no child images. Sysbuild looks for sysbuild/mcuboot.conf.',
    ]);
});

test("so is a bootloader's file that is named for the non-secure board", () => {
  const [report] = see('--- app/prj.conf\n--- app/child_image/mcuboot/boards/duo_d2_cpuapp_ns.conf\n').reports;
  assert.match(report, /^warning file-not-applied: .* secure board.* Name it duo_d2_cpuapp\.conf\.$/);
});

test('under sysbuild they are never applied either, which is said unless the application has files for both', () => {
  const text = '--- app/prj.conf\n--- app/child_image/mcuboot.conf\nCONFIG_BOOT_SERIAL=y\n';
  assert.match(see(text, APP_CORE, NORDIC_2_8).reports[0], /uses sysbuild, .* looks for sysbuild\/mcuboot\.conf\.$/);
  assert.deepEqual(see(`${text}--- app/sysbuild/mcuboot.conf\n`, APP_CORE, NORDIC_2_8).reports, []);
});

test('the network core does not take the static file that sysbuild names for the application', () => {
  const { build, plan } = see('--- app/child_image/hci_rpmsg.conf\n--- app/pm_mine.yml\n');
  const named = { ...plan, definitions: { ...plan.definitions, PM_STATIC_YML_FILE: at('app/pm_mine.yml') } };
  assert.equal(nordic.layoutTool.fileOf(build.project, named), at('app/pm_mine.yml'));
  const underSysbuild = {
    ...named,
    definitions: { ...named.definitions, SYSBUILD: 'True' },
    sysbuild: { image: 'hci_rpmsg', options: {} },
  };
  assert.equal(nordic.layoutTool.fileOf(build.project, underSysbuild), undefined);
});

test('dtk check on the application covers its child images', async () => {
  const files = '--- app/prj.conf\nCONFIG_WANTS_HCI=y\n--- app/child_image/hci_rpmsg.conf\nCONFIG_BOOT_SERIAL=y\n';
  const { stdout } = await runOn(new MemoryDisk({ ...NORDIC, ...splitFiles(files) }), 'check', 'app', '-b', APP_CORE);
  assert.match(stdout, /hci_rpmsg\.conf:1:1: error: CONFIG_BOOT_SERIAL is not defined/);
});

const LONG_RANGE = '--- app/prj.conf\nCONFIG_BT_CTLR_LONG_RANGE=y\n';
const IGNORED =
  'unmet-dependency: CONFIG_BT_CTLR_LONG_RANGE is ignored here: the Bluetooth controller runs on the network core.';

test("a controller's option on the application core is moved to the network core's file, and turns no controller on", () => {
  const { reports, found } = see(LONG_RANGE);
  assert.deepEqual(reports, [`warning ${IGNORED} Set it in child_image/hci_rpmsg.conf.`]);
  const [fix, ...others] = found[0].fixes();
  assert.deepEqual([fix.isPreferred, others], [false, []]);
  assert.deepEqual(
    fix.edits.map((edit) => [relative(edit.span.source.path), applyEdits(edit.span.source.text, [edit])]),
    [
      ['app/child_image/hci_rpmsg.conf', 'CONFIG_BT_CTLR_LONG_RANGE=y\n'],
      ['app/prj.conf', ''],
    ],
  );
  assert.deepEqual(see(LONG_RANGE, 'duo/d2/cpunet').reports, []);
});

test('that file is the one which the build reads', () => {
  const cure = (files: string, base = NORDIC) => see(LONG_RANGE + files, APP_CORE, base).reports[0].split('core. ')[1];
  assert.equal(cure('--- app/child_image/hci_rpmsg/prj.conf\n'), 'Set it in child_image/hci_rpmsg/prj.conf.');
  assert.equal(cure('', NORDIC_3), 'Set it in sysbuild/hci_ipc.conf.');
  assert.equal(cure('--- app/sysbuild/ipc_radio/prj.conf\n', NORDIC_3), 'Set it in sysbuild/ipc_radio/prj.conf.');
});

test('it is only an info when that file has it too, and other boards need the line', () => {
  const others = '--- app/child_image/hci_rpmsg.conf\nCONFIG_BT_CTLR_LONG_RANGE=y\n--- app/boards/anvil.conf\n';
  assert.deepEqual(see(LONG_RANGE + others).reports, [
    `info ${IGNORED} child_image/hci_rpmsg.conf sets it for that core.`,
  ]);
});
