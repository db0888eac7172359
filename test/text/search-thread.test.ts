import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import { sourcedFiles } from '../../server/src/kconfig/look-ahead';
import { realDisk } from '../../server/src/text/disk';
import { FileHost } from '../../server/src/text/file-host';
import { SearchThread } from '../../server/src/text/search-thread';
import { PROJECT_ROOT } from '../fixtures/memory-disk';
import { realWorkspace } from '../fixtures/real-folder';

const WORKER = path.join(PROJECT_ROOT, 'dist', 'search-worker.js');
const NEEDS_THREAD = { skip: availableParallelism() < 2, timeout: 60_000 };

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
  const files = new FileHost(realDisk, { search: () => () => searched, follow() {}, take: () => undefined });
  files.searchAhead(search);
  return files;
};

test('a thread finds what the file host would', NEEDS_THREAD, async (t) => {
  const { search } = prepare(t);
  const thread = new SearchThread(WORKER);
  let searched;
  // A job is withdrawn from a thread that has not started yet.
  for (let wait = 100; !searched; wait *= 2) {
    const result = thread.search(search);
    await pause(wait);
    searched = result();
  }
  assert.deepEqual(searched, new FileHost(realDisk).searchForAnother(search));
  assert.deepEqual([...searched.matches.values()], ['anvil', undefined, '']);
});

test('a thread that cannot start changes no result', (t) => {
  const { search, matchesIn, folder } = prepare(t);
  const files = new FileHost(realDisk, new SearchThread(path.join(folder, 'absent.js')));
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

const SOURCING = `
  --- tree/Kconfig
  rsource "parts/*/Kconfig"
  source "$(WRITTEN)/Kconfig"
  osource "Kconfig"
  --- tree/parts/a/Kconfig
  orsource "../../last"
  --- tree/parts/b/Kconfig
  config B
  --- tree/parts/c/notes
  --- tree/last
  config LAST
  --- tree/named
  config NAMED
`;

function trailIn(t) {
  const sourceTree = path.join(realWorkspace(t, SOURCING).top, 'tree');
  const at = (name: string) => path.join(sourceTree, name);
  const environment = new Map([['WRITTEN', at('build')]]);
  const generated = new Map([[at('build/Kconfig'), 'source "named"']]);
  return { at, trail: { root: at('Kconfig'), sourceTree, environment, generated } };
}

test('Kconfig files are fetched once each, in the order of reading', (t) => {
  const { at, trail } = trailIn(t);
  assert.deepEqual(
    Array.from(sourcedFiles(trail, realDisk), ([file, { stat }]) => (stat ? file : `no ${file}`)),
    [
      at('Kconfig'),
      at('parts/a/Kconfig'),
      at('last'),
      at('parts/b/Kconfig'),
      `no ${at('parts/c/Kconfig')}`,
      at('named'),
    ],
  );
});

test('a thread hands each fetched file over once, until the trail is dropped', NEEDS_THREAD, async (t) => {
  const { at, trail } = trailIn(t);
  const thread = new SearchThread(WORKER);
  thread.follow(trail);
  let fetched;
  while (!(fetched = thread.take(at('named')))) await pause(20);
  assert.deepEqual(fetched, { stat: realDisk.stat(at('named')), text: realDisk.readUtf8(at('named')) });
  assert.equal(thread.take(at('named')), undefined);
  thread.follow();
  assert.equal(thread.take(at('last')), undefined);
});

test('a fetched file is decoded, gives way to a buffer, and is seen to have changed since', (t) => {
  const { at, trail } = trailIn(t);
  fs.writeFileSync(at('named'), '\uFEFFconfig WIDE', 'utf16le');
  const fetched = new Map(sourcedFiles(trail, realDisk));
  const files = new FileHost(realDisk, {
    search: () => () => undefined,
    follow() {},
    take: (file) => fetched.get(file),
  });
  files.setBuffer(at('parts/b/Kconfig'), 'config TYPED');
  fs.writeFileSync(at('last'), 'config LATER, and longer');
  assert.deepEqual(
    ['named', 'parts/b/Kconfig', 'last'].map((name) => files.scan(at(name)).trim()),
    ['config WIDE', 'config TYPED', 'config LAST'],
  );
  assert.ok(files.refresh('thorough'));
});
