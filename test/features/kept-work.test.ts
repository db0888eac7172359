import assert from 'node:assert/strict';
import { test } from 'node:test';
import v8 from 'node:v8';
import vm from 'node:vm';
import { afterPendingMessages } from '../../server/src/text/pace';
import { CHANGING_LINUX, CHANGING_SYSBUILD, CHANGING_ZEPHYR, StampedDisk } from '../fixtures/changing-workspace';
import { relative } from '../fixtures/editor';
import { at } from '../fixtures/memory-disk';
import { Sitting } from '../fixtures/sitting';
import { OVERLAY } from '../fixtures/zephyr';

const { files: FILES } = CHANGING_ZEPHYR;
const DTSI = 'zephyr/dts/arm/acme/a1.dtsi';
const BINDING = 'zephyr/dts/bindings/uart.yaml';

async function sitDown({ files, main, open, selections } = CHANGING_ZEPHYR) {
  const disk = new StampedDisk(files);
  const sitting = new Sitting(disk);
  sitting.select({ [at('app')]: selections[0] });
  for (const name of [main, ...open]) sitting.type(at(name), files[name]);
  const settle = async () => {
    await sitting.results(at(main), []);
    await sitting.otherImages();
    const { build } = sitting.service.openFiles.choiceFor(at(main));
    const [board, overlay] = build.current().layers;
    const values = build.kconfig.current();
    return { board, overlay, bindings: build.library(), kconfig: values?.model, values };
  };
  /** Returns which parts of the build were made again, and which files were read. */
  const after = async (change: Record<string, string | undefined> | (() => void)) => {
    const before = await settle();
    sitting.noticeDisk();
    disk.reads = [];
    if (typeof change === 'function') change();
    else for (const [name, text] of Object.entries(change)) disk.put(name, text);
    sitting.noticeDisk();
    const now = await settle();
    return {
      redone: Object.keys(now).filter((part) => now[part] !== before[part]),
      reads: [...new Set(disk.reads.map(relative))],
    };
  };
  return { disk, sitting, settle, after };
}

const more = (name: string, line: string) => ({ [name]: `${FILES[name]}\n${line}\n` });

const CHANGES: [string, Record<string, string | undefined>, redone: string[]][] = [
  ['a new notes.txt', { 'app/notes.txt': 'x', 'zephyr/parts/notes.txt': 'x' }, []],
  ['a new C file', { 'app/src/util.c': '' }, []],
  ['an overlay for another board', { 'app/boards/forge.overlay': '' }, []],
  ['a new fragment for the board', { 'app/boards/anvil.conf': 'CONFIG_GPIO=y' }, ['values']],
  ['a checkout that writes the same text to every file', FILES, ['bindings']],
  ['the same text in the files that the build uses', { [DTSI]: FILES[DTSI], [BINDING]: FILES[BINDING] }, []],
  ['a change to what the overlay includes', more('app/boards/sensors.dtsi', '/ { };'), ['overlay']],
  ['a change to the SoC', more(DTSI, '/ { };'), ['board', 'overlay']],
  ['a change within a binding', more(BINDING, 'bus: uart'), []],
  ['a second binding for a compatible', { 'zephyr/dts/bindings/uart2.yaml': FILES[BINDING] }, ['bindings']],
  ['a new compatible', { 'zephyr/dts/bindings/rake.yaml': 'compatible: acme,rake' }, ['bindings', 'kconfig', 'values']],
  ['a new Kconfig file that a glob matches', { 'app/Kconfig.part_a': '' }, ['kconfig', 'values']],
];
for (const [name, change, redone] of CHANGES) {
  test(`${name} redoes ${redone.join(' and ') || 'nothing'}`, async () => {
    const { after } = await sitDown();
    assert.deepEqual((await after(change)).redone, redone);
  });
}

test('a file that concerns no build makes the server read no binding, board or Kconfig file', async () => {
  for (const workspace of [CHANGING_ZEPHYR, CHANGING_SYSBUILD, CHANGING_LINUX]) {
    const { after, sitting } = await sitDown(workspace);
    const { redone, reads } = await after(() => sitting.files.generation++);
    assert.deepEqual([redone, reads.filter((name) => !name.endsWith('CMakeLists.txt'))], [[], []]);
  }
});

test('a new binding is the only one that is searched', async () => {
  const { after } = await sitDown();
  const { reads } = await after({ 'zephyr/dts/bindings/rake.yaml': 'compatible: acme,rake' });
  assert.ok(reads.includes('zephyr/dts/bindings/rake.yaml') && !reads.includes('zephyr/dts/bindings/radio.yaml'));
});

test('saving a file, and picks that leave the plan as it was, redo nothing', async () => {
  const { after, sitting } = await sitDown();
  const edited = more(OVERLAY, '/ { };');
  sitting.type(at(OVERLAY), edited[OVERLAY]);
  assert.deepEqual((await after(edited)).redone, []);
  const picks = { [at('app')]: { board: 'anvil' }, [at('other')]: { board: 'tongs' } };
  assert.deepEqual((await after(() => sitting.select(picks))).redone, []);
});

test('a misnamed overlay is reported as soon as it appears', async () => {
  const { after, sitting } = await sitDown();
  assert.deepEqual((await after({ 'app/boards/anvl.conf': 'CONFIG_GPIO=y' })).redone, []);
  const found = sitting.service.diagnose(at(OVERLAY)).filter(({ code }) => code === 'file-not-applied');
  assert.deepEqual(
    found.map(({ span }) => relative(span.source.path)),
    ['app/boards/anvl.conf'],
  );
});

test("a watcher's event looks at the files that were only searched just where it names one", async (t) => {
  const { disk, sitting, settle } = await sitDown();
  await settle();
  sitting.noticeDisk();
  const stat = t.mock.method(disk, 'stat');
  const isLookedAt = () => stat.mock.calls.some(({ arguments: [file] }) => file === at('zephyr/kernel/Kconfig'));
  for (const name of ['app/notes.txt', DTSI, 'zephyr/subsys/Kconfig']) {
    const { generation } = sitting.files;
    disk.put(name, '');
    sitting.noticeDisk([at(name)]);
    assert.deepEqual([sitting.files.generation - generation, isLookedAt()], [1, false]);
  }
  // A change that nobody announced may have company.
  disk.put('zephyr/VERSION', '');
  sitting.noticeDisk([at('app/notes.txt')]);
  assert.ok(isLookedAt());
});

test('after many changes on disk, the earlier builds, layers, bindings and models are freed', async () => {
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc');
  const { disk, sitting, settle } = await sitDown();
  const made: WeakRef<object>[][] = [];
  for (let round = 0; round < 12; round++) {
    const name = [DTSI, 'zephyr/subsys/Kconfig', `zephyr/dts/bindings/new${round}.yaml`, 'app/notes.txt'][round % 4];
    disk.put(name, `${FILES[name] ?? `compatible: acme,new${round}`}\n`.padEnd(20_000 + round, '\n'));
    sitting.noticeDisk();
    const parts = [...Object.values(await settle()), sitting.service.openFiles.builds];
    sitting.service.loader.proceed();
    made.push(parts.map((each) => new WeakRef(each)));
  }
  await afterPendingMessages();
  collect();
  const alive = made.slice(0, 6).flatMap((parts) => parts.flatMap((each) => each.deref()?.constructor.name ?? []));
  assert.deepEqual(alive, []);
});
