import assert from 'node:assert/strict';
import { test } from 'node:test';
import { optionsFor } from '../../server/src/features/build-status';
import { open, relative } from '../fixtures/editor';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import {
  below,
  EARLY_PICKING,
  KEYMAP,
  REPOSITORY,
  ZEPHYR,
  ZMK_CHECKOUT,
  ZMK_WORKSPACE,
} from '../fixtures/zmk-workspace';

const [LEFT, RIGHT] = ['anvil (shield duo_left)', 'anvil (shield duo_right)'];
const MISSPELT = KEYMAP.replace('KEY_B', 'KEY_BB');

const diskOf = (text, base = ZMK_WORKSPACE) => new MemoryDisk({ ...base, ...(text ? splitFiles(text) : {}) });

async function check(text, line = '.', base = ZMK_WORKSPACE) {
  const { stdout, stderr, status } = await runOn(diskOf(text, base), 'check', ...line.split(' '), '--format', 'json');
  assert.notEqual(stdout, '', stderr);
  const { diagnostics, targets = [] } = JSON.parse(stdout);
  const found = diagnostics.map(
    ({ file, line, severity, code }) => `${relative(at(file))}:${line} ${severity} ${code}`,
  );
  return { status, diagnostics, found, targets: targets.map(({ name }) => name) };
}

const planOf = (text, base = ZMK_WORKSPACE) => open(text, { base }).snapshot().plan;
const roles = (inputs) => inputs.map(({ file, role }) => `${role} ${relative(file)}`);

test('the repository and its config folder are checked on every target, and a finding comes once', async () => {
  for (const folder of ['.', 'config']) {
    const { status, found, diagnostics, targets } = await check(`--- config/duo.keymap\n${MISSPELT}`, folder);
    assert.deepEqual([status, found, targets], [1, ['config/duo.keymap:2 error undefined-macro'], [LEFT, RIGHT]]);
    assert.deepEqual(diagnostics[0].boards, [LEFT, RIGHT]);
  }
  assert.equal((await runOn(diskOf(''), 'check', '.')).stdout, 'No problems found on 2 targets.\n');
  assert.match(
    (await runOn(diskOf('--- config/dou.conf\n'), 'check', '.')).stdout,
    /No target reads config.dou\.conf\./,
  );
});

test("ZMK's CMake picks the files, after the shields or from its module, and only the user's are the application's", () => {
  const late = planOf('--- config/duo.conf\n');
  assert.deepEqual(roles(late.fragments).slice(1), [
    'vendor zmk/app/prj.conf',
    'shield zmk/app/boards/shields/duo/duo_left.conf',
    'application config/duo.conf',
  ]);
  assert.equal(roles(late.inputs).at(-1), 'extra config/duo.keymap');
  const early = planOf('--- config/duo.conf\n', { ...ZMK_WORKSPACE, ...EARLY_PICKING });
  assert.equal(roles(early.fragments)[2], 'application config/duo.conf');
  assert.equal(roles(early.inputs).at(-1), 'application config/duo.keymap');
  assert.deepEqual([late.unread, early.unread], [[], []]);
});

test('a matrix gives its combinations, without those excluded and with what is included', async () => {
  const { targets } = await check(`--- build.yaml
board: [anvil, block]
shield: [duo_left, duo_right]
exclude: [{ board: block, shield: duo_right }]
include:
  - { shield: duo_left, snippet: chatty }
  - { board: block, shield: duo_right, cmake-args: -DCONFIG_ZMK_GLOW=y }`);
  assert.deepEqual(targets, [
    'anvil (shield duo_left, snippet chatty)',
    RIGHT,
    'block (shield duo_left, snippet chatty)',
    'block (shield duo_right, CONFIG_ZMK_GLOW=y)',
  ]);
});

test("cmake-args and snippets count, with paths as the workflow's runner has them", async () => {
  const disk = diskOf(`--- build.yaml
include:
  - board: anvil
    shield: duo_left
    snippet: chatty
    cmake-args: -DCONFIG_ZMK_GLOW=y -DEXTRA_CONF_FILE="\${GITHUB_WORKSPACE}/config/a.conf;../../config/b.conf"
--- config/a.conf
CONFIG_FPU=n
CONFIG_SHELL=y
--- config/b.conf
CONFIG_SPI=y`);
  const { stdout } = await runOn(disk, 'config', '.');
  for (const name of ['LOG', 'ZMK_GLOW', 'SHELL', 'SPI']) assert.match(stdout, new RegExp(`^CONFIG_${name}=y`, 'm'));
});

test('--board and --shield keep the targets that have them, or else name a build of their own', async () => {
  const list = '--- build.yaml\ninclude: [{ board: anvil, shield: duo_left, snippet: chatty }]';
  assert.deepEqual((await check('', '. --shield duo_right')).targets, [RIGHT]);
  assert.deepEqual((await check('', '. --board anvil/a1')).targets, [LEFT, RIGHT]);
  assert.deepEqual((await check(list, '. --shield duo_left')).targets, ['anvil (shield duo_left, snippet chatty)']);
  assert.deepEqual((await check(list, '. --shield duo_right')).targets, [RIGHT]);
  assert.doesNotMatch((await runOn(diskOf(''), 'tree', '.')).stdout, /knob/);
  for (const target of ['.', 'config/duo.keymap'])
    assert.match((await runOn(diskOf(''), 'tree', target, '--shield', 'duo_right')).stdout, /knob/);
  const { status, stderr } = await runOn(diskOf(''), 'check', '.', '--shield', 'duo_rigt');
  assert.equal(status, 2);
  assert.match(stderr, /no shield named duo_rigt\. Did you mean duo_right/);
});

test('what an entry names wrongly is reported on its line, and the other targets are checked', async () => {
  const { status, found, diagnostics, targets } = await check(`--- build.yaml
include:
  - board: anvl
    shield: duo_left
  - board: anvil
    shield: duo_rigt
  - board: anvil
    shield: duo_right
  - board: anvil
    snippet: chaty`);
  assert.deepEqual(
    found,
    [2, 5, 9].map((line) => `build.yaml:${line} error invalid-project-file`),
  );
  assert.match(diagnostics[0].message, /no board named anvl\. Did you mean anvil/);
  assert.deepEqual([status, targets], [1, [RIGHT]]);
  assert.deepEqual((await check('--- build.yaml\ninclude: [{ board: anvl }]')).found, [found[0].replace(':2', ':1')]);
  assert.match(
    (await check('--- build.yaml\ninclude: [{ board: anvil')).found.join(),
    /^build.yaml:\d error invalid-p/,
  );
});

test('a file is seen in the first target that reads it, and the picker offers the targets', () => {
  assert.deepEqual(planOf('--- config/duo_right.conf\n').shields, ['duo_right']);
  const part = `--- config/parts/combos.dtsi\n/ { };\n--- config/duo.keymap\n${KEYMAP}\n#include "parts/combos.dtsi"`;
  assert.deepEqual(planOf(part).shields, ['duo_left']);
  const { service, file } = open('--- config/duo.conf\n', { base: ZMK_WORKSPACE });
  const { suggestedBuilds } = optionsFor(service.openFiles.scopeOf(file));
  const { name, ...right } = suggestedBuilds[1];
  assert.deepEqual([suggestedBuilds.length, name], [2, RIGHT]);
  service.openFiles.configure({ selections: { [service.openFiles.scopeOf(file).folder]: right } });
  assert.deepEqual(service.openFiles.choiceFor(file).build.plan.shields, ['duo_right']);
});

test('a repository that is a module brings its shields, even with Zephyr in its zephyr folder', async () => {
  const own = `--- boards/shields/solo/solo.overlay
&nowhere { };
--- boards/shields/solo/Kconfig.shield
--- zephyr/module.yml
build: { settings: { board_root: . } }
--- config/solo.keymap
${KEYMAP}
--- build.yaml
include: [{ board: anvil, shield: duo_left }, { board: anvil, shield: solo }]`;
  for (const target of ['.', 'boards/shields/solo/solo.overlay'])
    assert.deepEqual((await check(own, target)).found, ['boards/shields/solo/solo.overlay:1 error undefined-label']);
});

test('the repository may lie beside a checkout of ZMK or inside it, with its modules nearby', async () => {
  const files = { ...REPOSITORY, 'config/duo.keymap': `#include <tricks.h>\n${MISSPELT}` };
  files['config/west.yml'] = 'manifest: { projects: [{ name: zmk, url: none }, { name: tricks, url: none }] }';
  const module = { 'zephyr/module.yml': 'build: { settings: { dts_root: . } }', 'include/tricks.h': '' };
  for (const parent of ['', 'zmk/']) {
    const base = { ...ZMK_CHECKOUT, ...below(`${parent}mine`, files) };
    const { found } = await check('', `${parent}mine`, { ...base, ...below(`${parent}tricks`, module) });
    assert.deepEqual(found, [`${parent}mine/config/duo.keymap:3 error undefined-macro`]);
    const without = await check('', `${parent}mine`, base);
    assert.deepEqual(without.found, [`${parent}mine/config/duo.keymap:1 warning include-not-found`]);
    assert.match(without.diagnostics[0].message, /leaves out the module tricks/);
  }
});

test("ZMK's own keymaps, and those that no list names, get the shield of their name on a board that fits", async () => {
  const plan = planOf(`--- zmk/app/boards/shields/duo/duo.keymap\n${KEYMAP}`, ZMK_CHECKOUT);
  assert.deepEqual([plan.board, plan.shields, plan.unread], ['anvil/a1', ['duo_left'], []]);
  const { found } = await check('--- build.yaml\n# Nothing yet.\n--- config/duo.conf\nCONFIG_ZMK_GLO=y');
  assert.deepEqual(found, ['config/duo.conf:1 error undefined-symbol']);
  const unlisted = await check(`--- build.yaml\n# Nothing yet.\n--- config/duo.keymap\n${MISSPELT}`);
  assert.deepEqual(unlisted.found, ['config/duo.keymap:2 error undefined-macro']);
  const spare = planOf(`--- zmk/app/boards/shields/duo/spare.keymap\n${KEYMAP}`, ZMK_CHECKOUT);
  assert.equal(roles(spare.inputs).at(-1), 'extra zmk/app/boards/shields/duo/spare.keymap');
});

test('a shared line that only one half takes is no mistake, and one that neither takes is', async () => {
  const shared = '--- config/duo.conf\nCONFIG_ZMK_HOST_LINK=y\nCONFIG_ZMK_KNOB=y\nCONFIG_ZMK_GLOW_AT_START=y';
  const neither = 'config/duo.conf:3 warning unmet-dependency';
  assert.deepEqual((await check(shared)).found, [neither]);
  assert.deepEqual((await check(shared, 'config/duo.conf --shield duo_right')).found, [neither]);
  assert.deepEqual((await check(shared, 'config/duo.conf')).found, [
    'config/duo.conf:2 info unmet-dependency',
    neither,
  ]);
  assert.deepEqual((await check('--- config/duo_right.conf\nCONFIG_ZMK_HOST_LINK=y')).found, [
    'config/duo_right.conf:1 warning unmet-dependency',
  ]);
});

test("optional parts need no driver, and the fix for a device that the user adds goes to the user's fragment", async () => {
  const device = '&i2c0 { thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; }; };';
  const base = { ...ZMK_WORKSPACE, 'zephyr/boards/acme/anvil/anvil_defconfig': '' };
  const optional = `--- config/boards/shields/solo/solo.overlay
${device}
--- config/boards/shields/solo/Kconfig.shield
--- config/solo.keymap
${KEYMAP}
/ { knob { compatible = "zmk,knob"; twin = <&uart1>; }; };
--- build.yaml
include: [{ board: anvil, shield: solo }]`;
  assert.deepEqual((await check(optional, '.', base)).found, []);
  const disk = diskOf(`--- config/duo.keymap\n${KEYMAP}\n${device}`, base);
  await runOn(disk, 'check', '.', '--fix');
  assert.match(disk.text('config/duo.conf'), /CONFIG_SENSOR=y/);
});

test('with no ZMK on disk there is syntax and one note, whatever Zephyr there is', async () => {
  const own = `--- mine/config/duo.conf
CONFIG_ZMK_GLOW=y
--- mine/config/duo.keymap
${KEYMAP}
#define COMBO(name) name { };
/ { combos {
#include "combos.dtsi"
}; };
--- mine/config/combos.dtsi
COMBO(both)
--- mine/config/boards/shields/solo/Kconfig.shield
--- mine/config/boards/shields/solo/solo.overlay
#include <dt-bindings/zmk/matrix_transform.h>
/ { knob { compatible = "zmk,knob"; a-gpios = <&header 1 GPIO_ACTIVE_HIGH>; }; };`;
  // A Zephyr above the repository is found just as that of ZEPHYR_BASE is.
  for (const base of [below('mine', REPOSITORY), { ...below('mine', REPOSITORY), ...ZEPHYR }]) {
    for (const target of ['mine', 'mine/config/duo.keymap', 'mine/config/duo.conf', 'mine/config/combos.dtsi']) {
      const { stdout, stderr, status } = await runOn(diskOf(own, base), 'check', target);
      assert.equal((stdout + stderr).match(/"west init -l config" and "west update"/g).length, 1, target);
      assert.doesNotMatch(stdout + stderr, /error:|warning:|--board|ZEPHYR_BASE/);
      assert.equal(status, 0);
    }
    assert.match((await runOn(diskOf(own, base), 'tree', 'mine')).stderr, /needs a board\. ZMK is not on disk/);
    const { found } = await check(`${own}\n--- mine/config/pad.keymap\n/ { a { b = <1> }; };`, 'mine', base);
    assert.deepEqual(found.slice(1), ['mine/config/pad.keymap:1 error syntax-error']);
  }
});

test("a pin of the board's peripheral is free to take until a device uses that peripheral", async () => {
  const board = 'zephyr/boards/acme/anvil/anvil.dts';
  const base = { ...ZMK_WORKSPACE, [board]: `${ZMK_WORKSPACE[board]}\n&spi0 { cs-gpios = <&gpio0 7 0>; };` };
  const keymap = `--- config/duo.keymap\n${KEYMAP}\n/ { dial { compatible = "zmk,knob"; a-gpios = <&gpio0 7 0>; }; };`;
  const device = '&spi0 { thermometer@0 { compatible = "acme,thermometer"; reg = <0>; spi-max-frequency = <1>; }; };';
  const severities = async (text) =>
    (await check(text, '.', base)).diagnostics.flatMap(({ code, severity }) =>
      code === 'pin-conflict' ? severity : [],
    );
  assert.ok(!(await severities(keymap)).includes('warning'));
  assert.deepEqual(await severities(`${keymap}\n${device}`), ['warning']);
});

test('an application of its own in the repository stays one', () => {
  const plan = planOf('--- dongle/prj.conf\n');
  assert.deepEqual([relative(plan.application), plan.firmware], ['dongle', undefined]);
});
