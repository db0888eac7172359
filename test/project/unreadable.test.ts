import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Projects } from '../../server/src/project/projects';
import { FileHost } from '../../server/src/text/file-host';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

function withPipe(name: string, files = {}) {
  const disk = new MemoryDisk({ ...WORKSPACE, ...files, [name]: '' });
  const stat = disk.stat.bind(disk);
  disk.stat = (file) => (file === at(name) ? { kind: 'special', size: 0, stamp: '' } : stat(file));
  return disk;
}

test('an overlay that is a pipe is reported, and not left out', async () => {
  const { stdout, status } = await runOn(withPipe(OVERLAY), 'check', 'app', '--board', 'anvil');
  assert.match(stdout, /is a pipe or a device/);
  assert.equal(status, 1);
});

test("so is a board's fragment", async () => {
  const { stdout, status } = await runOn(withPipe('app/boards/anvil.conf'), 'check', 'app', '--board', 'anvil');
  assert.match(stdout, /anvil\.conf:1:1[^]*is a pipe or a device/);
  assert.equal(status, 1);
});

test("a binding's include that is a pipe is reported on the include", async () => {
  const disk = withPipe('app/dts/bindings/pipe.yaml', {
    [OVERLAY]: '/ { valve { compatible = "acme,valve"; }; };',
    'app/dts/bindings/valve.yaml': 'description: A valve.\ncompatible: acme,valve\ninclude: pipe.yaml\n',
  });
  const { stdout } = await runOn(disk, 'check', 'app', '--board', 'anvil');
  assert.match(stdout, /valve\.yaml:3:10/);
  assert.match(stdout, /pipe\.yaml is a pipe or a device/);
});

test('manifests that all import each other are given up, with one breakage', () => {
  const manifest = 'manifest:\n  self:\n    import: more\n';
  const more = Array.from({ length: 15 }, (_, index) => [`zephyr/more/${index}.yml`, manifest]);
  const disk = new MemoryDisk({ ...WORKSPACE, 'zephyr/west.yml': manifest, ...Object.fromEntries(more) });
  const { breakages } = new Projects(new FileHost(disk), {}).ofApplication(at('app'));
  assert.deepEqual(
    breakages.map(({ complaint }) => complaint),
    ['leads to more than 1000 imports, and the rest are not read'],
  );
});

test('a revision format of any name is survived', () => {
  const folder = 'zephyr/boards/arm/tongs';
  const disk = new MemoryDisk({
    ...Object.fromEntries(Object.entries(WORKSPACE).filter(([name]) => !name.endsWith('archs.yml'))),
    'zephyr/VERSION': 'VERSION_MAJOR = 3\nVERSION_MINOR = 4\n',
    [`${folder}/Kconfig.board`]: '',
    [`${folder}/tongs_defconfig`]: '',
    [`${folder}/tongs_A.conf`]: '',
    [`${folder}/revision.cmake`]: 'board_check_revision(FORMAT constructor)',
  });
  const { boards } = new Projects(new FileHost(disk), {}).ofApplication(at('app'));
  assert.deepEqual(boards.named('tongs')?.revisions?.names, ['A']);
});
