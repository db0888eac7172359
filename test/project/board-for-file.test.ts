import assert from 'node:assert/strict';
import { test } from 'node:test';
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
