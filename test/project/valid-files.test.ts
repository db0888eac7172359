import assert from 'node:assert/strict';
import { test } from 'node:test';
import { itemsIn, parseYaml, textIn } from '../../server/src/syntax/yaml';
import { Source } from '../../server/src/text/source';
import { EVERY_KIND } from '../fixtures/broken-files';
import { MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';

async function messages(files, target = 'app'): Promise<string[]> {
  const { stdout } = await runOn(new MemoryDisk(files), 'check', target, '--format', 'json');
  return JSON.parse(stdout).diagnostics.map(({ message }) => message);
}

for (const text of [
  'projects:\n  - name: "a"# tight\n    path: b\n',
  'projects:\n  - name: a\n    groups: [x]# tight\n    path: b\n',
  'projects:\n  - { name: a,\n  path: b }\n',
  "projects: [\n{ name: a, groups: [x], # it's\npath: b }\n]\n",
  'projects: # all\n  [{ name: a,\npath: b }]\n',
  "projects:\n  - name: a\n    description: 'it''s\n  long' # so\n    path: b\n",
  'projects:\n  - name: a\n    path:\n#old\n      b\n  - name: c\n',
  'projects:\r  - name: a\r    path: b\r',
  'note: |\n  "one\n  two: [\nprojects:\n  - { name: a,\n  path: b }\n',
]) {
  test(`PyYAML takes ${JSON.stringify(text)}`, () => {
    const { root, problem } = parseYaml(new Source('west.yml', text));
    const [project] = itemsIn(root, 'projects');
    assert.deepEqual([problem, textIn(project, 'name'), textIn(project, 'path')], [undefined, 'a', 'b']);
  });
}

test('brackets and quotes that are left open are still mistakes', () => {
  for (const text of ['a: { b: 1\nc: 2\n', 'a: [b\nc: [d]\n', 'a: "b\nc: "d"\n', "a: 'b\nc: 'd'\n", 'a: [b}\n'])
    assert.ok(parseYaml(new Source('west.yml', text)).problem, text);
});

test('a manifest may be empty', async () => {
  const manifest = EVERY_KIND['app/west.yml'].replace('extra.yml', '[extra.yml, later.yml]');
  assert.deepEqual(await messages({ ...EVERY_KIND, 'app/west.yml': manifest, 'app/later.yml': 'manifest:\n' }), []);
});

test('a module may have nothing but blobs', async () => {
  const files = {
    ...EVERY_KIND,
    'app/extra.yml': `${EVERY_KIND['app/extra.yml']}\n    - name: radio\n`,
    'radio/zephyr/module.yml': 'blobs:\n  - path: radio.a\n',
  };
  assert.deepEqual(await messages(files), []);
});

test('a file is judged by its name only where Zephyr reads it', async () => {
  const beside = (folder: string, name: string) =>
    messages({ [`${folder}/${name}`]: 'title: Mine\n', [`${folder}/part.dtsi`]: '/ { };\n' }, `${folder}/part.dtsi`);
  for (const name of ['board.yml', 'shield.yml', 'snippet.yml']) assert.deepEqual(await beside('mine', name), []);
  assert.match((await beside('boards/mine', 'board.yml')).join(), /the file needs "board" or "boards"/);
});

test('a shield.yml means nothing to a Zephyr before 4.2', async () => {
  const files = {
    ...EVERY_KIND,
    'zephyr/VERSION': 'VERSION_MAJOR = 4\nVERSION_MINOR = 1\n',
    'zephyr/boards/shields/hat/shield.yml': 'title: Mine\n',
  };
  assert.deepEqual(await messages(files), []);
});
