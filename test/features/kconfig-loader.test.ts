import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';

const turn = () => new Promise((resolve) => setImmediate(resolve));

test('every open build gets its turn, and only the last used keep their Kconfig', async () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const { service } = open(names.map((name) => `--- ${name}/prj.conf\n--- ${name}/boards/anvil.overlay\n`).join(''));
  const files = names.map((name) => at(`${name}/prj.conf`));
  for (const file of files) service.setText(file, '');
  const checked = new Set();
  for (let turns = 0; turns < 10_000 && checked.size < files.length; turns++) {
    for (const file of files) if (!service.isWaiting(file)) checked.add(file);
    service.loader.proceed();
    await turn();
  }
  assert.deepEqual([...checked], files.toReversed());
  assert.deepEqual(
    files.map((file) => service.isWaiting(file)),
    [true, true, false, false, false],
  );
});

test('a file that is not open keeps its build between requests', async () => {
  const { service, file } = open('--- app/prj.conf\n--- app/boards/anvil.overlay\n');
  await service.menu(file, {});
  service.close(file);
  assert.equal(service.isWaiting(file), false);
});
