import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { Builds } from '../../server/src/build/builds';
import { printConfig } from '../../server/src/kconfig/dot-config';
import { diagnose } from '../../server/src/rules/diagnose';
import { FileHost } from '../../server/src/text/file-host';
import { expectClean, open } from '../fixtures/editor';
import { at, MemoryDisk, PROJECT_ROOT, splitFiles } from '../fixtures/memory-disk';
import { OLD_WORKSPACE as base } from '../fixtures/old-zephyr';

function choose(board, text = '', options = {}) {
  const files = new FileHost(new MemoryDisk({ ...base, ...(text && splitFiles(text)) }));
  return new Builds(files, {}, `${PROJECT_ROOT}/bindings`).forApplication(at('old/app'), { board, ...options });
}
const filesOf = ({ build: { plan } }) => [...plan.inputs, ...plan.fragments].map(({ file }) => path.basename(file));
const boardOf = (...args: Parameters<typeof choose>) => choose(...args).build.plan.board;
const LOOM = 'old/zephyr/boards/riscv/loom';

test('a board has its default revision, and a shield its files for that board', () => {
  assert.deepEqual(filesOf(choose('kiln90_k9', '', { shields: ['shade'] })), [
    ...['kiln90_k9.dts', 'kiln90_k9_1_0_0.overlay', 'shade.overlay'],
    ...['kiln90_k9_defconfig', 'kiln90_k9_1_0_0.conf', 'prj.conf', 'kiln90_k9.conf'],
  ]);
});

test('a revision means the nearest one below it, unless the board wants an exact one', () => {
  assert.equal(boardOf('kiln90_k9@0.7'), 'kiln90_k9@0.5.0');
  assert.throws(() => choose('kiln90_k9@0.1'), /no revision 0.1. It has 0.5.0 and 1.0.0/);
  const exact = `--- ${LOOM}/revision.cmake\nboard_check_revision(FORMAT LETTER OPTIONAL EXACT VALID_REVISIONS A C)`;
  assert.deepEqual([boardOf('loom', exact), boardOf('loom@C', exact)], ['loom', 'loom@C']);
  assert.throws(() => choose('loom@B', exact), /no revision B/);
});

test("revisions that a board's own code decides are taken as given", () => {
  const own = `--- ${LOOM}/revision.cmake\nif(NOT DEFINED BOARD_REVISION)\nset(BOARD_REVISION "wide")\nendif()
--- ${LOOM}/loom_wide.overlay\n`;
  assert.deepEqual(filesOf(choose('loom', own)).slice(0, 2), ['loom.dts', 'loom_wide.overlay']);
  assert.equal(boardOf('loom@narrow', own), 'loom@narrow');
});

test('a name of the second model is answered with that of the first', () => {
  assert.throws(() => choose('kiln90/k9'), /is called kiln90_k9/);
  assert.throws(() => choose('loom/fast'), /no qualifiers/);
});

test("Kconfig is read for the board's architecture, with SoCs from other roots", () => {
  const { kconfig } = choose('kiln90_k9', '--- old/app/soc/arm/own/Kconfig.soc\nconfig SOC_OWN\n  def_bool y').build;
  kconfig.read();
  assert.deepEqual(printConfig(kconfig.current()).match(/CONFIG_.*/g), [
    'CONFIG_BOARD_KILN=y',
    'CONFIG_ARM_THUMB is not set',
    'CONFIG_SOC_OWN=y',
    'CONFIG_REVISION="1.0.0"',
  ]);
});

test('prj_<board>.conf takes the place of the other fragments, and they are told so', () => {
  const choice = choose('loom', '--- old/app/prj_loom.conf\n--- old/app/boards/loom.conf\nCONFIG_RISCV_PMP=y');
  assert.deepEqual(filesOf(choice), ['loom.dts', 'loom_defconfig', 'prj_loom.conf']);
  assert.match(diagnose(choice, { isShown: () => false })[0].message, /boards\/loom.conf is not applied.*prj_loom/);
});

test('a suffix is a build type, which does not fall back and has no overlay', () => {
  const names = ['prj_fast.conf', 'boards/loom.conf', 'app.overlay', 'app_fast.overlay'];
  const text = names.map((name) => `--- old/app/${name}\n`).join('');
  assert.deepEqual(filesOf(choose('loom', text, { fileSuffix: 'fast' })), [
    'loom.dts',
    'app.overlay',
    'loom_defconfig',
    'prj_fast.conf',
  ]);
  const withBoard = `${text}--- old/app/boards/loom_fast.conf\n`;
  assert.equal(filesOf(choose('loom', withBoard, { fileSuffix: 'fast' })).at(-1), 'loom_fast.conf');
});

for (const [name, board] of [
  ['old/app/boards/loom_ns.overlay', 'loom_ns'],
  ['old/app/boards/kiln90_k9_0_5_0.conf', 'kiln90_k9@0.5.0'],
  ['old/app/prj_loom.conf', 'loom'],
  [`${LOOM}/loom_ns_defconfig`, 'loom_ns'],
  ['old/app/boards/kiln90.overlay', 'kiln90_k9@1.0.0'],
]) {
  test(`${name} is seen on ${board}`, () => {
    const { service, file } = open(`--- ${name}\n`, { base });
    assert.equal(service.buildStatus(file).board, board);
  });
}

test('pinctrl properties need no place in the binding', () => {
  expectClean('--- old/app/boards/kiln90_k9.overlay\n&lamp { pinctrl-0 = <>; pinctrl-names = "default"; };', { base });
});

test("a node does not depend on what its child-binding's children refer to", () => {
  const text = `--- old/app/boards/loom.overlay
/ { pins { compatible = "acme,pins"; port: port { }; group { uses = <&port>; }; }; };
--- old/app/dts/bindings/pins.yaml
description: Pins.
compatible: acme,pins
child-binding: { description: One., properties: { uses: { type: phandle } } }`;
  expectClean(text, { base });
});
