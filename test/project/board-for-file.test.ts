import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lists } from '../fixtures/application';
import { open } from '../fixtures/editor';
import { at, splitFiles } from '../fixtures/memory-disk';
import { WORKSPACE } from '../fixtures/zephyr';

const base = {
  ...WORKSPACE,
  ...splitFiles(`
    --- zephyr/boards/acme/tongs/board.yml
    board: { name: tongs, socs: [{ name: t1 }] }
    --- zephyr/boards/acme/tongs/tongs.dts
    /dts-v1/;
    / { grip: grip { }; };
    --- zephyr/boards/shields/hat/shield.yml
    shield: { name: hat }
    --- zephyr/boards/shields/hat/hat.overlay
    &grip { brim: brim { }; };`),
};
const WEST_DEFAULT = '--- .west/config\n[manifest]\npath = zephyr\n[build]\nboard = tongs\n';

function boardFor(text, selections = {}) {
  const { service, file } = open(text, { base });
  service.configure({ selections });
  const { board, boardOrigin, isAssumed, shields, files } = service.buildStatus(file);
  assert.ok(
    files.some(({ path }) => path === file),
    'the build must read the file',
  );
  return [board ?? 'none', ...shields, boardOrigin, isAssumed && 'assumed'].filter(Boolean).join(' ');
}
const picked = (board) => ({ [at('app')]: { board } });

const CASES = [
  ['its name', '--- app/boards/anvil_a1.overlay\n', 'anvil/a1 file-name'],
  ['its name, before the default board', `--- app/boards/anvil.overlay\n${WEST_DEFAULT}`, 'anvil/a1 file-name'],
  ['its name, though a label is misspelt', '--- app/boards/anvil.overlay\n&nowhere { };', 'anvil/a1 file-name'],
  ['its name with a suffix', '--- app/boards/anvil_fast.overlay\n', 'anvil/a1 file-name'],
  ['its SoC', '--- app/socs/t1.overlay\n', 'tongs/t1 file-name'],
  ['.west/config', `--- app/app.overlay\n${WEST_DEFAULT}`, 'tongs/t1 west-config'],
  [
    'the fragment whose board has its labels',
    '--- app/app.overlay\n&grip { };\n--- app/boards/anvil.conf\n--- app/boards/tongs.conf',
    'tongs/t1 application',
  ],
  [
    'a test that lists it',
    '--- app/x.overlay\n--- app/sample.yaml\ntests: { t: { platform_allow: tongs, extra_args: EXTRA_DTC_OVERLAY_FILE=x.overlay } }',
    'tongs/t1 application',
  ],
  [
    'a test that adds the shield it needs',
    '--- app/boards/tongs.overlay\n&brim { };\n--- app/sample.yaml\ntests: { t: { platform_allow: [tongs], extra_args: [SHIELD=hat] } }',
    'tongs/t1 hat application',
  ],
  [
    "the application's only board, as a guess",
    '--- app/x.overlay\n--- app/boards/tongs.conf',
    'tongs/t1 application assumed',
  ],
  ['nothing, when a guess does not fit', '--- app/x.overlay\n&uart0 { };\n--- app/boards/tongs.conf', 'none'],
  ['nothing at all', '--- app/app.overlay\n', 'none'],
  [
    'the overlay that includes it',
    '--- app/common.dtsi\n--- app/boards/tongs.overlay\n#include "../common.dtsi"',
    'tongs/t1 includer',
  ],
  [
    "a board's own file",
    `--- zephyr/boards/acme/tongs/tongs.dts\n${base['zephyr/boards/acme/tongs/tongs.dts']}`,
    'tongs/t1 file-name',
  ],
  ["a SoC's file", `--- zephyr/dts/arm/acme/a1.dtsi\n${base['zephyr/dts/arm/acme/a1.dtsi']}`, 'anvil/a1 includer'],
  [
    'the labels that a shield needs',
    '--- zephyr/boards/shields/hat/hat.overlay\n&grip { };',
    'tongs/t1 hat labels assumed',
  ],
  [
    'a board in no module',
    '--- mine/boards/x/vice/vice.dts\n/dts-v1/; / { };\n--- mine/boards/x/vice/board.yml\nboard: { name: vice, socs: [{ name: v }] }',
    'vice/v file-name',
  ],
];
for (const [name, text, expected] of CASES) {
  test(`a file's board comes from ${name}`, () => assert.equal(boardFor(text), expected));
}

test("the user's pick wins over the default board, but not over a file's name", () => {
  assert.equal(boardFor(`--- app/app.overlay\n${WEST_DEFAULT}`, picked('anvil')), 'anvil/a1 picked');
  assert.equal(boardFor('--- app/usb.overlay\n', picked('anvil')), 'anvil/a1 picked');
  assert.equal(boardFor('--- app/boards/tongs.overlay\n', picked('anvil')), 'tongs/t1 file-name');
});

test('a pick that no longer exists is explained', () => {
  const { service, file } = open('--- app/app.overlay\n', { base });
  service.configure({ selections: picked('gone') });
  assert.match(service.buildStatus(file).problem, /no board named gone/);
});

test("a vendor's file is seen in the build of the overlay that is open", () => {
  const { service, files } = open('&uart1 { status = "okay"; };');
  const soc = at('zephyr/dts/arm/acme/a1.dtsi');
  service.diagnose(at('app/boards/anvil.overlay'));
  service.setText(soc, files.read(soc).text);
  assert.ok(service.buildStatus(soc).files.some(({ role }) => role === 'application'));
});

const BOTH = '--- app/boards/anvil.conf\n--- app/boards/tongs.conf\n';
const twister = (scenario) => `--- app/sample.yaml\ntests: { t: ${scenario} }\n`;
const A1 = 'zephyr/dts/arm/acme/a1.dtsi';

for (const [what, text, expected] of [
  ['the first that it has files for', BOTH, 'anvil/a1'],
  ['an integration platform', BOTH + twister('{ integration_platforms: [tongs] }'), 'tongs/t1'],
  ['its files before its other platforms', BOTH + twister('{ platform_allow: [tongs] }'), 'anvil/a1'],
  ['one that has the labels of app.overlay', `${BOTH}--- app/app.overlay\n&grip { };`, 'tongs/t1'],
  ['none whose header is absent', `${BOTH}--- ${A1}\n#include <hal/pins.h>\n${base[A1]}`, 'tongs/t1'],
  ['none whose HAL is absent', `${BOTH}--- zephyr/west.yml\nmanifest: { projects: [{ name: hal_acme }] }`, 'tongs/t1'],
  ['none that CMake refuses', BOTH + lists('if(BOARD MATCHES anvil)\nmessage(FATAL_ERROR "No")\nendif()'), 'tongs/t1'],
  [
    'that of an overlay which only a command line applies',
    '--- app/anvil-lab.overlay\n--- app/tongs_lab_v2.overlay\n',
    'tongs/t1',
  ],
]) {
  test(`an application's folder, prj.conf and Kconfig get the same guess: ${what}`, () => {
    const { service, file } = open(`--- app/prj.conf\n--- app/Kconfig\nsource "Kconfig.zephyr"\n${text}`, { base });
    const { builds } = service.openFiles;
    const { board, isGuess } = service.buildStatus(file);
    const others = [builds.forApplication(at('app'), {}), builds.forFile(at('app/Kconfig'), {})];
    assert.deepEqual(
      [board, ...others.map(({ build }) => build.plan.board), isGuess],
      [expected, expected, expected, true],
    );
  });
}

test('a guess gives way to the board of an overlay that is opened later', () => {
  const { service, file } = open(`--- app/prj.conf\n${BOTH}--- app/boards/tongs.overlay\n`, { base });
  assert.equal(service.buildStatus(file).board, 'anvil/a1');
  service.setText(at('app/boards/tongs.overlay'), '');
  assert.match(
    JSON.stringify(service.buildStatus(file)),
    /"board":"tongs\/t1".*a guess, from the overlay that you have open/,
  );
});

test('an overlay that only a command line applies is checked on a board of the application that suits it', () => {
  assert.equal(boardFor(`--- app/lab.overlay\n&grip { };\n${BOTH}`), 'tongs/t1 application assumed');
});

test('the picked variables reach CMake, and picks that were stored without any still open', () => {
  const text = `--- app/app.overlay\n${lists('if(HAT)\nset(SHIELD hat)\nendif()')}`;
  assert.equal(boardFor(text, { [at('app')]: { board: 'tongs', definitions: ['HAT=ON'] } }), 'tongs/t1 hat picked');
  assert.equal(boardFor(text, { [at('app')]: { definitions: ['BOARD=tongs', 'half typed'] } }), 'tongs/t1 picked');
  assert.equal(boardFor(text, { [at('app')]: { board: 'tongs', shields: [], snippets: [] } }), 'tongs/t1 picked');
});

test("a file in a board's own folder of configuration has that board, and the application around it", () => {
  const text = `${lists('set(APPLICATION_CONFIG_DIR setups/\\${BOARD})')}--- app/setups/anvil/prj.conf\n`;
  assert.equal(boardFor(`--- app/setups/tongs/prj.conf\n${text}`), 'tongs/t1 file-name');
  assert.equal(boardFor(`--- app/setups/tongs/app.overlay\n${text}`), 'tongs/t1 file-name');
  const { service } = open(`--- app/setups/tongs/app.overlay\n${text}`, { base });
  assert.equal(service.openFiles.builds.forApplication(at('app'), {}).build.plan.board, 'anvil/a1');
});

test('an overlay that CMake adds for one board has that board', () => {
  const cmake = lists('if(BOARD STREQUAL tongs)\nlist(APPEND EXTRA_DTC_OVERLAY_FILE wiring/t.overlay)\nendif()');
  assert.equal(boardFor(`--- app/wiring/t.overlay\n${BOTH}${cmake}`), 'tongs/t1 application');
});

test('an application with no files for any board takes one of the module that it lies in', () => {
  const module = `--- kit/zephyr/module.yml\nbuild: { settings: { board_root: . } }
--- kit/boards/x/vice/vice.dts\n/dts-v1/; / { };\n--- kit/boards/x/vice/board.yml\nboard: { name: vice, socs: [{ name: v }] }`;
  assert.equal(boardFor(`--- kit/app/prj.conf\n${module}`), 'vice/v application');
});
