import assert from 'node:assert/strict';
import { test } from 'node:test';
import { application } from '../fixtures/application';
import { open } from '../fixtures/editor';
import { WORKSPACE } from '../fixtures/zephyr';

const [BOARD, SOC] = ['zephyr/boards/acme/anvil/anvil.dts', 'zephyr/dts/arm/acme/a1.dtsi'];
const withMore = (name: string, text: string) => `--- ${name}\n${WORKSPACE[name]}\n${text}\n`;
const own = (conf = '', overlay = '') => `--- app/prj.conf\n${conf}\n--- app/app.overlay\n${overlay}\n`;
const WARNING = 'app/app.overlay:1 warning unknown-sdk';
const absent = (...names) => `--- zephyr/west.yml\nmanifest: { projects: [${names.map((name) => `{ name: ${name} }`)}] }\n`;

test("an error in the stock board's tree is one warning, and hides the same on the user's lines", () => {
  const board = withMore(BOARD, '&uart0 { data-bits = <9>; };');
  const { reports, diagnostics } = application(board + own('CONFIG_NONE=y', '&uart1 { status = "okay"; data-bits = <9>; };'));
  assert.deepEqual(reports(), [WARNING]);
  assert.match(diagnostics()[0].message, /anvil\/a1 by itself in Zephyr 4.3.0.*anvil.dts:\d+: data-bits cannot be 9.*dtk doctor/);
});

test('what does not rest on it is still judged', () => {
  const board = withMore(BOARD, '&uart0 { data-bits = <9>; };');
  assert.deepEqual(application(board + own('CONFIG_LOG y', '\n&uart1 { status = "okay"; parity = <1>; };')).reports(), [
    WARNING,
    'app/app.overlay:2 error wrong-type',
    'app/prj.conf:1 error syntax-error',
  ]);
});

test("an error in a vendor's file that the user's lines cause stays an error", () => {
  assert.deepEqual(application(own('', '&uart2 { status = "okay"; };')).reports(), ['app/app.overlay:1 error missing-property']);
  const kconfig = `${withMore('zephyr/kernel/Kconfig', 'config MATHS\n  bool\n  select FPU')}--- app/Kconfig
config MINE\n  def_bool y\n  select MATHS\nsource "Kconfig.zephyr"\n`;
  assert.deepEqual(application(kconfig + own()).reports(), ['app/prj.conf:1 error unmet-dependency']);
});

test("whoever has a vendor's file open sees its errors as they are", () => {
  const { service, file } = open(withMore(BOARD, '&uart0 { data-bits = <9>; };'));
  assert.deepEqual(service.diagnose(file).map(({ code }) => code), ['invalid-value']);
});

test('a target that its board has no files for is not blamed on dtk', () => {
  const text = `${withMore('zephyr/kernel/Kconfig', 'config SOC\n  string')}--- zephyr/boards/common/stub.dts\n/dts-v1/;\n/ { };
--- zephyr/boards/acme/bare/board.yml\nboard: { name: bare, socs: [{ name: a1 }] }\n`;
  const { service, file } = open(`--- app/boards/bare.conf\n${text}`);
  service.openFiles.choiceFor(file).build.kconfig.read();
  assert.match(service.diagnose(file)[0].message, /^The board has no .dts for bare\/a1/);
});

for (const [what, text, words] of [
  ['a select that fails', withMore('zephyr/boards/acme/anvil/Kconfig.anvil', '  select FPU'), /selects CONFIG_FPU/],
  ['no SoC', withMore('zephyr/kernel/Kconfig', 'config SOC\n  string'), /selects no SoC for anvil\/a1/],
  ['a file that the build would make', withMore('zephyr/kernel/Kconfig', 'source "$(KCONFIG_BINARY_DIR)/new"'), /no file/],
] as const) {
  test(`stock Kconfig with ${what} is one warning, and no option is judged`, () => {
    const { reports, diagnostics } = application(text + own('CONFIG_NONE=y\nCONFIG_SHELL_HISTORY=y', '\n&nowhere { };'));
    assert.deepEqual(reports(), [WARNING, 'app/app.overlay:2 error undefined-label']);
    assert.match(diagnostics()[0].message, words);
  });
}

for (const [what, text] of [
  ['function', withMore('zephyr/kernel/Kconfig', 'config NEW\n  def_bool $(dt_next_year,a)\nconfig NEWER\n  bool "N"\n  depends on NEW')],
  [
    'variable',
    `${withMore('zephyr/kernel/Kconfig', 'config NEWER\n  bool "N"\n  depends on "$(HAS_NEW)" = "y"')}--- zephyr/cmake/modules/kconfig.cmake
set(has_new y)\nset(COMMON_KCONFIG_ENV_SETTINGS\n  HAS_NEW=\${has_new}\n)\n`,
  ],
]) {
  test(`a ${what} of a later release spoils only the options that rest on it`, () => {
    const { reports } = application(text + own('CONFIG_NEWER=y\nCONFIG_NONE=y'));
    assert.deepEqual(reports(), [WARNING, 'app/prj.conf:2 error undefined-symbol']);
  });
}

test('a module that is missing is named, with the west update that brings it', () => {
  const soc = `--- ${SOC}\n#include <pins/a1.h>\n${WORKSPACE[SOC]}`;
  const { reports, diagnostics } = application(soc + absent('hal_other', 'hal_acme') + own('CONFIG_ACME_HAL=y'));
  assert.deepEqual(reports(), ['app/app.overlay:1 error include-not-found']);
  assert.match(diagnostics()[0].message, /^anvil\/a1 needs the module hal_acme, .*: run west update hal_acme\./);
  assert.deepEqual(application(soc + absent('hal_other') + own()).reports(), [WARNING]);
});

test("so is one that a vendor's Kconfig reads", () => {
  const kconfig = withMore('zephyr/kernel/Kconfig', 'source "$(ZEPHYR_OPTICS_MODULE_DIR)/Kconfig.lens"');
  assert.match(application(kconfig + absent('optics') + own()).diagnostics()[0].message, /run west update optics\./);
});
