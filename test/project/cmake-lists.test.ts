import assert from 'node:assert/strict';
import { test } from 'node:test';
import { application, lists } from '../fixtures/application';

const LASER = '--- app/prj.conf\nCONFIG_LASER=y\n';
const BRIM = '--- app/app.overlay\n&brim { };\n';
const ADD_LASER = 'list(APPEND EXTRA_ZEPHYR_MODULES ${CMAKE_CURRENT_SOURCE_DIR}/../laser)';

for (const [what, cmake] of [
  ['a list of modules', ADD_LASER],
  ['a cache entry', 'SET(ZEPHYR_EXTRA_MODULES # ours (one)\n  "$ENV{ZEPHYR_BASE}/../laser" CACHE STRING "Modules")'],
  ['a variable that is unset', 'set(ZEPHYR_EXTRA_MODULES "${NOTHING};../laser")'],
  ['a path command', 'get_filename_component(TOP .. ABSOLUTE)\nlist(PREPEND EXTRA_ZEPHYR_MODULES ${TOP}/laser)'],
  ['a condition on the board', `if(BOARD MATCHES "^anv")\n${ADD_LASER}\nendif()`],
  ['an option', `option(WITH_LASER "" ON)\nif(WITH_LASER)\n${ADD_LASER}\nendif()`],
  ['a function', 'function(use name)\nset(EXTRA_ZEPHYR_MODULES ../${name} PARENT_SCOPE)\nendfunction()\nuse(laser)'],
  ['a glob', 'file(GLOB found ../las*)\nset(EXTRA_ZEPHYR_MODULES ${found})'],
  ['a package that may be absent', `find_package(Git)\nstring(STRIP \${GIT_EXECUTABLE} git)\n${ADD_LASER}`],
  ['a process whose output decides nothing', `execute_process(COMMAND git describe OUTPUT_VARIABLE tag)\n${ADD_LASER}`],
]) {
  test(`follows ${what}`, () => assert.deepEqual(application(LASER + lists(cmake)).reports(), []));
}

test('follows a root for Kconfig, and one for boards', () => {
  const root = '--- laser/Kconfig.root\nrsource "zephyr/Kconfig"\nsource "Kconfig.zephyr"\n';
  assert.deepEqual(application(LASER + root + lists('set(KCONFIG_ROOT ../laser/Kconfig.root)')).reports(), []);
  const board = `--- far/boards/acme/vice/board.yml\nboard: { name: vice, socs: [{ name: v }] }
--- far/boards/acme/vice/vice.dts\n/dts-v1/;\n/ { };\n`;
  assert.equal(application(board + lists('list(APPEND BOARD_ROOT ../far)'), { board: 'vice' }).plan.board, 'vice/v');
});

test('an unknown symbol is an error when no line that runs can define it', () => {
  for (const text of [lists(`# ${ADD_LASER}`), lists(`if(WITH_LASER)\n${ADD_LASER}\nendif()`), lists('', ADD_LASER)])
    assert.deepEqual(application(LASER + text).reports(), ['app/prj.conf:1 error undefined-symbol']);
});

test('-D decides a condition', () => {
  const text = LASER + lists(`if(WITH_LASER)\n${ADD_LASER}\nendif()`);
  assert.deepEqual(application(text, { definitions: { WITH_LASER: 'ON' } }).reports(), []);
});

for (const [cmake, line, why] of [
  ['list(APPEND EXTRA_ZEPHYR_MODULES $ENV{LASER})', 1, /\$ENV\{LASER\}/],
  ['execute_process(COMMAND find-it OUTPUT_VARIABLE it)\nset(SOC_ROOT ${it})', 2, /execute_process/],
  [`if(DEFINED ENV{LASER})\n${ADD_LASER}\nendif()`, 2, /\$ENV\{LASER\}/],
  ['include($ENV{SHARED}/common.cmake)', 1, /\$ENV\{SHARED\}/],
] as const) {
  test(`only warns of an unknown symbol after ${cmake.replaceAll('\n', ' ')}`, () => {
    const { plan, diagnostics } = application(LASER + lists(cmake));
    const [{ severity, message, fixes }, ...others] = diagnostics();
    assert.deepEqual([severity, others], ['warning', []]);
    assert.match(message, new RegExp(`leaves out line ${line} of CMakeLists.txt`));
    assert.match(plan.unread[0].why, why);
    assert.ok(fixes().every(({ isPreferred }) => !isPreferred));
  });
}

test('an unknown spoils only what it can change', () => {
  const text = `${LASER}${BRIM}--- app/a.conf\n${lists('list(APPEND EXTRA_CONF_FILE a.conf $ENV{MORE})')}`;
  const { reports, files } = application(text);
  assert.deepEqual(reports(), ['app/app.overlay:1 error undefined-label', 'app/prj.conf:1 error undefined-symbol']);
  assert.ok(files.includes('app/a.conf'));
  assert.deepEqual(application(LASER + BRIM + lists('set(SHIELD $ENV{HATS})')).reports(), [
    'app/app.overlay:1 warning undefined-label',
    'app/prj.conf:1 error undefined-symbol',
  ]);
});

for (const [cmake, words] of [
  ['set(SHIELD hat', /never closed/],
  ['include(common.cmake)', /includes common.cmake, which does not exist/],
  ['message(FATAL_ERROR "Give -DPRODUCT")', /stops the build with: Give -DPRODUCT/],
  ['set(SHIELD hatt)', /names the shield hatt, which is not there. Did you mean hat\?$/],
  ['set(EXTRA_DTC_OVERLAY_FILE ${BOARD}.overlay)', /names anvil.overlay, which is not there/],
  ['set(EXTRA_ZEPHYR_MODULES ../nowhere)', /adds the module ..\/nowhere, which has no zephyr\/module.yml/],
] as const) {
  test(`one report says what is wrong with ${cmake}, and what it might cure is no error`, () => {
    const { reports, diagnostics } = application(BRIM + lists(cmake));
    const expected = ['app/app.overlay:1 warning undefined-label', 'app/CMakeLists.txt:1 warning invalid-project-file'];
    assert.deepEqual(reports(), expected);
    assert.match(diagnostics()[1].message, words);
  });
}

test('a file that the build makes is left out, and is no mistake', () => {
  const cmake =
    'file(WRITE ${CMAKE_BINARY_DIR}/made.conf "")\nlist(APPEND EXTRA_CONF_FILE ${CMAKE_BINARY_DIR}/made.conf)';
  const { reports, plan } = application(lists(cmake));
  assert.deepEqual(
    [reports(), plan.unread.map(({ why }) => why)],
    [[], ['names made.conf, a file that the build makes']],
  );
});

test('a shield is part of the build, until shields are named', () => {
  assert.deepEqual(application(BRIM + lists('set(SHIELD hat)')).reports(), []);
  assert.deepEqual(application(BRIM + lists('set(SHIELD hat)'), { shields: [] }).plan.shields, []);
});

test('a board that nobody typed is spelt as CMakeLists.txt spells it, and a typed one as typed', () => {
  const shieldsWith = (compared: string, options: object) =>
    application(lists(`if(BOARD STREQUAL "${compared}")\nset(SHIELD hat)\nendif()`), options).plan.shields;
  assert.deepEqual(shieldsWith('anvil', { board: 'anvil/a1' }), ['hat']);
  assert.deepEqual(shieldsWith('anvil/a1', { board: 'anvil/a1' }), ['hat']);
  assert.deepEqual(shieldsWith('bellows/twin/big', { board: 'bellows@1.2.0/twin/big' }), ['hat']);
  assert.deepEqual(shieldsWith('anvil', { board: 'anvil/a1', definitions: { BOARD: 'anvil/a1' } }), []);
});

test('an escaped ${BOARD} is read once the board is known', () => {
  const text = `${lists('set(APPLICATION_CONFIG_DIR "setups/\\${BOARD}")\nset(EXTRA_CONF_FILE "\\${NORMALIZED_BOARD_TARGET}.conf")')}
--- app/setups/anvil/prj.conf\n--- app/setups/anvil/anvil_a1.conf\n--- app/setups/anvil/app.overlay\n`;
  const names = application(text, { board: 'anvil/a1' }).files.map((file) => file.replace('app/setups/anvil/', ''));
  assert.deepEqual(names, ['app.overlay', 'prj.conf', 'anvil_a1.conf']);
});

test('a CONFIG_ entry of the cache comes after every fragment, and a plain variable does not count', () => {
  const conf = '--- app/prj.conf\nCONFIG_MAIN_STACK_SIZE=300\n';
  const sizeWith = (cmake: string, options = {}) =>
    application(conf + lists(cmake), options).valueOf('MAIN_STACK_SIZE');
  assert.equal(sizeWith('set(CONFIG_MAIN_STACK_SIZE 400 CACHE STRING "")'), '400');
  assert.equal(sizeWith('set(CONFIG_MAIN_STACK_SIZE 400)'), '300');
  assert.equal(sizeWith('', { definitions: { CONFIG_MAIN_STACK_SIZE: '500' } }), '500');
});

test('a wrong one is reported on its line of CMake, or else with its -D, and never mended there', () => {
  const inCache = application(lists('# Ours\nset(CONFIG_SHELL_HISTORI y CACHE INTERNAL "")'));
  assert.deepEqual(inCache.reports(), ['app/CMakeLists.txt:2 error undefined-symbol']);
  assert.deepEqual(inCache.diagnostics()[0].fixes(), []);
  const given = application('--- app/prj.conf\n', { definitions: { CONFIG_NONE: 'y', CONFIG_SHELL_HISTORY: 'y' } });
  assert.deepEqual(
    given.diagnostics().map(({ message }) => message.split(/[:.] /).slice(0, 2).join(': ')),
    ['-DCONFIG_NONE=y: CONFIG_NONE is not defined.', '-DCONFIG_SHELL_HISTORY=y: CONFIG_SHELL_HISTORY is ignored'],
  );
});

test('Kconfig sees what CMakeLists.txt exports', () => {
  const kconfig = '--- app/Kconfig\nconfig FLAVOUR\n  def_string "$(FLAVOUR)"\nsource "Kconfig.zephyr"\n';
  assert.equal(application(kconfig + lists('set(ENV{FLAVOUR} mint)')).valueOf('FLAVOUR'), 'mint');
});

test("Zephyr's helper functions are read from its tree, and its old entry point still loads it", () => {
  const text = `--- zephyr/cmake/modules/extensions.cmake\nmacro(wear name)\nset(SHIELD \${name})\nendmacro()
--- app/CMakeLists.txt\nwear(hat)\ninclude($ENV{ZEPHYR_BASE}/cmake/app/boilerplate.cmake NO_POLICY_SCOPE)\nset(SHIELD no)\n`;
  const { plan, reports } = application(text);
  assert.deepEqual([plan.shields, reports()], [['hat'], []]);
});
