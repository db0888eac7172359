import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { realDisk } from '../../server/src/text/disk';
import { FileHost } from '../../server/src/text/file-host';
import { SearchThreads } from '../../server/src/text/search-thread';
import { PROJECT_ROOT } from '../fixtures/memory-disk';
import { realWorkspace } from '../fixtures/real-folder';

const FILES = `
  --- notes/a.txt
  name: anvil
  --- notes/deep/b.txt
  blank
  --- notes/c.txt
  nothing
`;

function prepare(t) {
  const folder = path.join(realWorkspace(t, FILES).top, 'notes');
  const search = { folder, name: /\.txt$/, patterns: [/name: (\w+)/, /blank/] };
  const matchesIn = (files) => [...files.search(search).values()];
  return { folder, search, matchesIn };
}

const hostWithSearchMade = (search) => {
  const searched = structuredClone(new FileHost(realDisk).searchForAnother(search));
  const files = new FileHost(realDisk, () => () => searched);
  files.searchAhead(search);
  return files;
};

test('a thread finds what the file host would', { skip: availableParallelism() < 2, timeout: 60_000 }, async (t) => {
  const { search } = prepare(t);
  const threads = new SearchThreads(path.join(PROJECT_ROOT, 'dist', 'search-worker.js'));
  let searched;
  // A job is withdrawn from a thread that has not started yet.
  for (let wait = 100; !searched; wait *= 2) {
    const result = threads.start(search);
    await pause(wait);
    searched = result();
  }
  assert.deepEqual(searched, new FileHost(realDisk).searchForAnother(search));
  assert.deepEqual([...searched.matches.values()], ['anvil', undefined, '']);
});

test('a thread that cannot start changes no result', (t) => {
  const { search, matchesIn, folder } = prepare(t);
  const files = new FileHost(realDisk, new SearchThreads(path.join(folder, 'absent.js')).start);
  files.searchAhead(search);
  assert.deepEqual(matchesIn(files), ['anvil', undefined, '']);
});

test('an unsaved buffer wins over what a thread read', (t) => {
  const { search, matchesIn, folder } = prepare(t);
  const files = hostWithSearchMade(search);
  files.setBuffer(path.join(folder, 'c.txt'), 'name: tongs');
  assert.deepEqual(matchesIn(files), ['anvil', 'tongs', '']);
});

test(
  'a search does not wait for a pipe, and decodes what is not UTF-8',
  { skip: process.platform === 'win32' },
  (t) => {
    const { matchesIn, folder } = prepare(t);
    execFileSync('mkfifo', [path.join(folder, 'b.txt')]);
    fs.writeFileSync(path.join(folder, 'c.txt'), '\uFEFFname: tongs', 'utf16le');
    assert.deepEqual(matchesIn(new FileHost(realDisk)), ['anvil', undefined, 'tongs', '']);
  },
);

for (const [name, wasLookedAt] of [
  ['a.txt', false],
  ['a.txt', true],
  ['deep/new.txt', true],
]) {
  test(`a change to ${name} is noticed after a thread's search${wasLookedAt ? ' and a look' : ''}`, (t) => {
    const { search, matchesIn, folder } = prepare(t);
    const files = hostWithSearchMade(search);
    matchesIn(files);
    if (wasLookedAt) assert.equal(files.refresh('thorough'), false);
    fs.writeFileSync(path.join(folder, name), 'name: bellows');
    assert.deepEqual([files.refresh('quick'), files.refresh('thorough')], [false, true]);
    assert.ok(matchesIn(files).includes('bellows'));
  });
}
