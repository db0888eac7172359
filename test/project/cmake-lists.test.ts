import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildOf } from '../fixtures/kconfig';

const LASER = `--- laser/zephyr/module.yml
name: laser
--- laser/zephyr/Kconfig
config LASER
  bool "Laser"
--- laser/Kconfig.root
rsource "zephyr/Kconfig"
source "Kconfig.zephyr"
--- laser/boards/acme/anvil2/board.yml
board: { name: anvil2, socs: [{ name: a1 }] }
--- laser/boards/acme/anvil2/anvil2.dts
/dts-v1/;
/ { };
--- laser/boards/acme/anvil2/Kconfig.anvil2
rsource "../../../zephyr/Kconfig"`;

function reports(cmake: string, settings = 'CONFIG_LASER=y', options = {}) {
  const text = `${settings}\n--- app/CMakeLists.txt\n${cmake}\nfind_package(Zephyr REQUIRED)\n${LASER}`;
  return buildOf(text, options).diagnose();
}
const severities = (...args: Parameters<typeof reports>) => reports(...args).map(({ severity }) => severity);

for (const cmake of [
  'list(APPEND EXTRA_ZEPHYR_MODULES ${CMAKE_CURRENT_SOURCE_DIR}/../laser)',
  'SET(ZEPHYR_EXTRA_MODULES # ours (both)\n  "$ENV{ZEPHYR_BASE}/../laser;/absent" CACHE STRING "Modules")',
  'set(TOP ${CMAKE_CURRENT_LIST_DIR}/..)\nif(A)\nendif()\nlist(PREPEND EXTRA_ZEPHYR_MODULES ${TOP}/laser)',
  'set(KCONFIG_ROOT ${CMAKE_SOURCE_DIR}/../laser/Kconfig.root)',
]) {
  test(`follows ${cmake.split('\n').at(-1).trim()}`, () => assert.deepEqual(severities(cmake), []));
}

test('finds a board in a root that it names', () => {
  const cmake = 'list(APPEND BOARD_ROOT ${CMAKE_CURRENT_SOURCE_DIR}/../laser)';
  assert.deepEqual(severities(cmake, 'CONFIG_LASER=y', { board: 'anvil2' }), []);
});

for (const cmake of [
  'list(APPEND EXTRA_ZEPHYR_MODULES $ENV{LASER})',
  'if(WITH_LASER) set(EXTRA_ZEPHYR_MODULES ../laser) endif()',
  'get_filename_component(SOC_ROOT ../laser ABSOLUTE)',
  'include(../common.cmake)',
]) {
  test(`only warns of an unknown symbol after ${cmake}`, () => {
    const [{ severity, message }, ...others] = reports(cmake);
    assert.deepEqual([severity, others], ['warning', []]);
    assert.match(message, /line 1 of CMakeLists.txt/);
  });
}

test('an unknown symbol stays an error after lines that cannot define it', () => {
  for (const cmake of ['# set(KCONFIG_ROOT x)', 'set(SHIELD hat)', 'find_package(Zephyr)\ninclude(more.cmake)'])
    assert.deepEqual(severities(cmake), ['error']);
});

test('a fragment that it adds may change values, so no fix is sure', () => {
  const [{ message, fixes }] = reports('set(EXTRA_CONF_FILE shell.conf)', 'CONFIG_SHELL_HISTORY=y');
  assert.match(message, /needs CONFIG_SHELL=y.*line 1 of CMakeLists.txt/);
  assert.deepEqual(
    fixes().map(({ isPreferred }) => isPreferred),
    [false],
  );
});

test('a literal shield is part of the build, until shields are named', () => {
  const app = (cmake) => `\n--- app/prj.conf\n--- app/CMakeLists.txt\n${cmake}\nfind_package(Zephyr)
--- app/app.overlay\n&brim { };
--- app/boards/shields/hat/Kconfig.shield\n# hat
--- app/boards/shields/hat/hat.overlay\n/ { brim: brim { }; };`;
  const codes = (cmake, options?) =>
    buildOf(app(cmake), options)
      .diagnose()
      .map(({ code }) => code);
  assert.deepEqual(codes('set(SHIELD hat)'), []);
  assert.deepEqual(codes('list(APPEND SHIELD hat)'), []);
  assert.deepEqual(codes('set(SHIELD hat)', { shields: [] }), ['undefined-label']);
});
