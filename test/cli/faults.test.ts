import assert from 'node:assert/strict';
import { test } from 'node:test';
import { forcedValue } from '../../server/src/rules/checks/kconfig/forced-value';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

test('a fault in one rule costs only that one, and is said once', async (t) => {
  t.mock.method(forcedValue, 'check', () => assert.fail('broken rule'));
  const disk = new MemoryDisk({ ...WORKSPACE, [OVERLAY]: '&uart0 { data-bits = <9> };' });
  const { stdout, stderr, status } = await runOn(disk, 'check', 'app', '--fix');
  assert.match(stdout, /data-bits cannot be 9/);
  assert.deepEqual([status, stderr.match(/fault in dtk/g).length, stderr.includes('broken rule')], [2, 1, true]);
});

for (const name of ['app/prj.conf', 'app/Kconfig']) {
  for (const [kind, words] of [
    ['special', 'is a pipe or a device'],
    ['file', 'is larger than 32 MB'],
  ]) {
    test(`it is said when ${name} ${words}`, async () => {
      const disk = new MemoryDisk({ ...WORKSPACE, 'app/prj.conf': 'CONFIG_LOG=y' });
      const stat = disk.stat.bind(disk);
      disk.stat = (file) => (file === at(name) ? { kind, size: 2 ** 30 } : stat(file));
      const { stdout } = await runOn(disk, 'check', 'app', '-b', 'anvil', '--format', 'json');
      assert.deepEqual(
        JSON.parse(stdout).diagnostics.map(({ file, message }) => [file, message]),
        [[at(name), `This file ${words}.`]],
      );
    });
  }
}

test('--fix does not trade a number of the wrong base for one that is out of range', async () => {
  for (const [before, after] of [
    ['0x10', '0x10'],
    ['0x400', '1024'],
  ]) {
    const disk = new MemoryDisk({ ...WORKSPACE, 'app/prj.conf': `CONFIG_MAIN_STACK_SIZE=${before}` });
    await runOn(disk, 'check', 'app', '-b', 'anvil', '--fix');
    assert.equal(disk.text('app/prj.conf'), `CONFIG_MAIN_STACK_SIZE=${after}`);
  }
});
