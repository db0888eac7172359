import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Builds } from '../../server/src/build/builds';
import { diagnose } from '../../server/src/rules/diagnose';
import { FileHost } from '../../server/src/text/file-host';
import { expectClean, expectDiagnostics, open, relative } from '../fixtures/editor';
import { at, MemoryDisk, PROJECT_ROOT } from '../fixtures/memory-disk';
import { WITH_MORE_BOARDS as base } from '../fixtures/more-boards';

/** Each report as "severity file > new name", with a ? where --fix would leave it alone. */
function reports(board, names: string[], texts = {}, options = {}) {
  const own = [
    ...names.map((name) => [name, /conf|cfg/.test(name) ? 'CONFIG_A=y\n' : '/ { };\n']),
    ...Object.entries(texts),
  ];
  const disk = new MemoryDisk({ ...base, ...Object.fromEntries(own.map(([name, text]) => [`app/${name}`, text])) });
  const builds = new Builds(new FileHost(disk), {}, `${PROJECT_ROOT}/bindings`);
  const short = (file) => relative(file).replace('app/', '');
  return diagnose(builds.forApplication(at('app'), { board, ...options }), { isShown: () => false }).map(
    ({ severity, span, fixes }) =>
      [
        `${severity} ${short(span.source.path)}`,
        ...fixes().map(({ rename, isPreferred }) => short(rename.to) + (isPreferred ? '' : '?')),
      ].join(' > '),
  );
}

const FORGE = 'forge2000dk/f2000';
const BIG = 'bellows/twin/big';

for (const [what, board, name, rightName] of [
  ['an old spelling', FORGE, 'boards/forge2000_dk.overlay', 'boards/forge2000dk_f2000.overlay'],
  ['a name that Zephyr lists as former', 'anvil', 'boards/smithy.conf', 'boards/anvil_a1.conf'],
  ['a misspelling', FORGE, 'boards/froge2000dk_f2000.overlay', 'boards/forge2000dk_f2000.overlay'],
  ['other digits', FORGE, 'boards/forge2001dk_f2000.overlay', 'boards/forge2000dk_f2000.overlay?'],
  ['another suffix of the part', FORGE, 'boards/forge2000dx_f2000.overlay', 'boards/forge2000dk_f2000.overlay?'],
  ['a missing core', BIG, 'boards/bellows_twin.overlay', 'boards/bellows_twin_big.overlay'],
  ['a wrong middle', BIG, 'boards/bellows_deluxe_big.conf', 'boards/bellows_twin_big.conf?'],
  ['the wrong case', 'anvil', 'boards/Anvil.overlay', 'boards/anvil_a1.overlay'],
  ['dots in a revision', BIG, 'boards/bellows_twin_big_1.2.0.conf', 'boards/bellows_twin_big_1_2_0.conf'],
  ['a revision after an @', BIG, 'boards/bellows@1.2.0_twin_big.conf', 'boards/bellows_twin_big_1_2_0.conf'],
  ['slashes as folders', BIG, 'boards/bellows/twin/big.overlay', 'boards/bellows_twin_big.overlay'],
  ['a wrong extension', 'anvil', 'boards/anvil_a1.dts', 'boards/anvil_a1.overlay'],
  ['a misspelt extension', 'anvil', 'boards/anvil_a1.overaly', 'boards/anvil_a1.overlay'],
  ['.config', 'anvil', 'boards/anvil_a1.config', 'boards/anvil_a1.conf'],
  ['a wrong folder', 'anvil', 'board/anvil_a1.overlay', 'boards/anvil_a1.overlay'],
  ["a board's fragment at the top", 'anvil', 'anvil_a1.conf', 'boards/anvil_a1.conf'],
  ['a board in socs/', 'anvil', 'socs/anvil_a1.overlay', 'boards/anvil_a1.overlay'],
  ['a SoC in boards/', BIG, 'boards/twin_big.overlay', 'socs/twin_big.overlay'],
  ['a SoC without its core', BIG, 'socs/twin.conf', 'socs/twin_big.conf'],
  ['app.overlay in src/', 'anvil', 'src/app.overlay', 'app.overlay'],
  ['prj.overlay', 'anvil', 'prj.overlay', 'app.overlay?'],
]) {
  test(`warns of ${what}`, () => assert.deepEqual(reports(board, [name]), [`warning ${name} > ${rightName}`]));
}

for (const [what, board, names, texts, options] of [
  ["other boards' files, right or wrong", 'anvil', ['boards/forge2000dk_f1000.conf', 'boards/forge2000_dk.overlay']],
  ["the other SoC's file", FORGE, ['boards/forge2000dk_f1000.overlay']],
  ['a file suffix', 'anvil', ['boards/anvil_fast.overlay', 'prj_fast.conf', 'app_fast.overlay']],
  ['a name of its own', 'anvil', ['boards/common.overlay', 'debug.conf']],
  ['a near name beside the right one', 'anvil', ['boards/anvil.overlay', 'boards/anvel.overlay']],
  ['a file that CMake names', 'anvil', ['anvil.conf'], { 'CMakeLists.txt': 'if(A)\nf(${BOARD}.conf)\nendif()' }],
  ['a file that a test names', 'anvil', ['anvil.conf'], { 'sample.yaml': 'a: EXTRA_CONF_FILE="anvil.conf"' }],
  ['a file that is included', 'anvil', ['boards/anvil.dtsi'], { 'other.overlay': '#include "boards/anvil.dtsi"' }],
  ['an extra file', 'anvil', ['anvil.conf'], {}, { extraConf: [at('app/anvil.conf')] }],
  ['a shadowed file that is included', 'anvil', ['app.overlay'], { 'anvil.overlay': '#include "app.overlay"' }],
  ['a shadowed file with nothing in it', 'anvil', ['anvil.overlay'], { 'app.overlay': '/* Empty. */\n' }],
]) {
  test(`is quiet about ${what}`, () => assert.deepEqual(reports(board, names, texts, options), []));
}

test('a comment is no mention', () => {
  assert.equal(reports('anvil', ['anvil.conf'], { 'CMakeLists.txt': '# See anvil.conf\n' }).length, 1);
});

test('notes an overlay that another takes the place of', () => {
  assert.deepEqual(reports('anvil', ['socs/a1.overlay', 'anvil.overlay', 'app.overlay']), [
    'info anvil.overlay',
    'info app.overlay',
  ]);
});

test('a short name stops the build beside the full one, and for a board with several SoCs', () => {
  assert.deepEqual(reports('anvil', ['boards/anvil.conf', 'boards/anvil_a1.conf']), ['error boards/anvil.conf']);
  assert.deepEqual(reports(FORGE, ['forge2000dk.overlay']), ['error forge2000dk.overlay > forge2000dk_f2000.overlay']);
});

test('a short name is no error where Zephyr does not look', () => {
  const listed = { overlays: [at('app/boards/forge2000dk.overlay')] };
  assert.deepEqual(reports(FORGE, ['boards/forge2000dk.overlay'], {}, listed), []);
  assert.deepEqual(reports(FORGE, ['forge2000dk.overlay', 'socs/f2000.overlay']), [
    'warning forge2000dk.overlay > forge2000dk_f2000.overlay',
  ]);
});

test('no fix takes a name that is in use, and none is sure if it would push out app.overlay', () => {
  assert.deepEqual(reports('anvil', ['boards/anvil.overlay', 'boards/Anvil.overlay']), [
    'warning boards/Anvil.overlay',
  ]);
  assert.deepEqual(reports('anvil', ['app.overlay', 'boards/Anvil.overlay']), [
    'warning boards/Anvil.overlay > boards/anvil_a1.overlay?',
  ]);
});

test('an open file is judged for any board, and is checked on the one that it was meant for', () => {
  const { service, file } = expectDiagnostics(
    'file-not-applied',
    `
      --- app/boards/forge2000_dk.overlay
      /* The grip. */
      &grip { };
    //^^^^^^^^^^ warning: boards/forge2000dk_f2000.overlay`,
    { base },
  );
  const { board, isAssumed } = service.buildStatus(file);
  assert.deepEqual([board, isAssumed], [FORGE, true]);
});

test('an open app.overlay says that the picked board does not get it', () => {
  const { service, file } = open('--- app/app.overlay\n/ { };\n--- app/boards/anvil.overlay\n');
  service.configure({ selections: { [at('app')]: { board: 'anvil' } } });
  assert.match(service.diagnose(file)[0].message, /not applied for anvil\/a1: Zephyr takes boards\/anvil.overlay/);
});

test('a comment silences it', () => {
  expectClean('--- app/boards/Anvil.overlay\n// dtk-ignore file-not-applied\n/ { };\n');
});

test("notes the board's files that DTC_OVERLAY_FILE or CONF_FILE leaves out", () => {
  const names = ['boards/anvil.overlay', 'boards/anvil.conf', 'boards/forge2000dk_f2000.overlay', 'mine.overlay'];
  const given = (definitions, texts = {}) => reports('anvil', [...names, 'mine.conf'], texts, { definitions });
  assert.deepEqual(given({ DTC_OVERLAY_FILE: 'mine.overlay' }), ['info boards/anvil.overlay']);
  assert.deepEqual(given({ CONF_FILE: 'mine.conf' }), ['info boards/anvil.conf']);
  assert.deepEqual(given({ EXTRA_DTC_OVERLAY_FILE: 'mine.overlay' }), []);
  assert.deepEqual(given({ DTC_OVERLAY_FILE: 'boards/anvil.overlay;mine.overlay' }), []);
  const including = { 'mine.overlay': '#include "boards/anvil.overlay"\n' };
  assert.deepEqual(given({ DTC_OVERLAY_FILE: 'mine.overlay' }, including), []);
});

test('app.overlay is what DTC_OVERLAY_FILE is there to replace', () => {
  const definitions = { DTC_OVERLAY_FILE: 'mine.overlay' };
  assert.deepEqual(reports('anvil', ['app.overlay', 'mine.overlay'], {}, { definitions }), []);
});
