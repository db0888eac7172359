import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { Builds } from '../../server/src/build/builds';
import { checkAllBoards } from '../../server/src/features/all-boards/check';
import { realDisk } from '../../server/src/text/disk';
import { FileHost } from '../../server/src/text/file-host';
import { dtk } from '../fixtures/command-line';
import { PROJECT_ROOT } from '../fixtures/memory-disk';
import { realWorkspace } from '../fixtures/real-folder';

const board = (name, soc, yaml = '', dts = '') => `
--- zephyr/boards/acme/${name}/board.yml
board: { name: ${name}, socs: [{ name: ${soc} }]${yaml} }
--- zephyr/boards/acme/${name}/${name}.dts
#include "../anvil/anvil.dts"
${dts}`;

const REVISIONS = ', revision: { format: letter, default: A, revisions: [{ name: A }, { name: B }] }';
const SHARED = '#include "../shared.dtsi"';

/** Both boards include `shared`. Only tongs has the label `uatr0`. */
const twoBoards = (t, shared, more = '') =>
  realWorkspace(
    t,
    `${SHARED}\n--- app/boards/tongs.overlay\n${SHARED}\n--- app/shared.dtsi\n${shared}` +
      `${board('tongs', 'a1', REVISIONS, 'uatr0: &uart0 { };')}${more}`,
  );

const json = (top, line) => JSON.parse(dtk(top, `${line} --all-boards --format json`).stdout);
const namesOf = ({ targets }) => targets.map(({ name }) => name);

test('a finding is reported once, with the boards that it holds for', (t) => {
  const { top } = twoBoards(t, '&uart0 { data-bits = <9>; };\n&uatr0 { };');
  assert.deepEqual(
    json(top, 'check app').diagnostics.map(({ code, boards }) => [code, boards]),
    [
      ['invalid-value', ['anvil/a1', 'tongs@A/a1']],
      ['undefined-label', ['anvil/a1']],
    ],
  );
  const { status, stdout, stderr } = dtk(top, 'check app --all-boards');
  assert.deepEqual([status, stderr], [1, '[1/2] anvil/a1\n[2/2] tongs@A/a1\n']);
  assert.match(stdout, /\n {4}On anvil\/a1 and tongs@A\/a1\.\n[^]*\n2 errors, 0 warnings on 2 targets\.\n$/);
});

test('names imply revisions, suffixes and a board for an SoC, and Twister tells of files given by name', (t) => {
  const { top } = twoBoards(
    t,
    '',
    `${board('vice', 'v2')}
--- app/boards/tongs_B.conf
--- app/boards/anvil_quiet.conf
--- app/boards/anvil_quiet.overlay
--- app/boards/anvil_probe.overlay
--- app/socs/a1.conf
--- app/socs/v2.overlay
--- app/sample.yaml
tests: { probe: { platform_allow: anvil, extra_args: EXTRA_DTC_OVERLAY_FILE=boards/anvil_probe.overlay } }`,
  );
  assert.deepEqual(namesOf(json(top, 'check app')), [
    'anvil/a1',
    'anvil/a1 (anvil_probe.overlay)',
    'anvil/a1 (suffix quiet)',
    'tongs@A/a1',
    'tongs@B/a1',
    'vice/v2',
  ]);
});

test('one file is checked on the targets that read it, and an extra overlay on all', (t) => {
  const { top } = twoBoards(t, '', '\n--- app/boards/anvil.overlay\n\n--- app/probe.overlay\n&uatr0 { };');
  assert.deepEqual(namesOf(json(top, 'check app/shared.dtsi')), ['tongs@A/a1']);
  assert.deepEqual(namesOf(json(top, 'check app/prj.conf')), ['anvil/a1', 'tongs@A/a1']);
  const { targets, diagnostics } = json(top, 'check app/probe.overlay');
  assert.deepEqual([targets.length, diagnostics.map(({ boards }) => boards)], [2, [['anvil/a1 (probe.overlay)']]]);
});

test('a target that cannot be worked out does not end the run', (t) => {
  const { top } = twoBoards(
    t,
    '&uart0 { data-bits = <9>; };',
    '\n--- zephyr/boards/acme/awl/board.yml\nboard: { name: awl, socs: [{ name: a1 }] }\n--- app/boards/awl.conf\n',
  );
  const { status, stdout, stderr } = dtk(top, 'check app --all-boards');
  assert.equal(status, 2);
  assert.match(stderr, /dtk: awl\/a1 could not be checked: awl\/a1 has no devicetree/);
  assert.match(stdout, /1 error, 0 warnings on 2 targets\. 1 could not be checked\./);
});

test('--fix changes a shared file only in ways that every board asks for', (t) => {
  const { top, read } = twoBoards(t, '&uart0 { current-speed = "300"; };\n&uatr0 { };');
  assert.equal(dtk(top, 'check app --all-boards --fix').status, 1);
  assert.equal(read('app/shared.dtsi'), '&uart0 { current-speed = <300>; };\n&uatr0 { };\n');
  dtk(top, 'check app --board anvil --fix');
  assert.doesNotMatch(read('app/shared.dtsi'), /uatr0/);
});

test('it says when there is nothing to check', (t) => {
  const { top } = realWorkspace(t, '--- app/app.overlay\n');
  for (const [line, words] of [
    ['check app --all-boards', /named for a board/],
    ['check app --all-boards --board anvil', /not both/],
    ['check zephyr/boards/acme/anvil/anvil.dts --all-boards', /in no application/],
  ]) {
    const { status, stderr } = dtk(top, line);
    assert.deepEqual([status, words.test(stderr)], [2, true], stderr);
  }
});

test('the check can pause within the reading of Kconfig', (t) => {
  const { top } = twoBoards(t, '', '\n--- app/prj.conf\nCONFIG_NO_SUCH_THING=y\n');
  let reads = 0;
  const readUtf8 = (file) => ((reads += Number(path.basename(file).startsWith('Kconfig'))), realDisk.readUtf8(file));
  const builds = new Builds(new FileHost({ ...realDisk, readUtf8 }), {}, path.join(PROJECT_ROOT, 'bindings'));
  const steps = checkAllBoards(builds, { application: path.join(top, 'app'), isShown: () => false });
  const readsAtPauses = new Set();
  let step;
  while (!(step = steps.next()).done) readsAtPauses.add(reads);
  // Pauses between the two boards alone would give three counts.
  assert.ok(readsAtPauses.size > 3);
  const [{ code, boards }] = step.value.diagnostics;
  assert.deepEqual([code, boards], ['undefined-symbol', ['anvil/a1', 'tongs@A/a1']]);
});
