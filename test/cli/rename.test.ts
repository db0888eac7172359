import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { CLEAN_ENVIRONMENT, DTK, realWorkspace } from '../fixtures/real-folder';

const dtk = (cwd, line) =>
  spawnSync(process.execPath, [DTK, ...line.split(' ')], { cwd, env: CLEAN_ENVIRONMENT, encoding: 'utf8' });
const namesIn = (top) => fs.readdirSync(path.join(top, 'app/boards')).sort();

for (const given of ['app --board anvil', 'app', 'app/board/anvil.overlay']) {
  test(`check ${given} --fix renames a file, and then mends what is in it`, (t) => {
    const { top, read } = realWorkspace(t, '--- app/board/anvil.overlay\n&uatr0 { };\n');
    const { status, stdout, stderr } = dtk(top, `check ${given} --fix`);
    assert.deepEqual([status, stdout], [0, 'No problems found.\n']);
    assert.match(stderr, /Rename to boards\/anvil_a1.overlay/);
    assert.equal(read('app/boards/anvil_a1.overlay'), '&uart0 { };\n');
    assert.deepEqual(fs.readdirSync(path.join(top, 'app/board')), []);
  });
}

test('--fix does not choose between two files that want one name', (t) => {
  const { top } = realWorkspace(t, '--- app/boards/anvil-a1.overlay\n--- app/boards/anvil_a1.dts\n');
  dtk(top, 'check app --board anvil --fix');
  assert.deepEqual(namesIn(top), ['anvil-a1.overlay', 'anvil_a1.dts']);
});

test('--fix does not rename over a link that leads nowhere', (t) => {
  const { top } = realWorkspace(t, '--- app/boards/anvil-a1.overlay\n/ { };\n');
  fs.symlinkSync('nowhere', path.join(top, 'app/boards/anvil_a1.overlay'));
  const { status, stderr } = dtk(top, 'check app --board anvil --fix');
  assert.equal(status, 2);
  assert.match(stderr, /could not be renamed, and is as it was/);
  assert.deepEqual(namesIn(top), ['anvil-a1.overlay', 'anvil_a1.overlay']);
});
