// Checks that the manual is up to date, that its links lead somewhere, and that it lists what the manifest has.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import manifest from '../../package.json';
import { generatedFiles, ROOT } from '../../scripts/docs/generated';
import { brokenLinks, linksIn } from '../fixtures/markdown-links.mjs';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8').replaceAll('\r', '');
const pagesIn = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .flatMap((name) => (name.endsWith('.md') ? `${folder}/${name.replaceAll(path.sep, '/')}` : []));

test('the generated files are what the code says', async () => {
  const stale = Object.entries(await generatedFiles()).flatMap(([file, text]) => (read(file) === text ? [] : file));
  assert.deepEqual(stale, [], 'Run npm run docs.');
});

test('every link leads to a file and a heading', () => {
  const pages = ['README.md', 'DEVELOPERS.md', ...pagesIn('docs'), ...pagesIn('client/media')];
  assert.deepEqual(brokenLinks(ROOT, pages), []);
});

test('the README lists every page of the manual', () => {
  const listed = ['docs/README.md', ...linksIn(path.join(ROOT, 'README.md'))];
  const unlisted = pagesIn('docs').filter((page) => !listed.includes(page) && !page.startsWith('docs/rules/'));
  assert.deepEqual(unlisted, []);
});

test('the manifest describes the commands that the client registers, and uses no other', () => {
  const { commands, menus, walkthroughs } = manifest.contributes;
  const registered = read('client/src/extension.ts').match(/(?<=registerCommand\(')[^']+/g);
  const described = commands.filter(({ description }) => description).map(({ command }) => command);
  assert.deepEqual(described.sort(), registered.sort());
  for (const used of JSON.stringify([menus, walkthroughs]).match(/\bdtk\.\w+/g))
    assert.ok(registered.includes(used), used);
});

test('the lock files name no registry', () => {
  for (const file of ['package-lock.json', 'test/e2e/package-lock.json'])
    assert.equal(/"resolved": .*/.exec(read(file))?.[0], undefined, file);
});
