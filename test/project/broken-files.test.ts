import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { parseYaml } from '../../server/src/syntax/yaml';
import { Source } from '../../server/src/text/source';
import { damaged, EVERY_KIND } from '../fixtures/broken-files';
import { open, relative } from '../fixtures/editor';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { forAll } from '../fixtures/random';
import { BINDINGS, board, SCHEMA_TREE } from '../fixtures/schemas';
import { runOn } from '../fixtures/shell';

const OVERLAY = 'app/boards/bellows_twin_big.overlay';
const MODULE = 'modules/valves/zephyr/module.yml';
const BOARD = 'zephyr/boards/acme/bellows/board.yml';
const SOC = 'zephyr/soc/acme/twin/soc.yml';
const DESCRIBES = /\.yml$|config$|VERSION$|CMake|(sample|valve|timed|base|pwm|uart)\.yaml$/;

const without = (files, prefix: string) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !name.startsWith(prefix)));
const withText = (name: string, text: string | undefined, files = EVERY_KIND) =>
  text === undefined ? without(files, name) : { ...files, [name]: text };

async function check(files, ...args: string[]): Promise<string[]> {
  const { stdout, stderr, status } = await runOn(new MemoryDisk(files), 'check', ...args, '--format', 'json');
  if (status === 2) return [stderr.trim()];
  return JSON.parse(stdout).diagnostics.map((each) => `${each.severity} in ${relative(each.file)}: ${each.message}`);
}

/** An editor that stays open while the disk changes under it. */
function running(base, text: string) {
  const { service, files, disk, file } = open(text, { base });
  const lines = () =>
    service.diagnose(file).map((each) => `${each.severity} in ${relative(each.span.source.path)}: ${each.message}`);
  const become = (next) => {
    const own = disk.contents.get(file)!;
    disk.contents.clear();
    for (const [name, content] of Object.entries(next)) disk.write(at(name), Buffer.from(content as string));
    disk.write(file, own);
    files.refresh('thorough');
    return lines();
  };
  const askEverywhere = async () => {
    const source = files.read(file)!;
    for (const { index } of source.text.matchAll(/ = /g)) {
      await service.hover(file, source.positionAt(index - 1));
      await service.complete(file, source.positionAt(index + 4));
    }
  };
  return { lines, become, askEverywhere, service, file };
}

const OPENED = `--- ${OVERLAY}\n${EVERY_KIND[OVERLAY]}`;

test('the workspace has no fault until one is made', async () => {
  assert.deepEqual(await check(EVERY_KIND, 'app'), []);
});

const FAULTS: [file: string, text: string | undefined, told: string][] = [
  [
    MODULE,
    'build:\n  kconfig: Kconfig\n  settings:\n  dts_root: .\n',
    `${MODULE}:4 is malformed: "dts_root" does not belong at this indentation`,
  ],
  [
    MODULE,
    'build:\n  kconfig: Kconfig\n   settings:\n    dts_root: .\n',
    `${MODULE}:2 is not valid YAML: the key below this is indented too far`,
  ],
  [MODULE, 'blobs:\n  - path: a\nname: 7\n', `${MODULE}:3 is malformed: "name" must be a string`],
  [MODULE, '', 'the file must be a set of keys and values'],
  ['modules/valves/Kconfig', undefined, `${MODULE}:3 names the Kconfig file Kconfig, which is not there`],
  [
    'app/west.yml',
    'manifest:\n  projects: { name: zephyr }\n',
    'error in app/west.yml: app/west.yml:2 is malformed: "projects" must be a list',
  ],
  ['app/west.yml', undefined, '.west/config:2 names the manifest app/west.yml, which is not there'],
  ['app/extra.yml', 'manifest:\n  projects:\n    - path: a\n', 'each entry of "projects" needs "name"'],
  ['app/extra.yml', `a: ${'['.repeat(500)}`, 'it nests more than 200 levels deep'],
  ['zephyr/west.yml', undefined, 'app/west.yml:4 imports zephyr/west.yml, which is not there: run west update'],
  ['zephyr/west.yml', 'manifest: [', `warning in ${OVERLAY}: zephyr/west.yml:1 is not valid YAML`],
  ['.west/config', '[mani', '.west/config:1 has no "path" in a [manifest] section'],
  ['zephyr/VERSION', 'VERSION_MAJOR = 4\nVERS', 'zephyr/VERSION:1 lacks a number'],
  ['zephyr/arch/archs.yml', 'archs: arm\n', '"archs" must be a list'],
  [BOARD, '', `${BOARD}:1 is malformed`],
  [BOARD, 'board:\n  name: bellows\n  socs: [twin]\n', 'each entry of "socs" must be a set of keys and values'],
  ['app/soc/mine/soc.yml', 'socs:\n  - extend: twin\n    cpuclusters: tiny\n', 'error in app/soc/mine/soc.yml: '],
  [SOC, 'socs:\n  - name: twin\n    cpuclusters: big\n', `${SOC}:3 is malformed: "cpuclusters" must be a list`],
  ['zephyr/boards/shields/hat/shield.yml', 'shield:\nname: hat\n', 'shield.yml:2 is malformed'],
  ['zephyr/snippets/quiet/snippet.yml', 'append: [', 'snippet.yml:1 is not valid YAML'],
  [
    'app/CMakeLists.txt',
    'set(SHIELD hat\nfind_package(Zephyr)\n',
    'CMakeLists.txt:1 has a command whose parenthesis is never closed',
  ],
  ['modules/valves/dts/bindings/timed.yaml', 'properties:\n  dela', 'timed.yaml:1: "properties" takes indented keys'],
  [
    'modules/valves/dts/bindings/timed.yaml',
    'properties: {}\ndelay-ms:\n  type: int\n',
    'timed.yaml:2: A binding has no key "delay-ms"',
  ],
];
for (const [name, text, told] of FAULTS) {
  test(`says what is broken, and blames nothing else: ${told}`, async () => {
    const found = await check(withText(name, text), OVERLAY);
    assert.ok(
      found.some((each) => each.includes(told)),
      found.join('\n'),
    );
    const others = found.filter((each) => !each.includes(told));
    assert.deepEqual(
      others.filter((each) => !/^warning.*This leaves out the broken /.test(each)),
      [],
    );
  });
}

test('a board that is asked for by name is refused with the broken file', async () => {
  for (const name of [BOARD, SOC]) {
    const [message] = await check(withText(name, '- ['), 'app', '--board', 'bellows/twin/big');
    assert.ok(message!.includes(`bellows/twin/big cannot be worked out. ${name}:1 is not valid YAML`), message);
  }
});

test('a broken file that the build does not use costs nothing', async () => {
  for (const name of ['zephyr/boards/acme/anvil/board.yml', 'app/sample.yaml', 'app/build/build_info.yml'])
    assert.deepEqual(await check(withText(name, ': ['), 'app'), []);
});

test('a broken Twister file is told when no board is known', async () => {
  const files = without(without(withText('app/sample.yaml', 'tests: [a]\n'), 'app/build'), 'app/boards');
  assert.deepEqual(await check(files, 'app/prj.conf'), [
    'warning in app/sample.yaml: app/sample.yaml:1 is malformed: "tests" must be a set of keys and values.',
  ]);
});

test('folders may vanish and come back under an open editor', async () => {
  const editor = running(EVERY_KIND, OPENED);
  for (const folder of ['modules/chips/', 'modules/valves/', 'zephyr/boards/', 'zephyr/dts/', 'zephyr/', '.west/']) {
    const files = without(EVERY_KIND, folder);
    assert.deepEqual(editor.become(files), running(files, OPENED).lines());
    await editor.askEverywhere();
    assert.deepEqual(editor.become(EVERY_KIND), []);
  }
});

test('any damage to a project file is survived, told if it is not YAML, and forgotten once mended', () => {
  const editor = running(EVERY_KIND, OPENED);
  const names = Object.keys(EVERY_KIND).filter((name) => DESCRIBES.test(name) && !/anvil|forge/.test(name));
  return forAll(20, async (random, note) => {
    const name = random.pick(names);
    const text = random.chance(0.1) ? undefined : damaged(random, EVERY_KIND[name]);
    note({ name, text });
    const found = editor.become(withText(name, text));
    await editor.askEverywhere();
    assert.deepEqual(found, running(withText(name, text), OPENED).lines());
    const isNeeded = /(?<!build_info|soc)\.yml$|(timed|base)\.yaml$/.test(name);
    if (isNeeded && parseYaml(new Source(name, text ?? '')).problem) {
      const namesIt = (line: string) => line.includes(path.basename(name));
      assert.ok(found.some(namesIt), found.join('\n'));
      assert.deepEqual(
        found.filter((line) => line.startsWith('error') && !namesIt(line)),
        [],
      );
    }
    assert.deepEqual(editor.become(EVERY_KIND), []);
  });
});

const PUMP = board('/ { pump@1 { compatible = "acme,pump"; reg = <1 1>; acme,gear = <2>; acme,flow = "on"; }; };');
const warnings = (lines: string[]) => lines.filter((line) => !line.startsWith('info'));

test('a broken schema is told on the node that it would have checked, and refuses nothing', () => {
  const editor = running(SCHEMA_TREE, PUMP);
  const [own, referred] = [`${BINDINGS}/misc/acme,pump.yaml`, `${BINDINGS}/misc/machine.yaml`];
  for (const [name, text, told] of [
    [own, `${SCHEMA_TREE[own]}\nenum: [`, 'it is not valid YAML'],
    [
      referred,
      SCHEMA_TREE[referred].replace(/^properties:[^]*/m, 'properties: [a]\n'),
      '"properties" takes indented keys',
    ],
  ]) {
    const found = warnings(editor.become(withText(name!, text, SCHEMA_TREE)));
    assert.equal(found.length, 1, found.join('\n'));
    assert.match(
      found[0]!,
      new RegExp(`ore-cart.dts: .*${path.basename(name!)}:\\d+ is broken, and checks nothing: ${told}`),
    );
    assert.deepEqual(warnings(editor.become(SCHEMA_TREE)), []);
  }
});

test('any damage to a schema is survived, and gives no error', () => {
  const editor = running(SCHEMA_TREE, PUMP);
  const names = Object.keys(SCHEMA_TREE).filter((name) => /(pump|machine|providers|prefixes)\.yaml$/.test(name));
  return forAll(20, async (random, note) => {
    const name = random.pick(names);
    const text = random.chance(0.1) ? undefined : damaged(random, SCHEMA_TREE[name]);
    note({ name, text });
    assert.deepEqual(
      editor.become(withText(name, text, SCHEMA_TREE)).filter((line) => line.startsWith('error')),
      [],
    );
    await editor.askEverywhere();
    editor.service.bindingPage(editor.file, 'acme,pump');
  });
});

test('a compatible that is half typed is offered those that it starts', () => {
  const [found] = running(EVERY_KIND, `--- ${OVERLAY}\n/ { a { compatible = "acme,therm"; }; };`).lines();
  assert.match(found!, /Did you mean "acme,thermometer"\?/);
});
