import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { textOf } from '../../server/src/text/source';
import { application, lists } from '../fixtures/application';
import { open } from '../fixtures/editor';
import { MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { WORKSPACE } from '../fixtures/zephyr';

/** The one report's message, and the text of the file after its sure fix. */
function lead(text: string, options = {}) {
  const found = application(text, options).diagnostics();
  assert.equal(found.length, 1, found.map(({ message }) => message).join('\n'));
  const edits = found[0].fixes().find((fix) => fix.isPreferred)?.edits;
  return { message: found[0].message, fixed: edits && applyEdits(edits[0].span.source.text, edits).trim() };
}

const RIGHT = {
  'app.overlay': `#include <zephyr/dt-bindings/pwm.h>
&spi0 { radio@0 { compatible = "acme,radio"; reg = <0>; spi-max-frequency = <1>; band = "high"; irq-gpios = <&gpio0 7 GPIO_PULL_UP>; }; };
&header_i2c { status = "okay"; };
/ { group { #address-cells = <1>; #size-cells = <0>; part@1 { reg = <1>; }; }; };`,
  'prj.conf': 'CONFIG_MAIN_STACK_SIZE=512\nCONFIG_SHELL=y\nCONFIG_SHELL_HISTORY=y\nCONFIG_SHELL_HISTORY_SIZE=4',
};
const SLIPS = {
  'spi-max-frequency': ['spi-max-freq', 'max-frequency', 'spi-maximum-frequency', 'spi max frequency', 'spi/max-frequency'],
  '#address-cells': ['#address_cells', '#addr-cells'],
  'acme,radio': ['acme radio', 'acme.radio', 'acme,rad'],
  '"high"': ['"hi-gh"', '"high "'],
  header_i2c: ['header-i2c', 'head_i2c', 'header_i2c_'],
  '&gpio0': ['&gpio_0', '&gpio-0'],
  GPIO_PULL_UP: ['GPIO-PULL-UP', 'GPIO_PULLUP', 'PULL_UP'],
  'dt-bindings/pwm.h': ['dt_bindings\\pwm.h', 'dt/bindings/pwm.h', 'dt-bind/pwm.h', 'pwm.h'],
  '<zephyr/': ['</zephyr/', '<zephyr.'],
  MAIN_STACK_SIZE: ['MAIN_STACK_SZ', 'MAIN STACK SIZE', 'MAIN-STACK-SIZE'],
  'CONFIG_SHELL=': ['CONFIG-SHELL=', 'CONFIGSHELL='],
  'SHELL_HISTORY=': ['SHELL_HIST='],
};

for (const [right, slips] of Object.entries(SLIPS)) {
  test(`a near miss of ${right} gets one report, and its fix`, () => {
    const [file, text] = Object.entries(RIGHT).find(([, each]) => each.includes(right));
    for (const slip of slips) assert.equal(lead(`--- app/${file}\n${text.replace(right, slip)}`).fixed, text, slip);
  });
}

test('a shortened property is not mended into one that the block has, or that takes another type', () => {
  assert.equal(lead('--- app/app.overlay\n&uart0 { current-speed = <1>; speed = <2>; };').fixed, undefined);
  assert.equal(lead('--- app/app.overlay\n&uart0 { speed = "fast"; };').message, 'acme,uart has no property speed.');
});

test('a misspelt width stops the build only where something needs it', () => {
  const group = (child) => `--- app/app.overlay\n/ { group { #address-cells = <1>; #size_cells = <0>; ${child} }; };`;
  assert.deepEqual(application(group('a@1 { reg = <1>; };')).reports(), ['app/app.overlay:1 error unknown-property']);
  assert.deepEqual(application(group('')).reports(), ['app/app.overlay:1 warning unknown-property']);
});

const notes = (text: string, line = 'CONFIG_CHATTER=y', version = '4.1') =>
  `--- zephyr/doc/releases/migration-guide-${version}.rst\n${text.replace(/§(\w+)/g, ':kconfig:option:`CONFIG_$1`')}\n--- app/prj.conf\n${line}\n`;

test('an option that the release notes call renamed is mended', () => {
  for (const text of [
    '* The §CHATTER option has been\n  renamed to §LOG.',
    '* §CHATTER is now §LOG',
    '* Renamed §WIRES to §I2C, §CHATTER to §LOG',
    '* §WIRES and §CHATTER were renamed to §I2C and §LOG.',
    '* §CHATTER was renamed to §TALK.\n* §TALK is now called §LOG.',
  ]) {
    const { message, fixed } = lead(notes(text));
    assert.match(message, /renamed to CONFIG_LOG: see zephyr\/doc\/releases\/migration-guide-4.1.rst:1\./, text);
    assert.equal(fixed, 'CONFIG_LOG=y');
  }
});

test('a replacement, or a new name with another meaning, is named and not applied', () => {
  for (const text of [
    '* Dropped and removed §CHATTER in favor of §LOG.',
    '* §CHATTER is deprecated. Use §LOG instead.',
    '* §CHATTER was renamed (and inverted) to §LOG.',
    '* Added §LOG. This option replaces §CHATTER.',
    '+---+---+\n| §CHATTER | §LOG |\n+---+---+',
  ]) {
    const { message, fixed } = lead(notes(text));
    assert.match(message, /replaced by CONFIG_LOG:/, text);
    assert.equal(fixed, undefined);
  }
  assert.equal(lead(notes('* §CHATTER is now §LOG', 'CONFIG_CHATTER=3')).fixed, undefined);
  assert.equal(lead(notes('* §CHATTER is now §FPU')).fixed, undefined);
});

test('an option that is only mentioned nearby is no successor', () => {
  for (const text of [
    '* §CHATTER has been removed from the §LOG subsystem.',
    '* §CHATTER was removed.\n* Use §LOG instead of printing.',
    '* §CHATTER was renamed to §TALK.\n* §TALK was renamed to §CHATTER.',
  ])
    assert.match(lead(notes(text)).message, /not defined\. See \S+:1 for what became of it\.$/, text);
  assert.equal(lead(notes('* §CHATTER must be larger than §LOG.')).message, 'CONFIG_CHATTER is not defined.');
});

test('an option that ends in the name is offered, if it takes the value', () => {
  assert.deepEqual(lead('--- app/prj.conf\nCONFIG_STACK_SIZE=512'), {
    message: 'CONFIG_STACK_SIZE is not defined. Did you mean CONFIG_MAIN_STACK_SIZE?',
    fixed: undefined,
  });
  assert.equal(lead('--- app/prj.conf\nCONFIG_STACK_SIZE=y').message, 'CONFIG_STACK_SIZE is not defined.');
});

const horn = (folder: string) => `--- ${folder}/zephyr/module.yml
name: horn
build: { kconfig: Kconfig, settings: { dts_root: . } }
--- ${folder}/Kconfig\nrsource "drivers/*/Kconfig"
--- ${folder}/drivers/horn/Kconfig\nconfig HORN\n  bool "Horn"\nconfig HORN_LOUD\n  bool "Loud"
--- ${folder}/dts/bindings/horn.yaml\ndescription: A horn.\ncompatible: acme,horn\n`;

test('a module that was never added is named once, and the fix adds it', () => {
  for (const uses of ['prj.conf\nCONFIG_HORN=y\nCONFIG_HORN_LOUD=y', 'app.overlay\n/ { horn { compatible = "acme,horn"; }; };']) {
    for (const folder of ['app/extras', 'modules/lib/horn']) {
      const files = `${horn(folder)}--- app/${uses}\n`;
      const { message, fixed } = lead(files + lists(''));
      assert.match(message, /The module horn in (extras|modules\/lib\/horn) has it/);
      assert.deepEqual(application(`${files}--- app/CMakeLists.txt\n${fixed}`).reports(), []);
    }
  }
});

test("no module is added unseen when two would do, and another application's is not named", () => {
  const own = `${lists('')}--- app/prj.conf\nCONFIG_HORN=y\n`;
  assert.equal(lead(horn('app/one') + horn('app/two') + own).fixed, undefined);
  assert.equal(lead(`${horn('other/extras')}--- other/prj.conf\n${own}`).message, 'CONFIG_HORN is not defined.');
});

const selecting = (condition: string) => `--- app/Kconfig
source "Kconfig.zephyr"
config CAN_STREAM\n  bool
config STREAM\n  bool "Stream"\n  depends on CAN_STREAM
config PORT\n  def_bool y\n  select CAN_STREAM if ${condition}
config OTHER_A\n  bool\n  select CAN_STREAM
config OTHER_B\n  bool\n  select CAN_STREAM
--- app/dts/bindings/mover.yaml\ndescription: A mover.\ncompatible: acme,mover
--- app/prj.conf\nCONFIG_STREAM=y\n`;

test('a blocked option is followed through select ... if to the node to enable', () => {
  const overlay = '--- app/app.overlay\n/ { mover: mover { compatible = "acme,mover"; status = "disabled"; }; };';
  const { message, fixed } = lead(selecting('DT_HAS_ACME_MOVER_ENABLED') + overlay);
  assert.match(message, /an enabled "acme,mover" node \(mover is disabled\) \(for CONFIG_CAN_STREAM\)/);
  assert.match(fixed, /status = "okay"/);
  assert.match(lead(selecting('LOG')).fixed, /^CONFIG_LOG=y/);
  assert.match(lead(selecting('$(dt_nodelabel_enabled,gpio1)')).message, /CONFIG_PORT needs an enabled node with the label gpio1/);
});

const CHIPS = `--- zephyr/kernel/Kconfig
${WORKSPACE['zephyr/kernel/Kconfig']}
config BOARD_PLANK\n  def_bool y
config BOARD_PLANK_A1\n  def_bool y
config SOC_SERIES_A\n  bool
config SOC_A1\n  bool\n  select SOC_SERIES_A\n  select CPU_HAS_FPU
config SOC_A1_SMALL\n  bool\n  select SOC_A1
config SOC\n  string\n  default "a1" if SOC_A1
config ARCH\n  string\n  default "arm" if SOC_SERIES_A
--- app/boards/acme/plank/board.yml\nboard: { name: plank, socs: [{ name: a1 }] }
--- app/boards/acme/plank/plank.dts\n/dts-v1/;\n/ { };
--- app/prj.conf\nCONFIG_FPU=y\n`;
const plank = (text: string, file = 'Kconfig.plank') => `${CHIPS}--- app/boards/acme/plank/${file}\n${text}\n`;

test('a board that selects no SoC is told why, and nothing that follows from it', () => {
  const right = 'config BOARD_PLANK\n  select SOC_A1_SMALL';
  const about = (...args: [string, string?]) => lead(plank(...args), { board: 'plank' });
  assert.deepEqual(application(plank(right), { board: 'plank' }).reports(), []);
  assert.equal(about(right.replace('PLANK', 'PLANK_V2')).fixed, right);
  assert.equal(about(right.replace('SMALL', 'SMAL')).fixed, right);
  assert.match(about('config BOARD_PLANK').message, /ARCH not defined.*select SOC_A1_SMALL/);
  assert.match(about(`${right} if BOARD_PLANK_A2`).message, /turns on BOARD_PLANK_A1/);
  assert.match(about(right, 'Kconfig.board').message, /reads Kconfig.plank, and not this file/);
  assert.deepEqual(application(plank('config BOARD_PLANK\n  select SOC_SERIES_A'), { board: 'plank' }).reports(), [
    'app/boards/acme/plank/Kconfig.plank:2 warning invalid-definition',
  ]);
});

test('a board of the old hardware model is told so on its own line', () => {
  const { service, file } = open(`--- app/boards/arm/relic/Kconfig.board\n# Ours.\nconfig BOARD_RELIC\n  bool "Relic"
--- app/boards/arm/relic/relic_defconfig`);
  const [only, ...others] = service.diagnose(file);
  assert.deepEqual([only.code, textOf(only.span), others], ['invalid-project-file', 'config BOARD_RELIC', []]);
  assert.match(only.message, /HWMv1.*board\.yml/);
});

test('dtk check reports an old board as a mistake, and any other unknown board as a usage error', async () => {
  const relic = splitFiles('--- app/boards/arm/relic/Kconfig.board\nconfig BOARD_RELIC\n--- app/boards/arm/relic/relic_defconfig');
  const disk = new MemoryDisk({ ...WORKSPACE, ...relic });
  const { status, stdout } = await runOn(disk, 'check', 'app', '--board', 'relic');
  assert.equal(status, 1);
  assert.match(stdout, /Kconfig.board:1:1: error: .*HWMv1[^]*Nothing else was checked/);
  assert.equal((await runOn(disk, 'check', 'app', '--board', 'fossil')).status, 2);
});

test('dtk check --fix adds a module, and the build then has its options', async () => {
  const disk = new MemoryDisk({ ...WORKSPACE, ...splitFiles(`${horn('app/extras')}${lists('')}--- app/prj.conf\nCONFIG_HORN=y`) });
  assert.equal((await runOn(disk, 'check', 'app', '--board', 'anvil', '--fix')).status, 0);
  assert.match((await runOn(disk, 'config', 'app', '--board', 'anvil')).stdout, /^CONFIG_HORN=y/m);
});
