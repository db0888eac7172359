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
    for (const file of files) if (!service.diagnostics.isWaiting(file)) checked.add(file);
    service.loader.proceed();
    await turn();
  }
  assert.deepEqual([...checked], files.toReversed());
  assert.deepEqual(
    files.map((file) => service.diagnostics.isWaiting(file)),
    [true, true, false, false, false],
  );
});

test('a file that is not open keeps its build between requests', async () => {
  const { service, file } = open('--- app/prj.conf\n--- app/boards/anvil.overlay\n');
  await service.menu(file, {});
  service.close(file);
  assert.equal(service.diagnostics.isWaiting(file), false);
});

test('findings outlast a dropped model, and their fixes bring it back', async () => {
  const { service, file } = open(
    '&i2c0 { thermometer@48 { compatible = "acme,thermometer"; reg = <0x48>; }; };\n--- zephyr/boards/acme/anvil/anvil_defconfig\n--- app/prj.conf\n',
  );
  const { build } = service.openFiles.choiceFor(file);
  const codes = () => service.diagnose(file).map(({ code }) => code);
  await service.loader.read(build);
  assert.deepEqual(codes(), ['missing-driver']);
  build.kconfig.forget();
  assert.deepEqual(codes(), ['missing-driver']);
  assert.equal((await service.fixable(file, 0, 0))[0].fixes()[0].title, 'Set CONFIG_SENSOR=y');
});

test("one of Zephyr's Kconfig files takes the board of a build that is opened later", async () => {
  const { service } = open('--- app/prj.conf\n--- app/boards/anvil.overlay\n');
  const [conf, kconfig] = [at('app/prj.conf'), at('zephyr/subsys/Kconfig')];
  service.setText(kconfig, service.openFiles.sourceOf(kconfig).text);
  assert.equal(service.buildStatus(kconfig).board, undefined);
  await service.loader.read(service.openFiles.choiceFor(conf).build);
  assert.match(service.buildStatus(kconfig).board, /^anvil/);
});

test('a reading stops when its build has been replaced', async () => {
  const { service, file, files } = open('--- app/prj.conf\n--- app/boards/anvil.overlay\n');
  const { build } = service.openFiles.choiceFor(file);
  const reading = service.loader.read(build);
  files.generation++;
  await reading;
  assert.equal(build.kconfig.isRead, false);
  assert.ok(await service.kconfig.contextOf(file, 'fresh'));
});

test("a module's Kconfig file shares its sample's build at once, and keeps it if that reads it", async () => {
  const { service, file } = open(`
--- valves/sample/prj.conf
--- valves/sample/boards/anvil.overlay
--- valves/zephyr/module.yml
build: { kconfig: Kconfig }
--- valves/Kconfig
--- valves/Kconfig.unused`);
  const { build } = service.openFiles.choiceFor(file);
  const files = [at('valves/Kconfig'), at('valves/Kconfig.unused')];
  const sharing = () => files.map((each) => service.openFiles.choiceFor(each).build === build);
  for (const each of files) service.setText(each, '');
  assert.deepEqual(sharing(), [true, true]);
  await service.loader.read(build);
  assert.deepEqual(sharing(), [true, false]);
  build.kconfig.forget();
  assert.deepEqual(sharing(), [true, false]);
});
