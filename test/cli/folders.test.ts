import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { realWorkspace } from '../fixtures/real-folder';

const MODULE =
  '--- valves/zephyr/module.yml\nbuild: { kconfig: Kconfig }\n--- valves/Kconfig\nconfig VALVE\n\tbool "Valve"';

test('the top of a module is not taken for an application, so its Kconfig is left alone', (t) => {
  const { top, read, write } = realWorkspace(t, MODULE);
  const before = read('valves/Kconfig');
  const check = () => dtk(path.join(top, 'valves'), 'check . --fix');
  assert.match(check().stderr, /a module, not an application\. Give an application that uses it/);
  write('valves/samples/tap/prj.conf', '');
  const { status, stderr } = check();
  assert.deepEqual([status, read('valves/Kconfig')], [2, before]);
  assert.match(stderr, /Give samples.tap\./);
});

test('a folder of applications does not look clean', (t) => {
  const { top } = realWorkspace(t, '--- apps/one/prj.conf\n--- apps/two/prj.conf');
  assert.match(dtk(top, 'check apps').stderr, /apps is not an application\. Give apps.one or apps.two\./);
});

test('a module that is an application too is checked', (t) => {
  const { top } = realWorkspace(t, '--- app/zephyr/module.yml\nname: app\n--- app/tests/one/prj.conf');
  assert.equal(dtk(top, 'check app -b anvil').status, 0);
});

test("a sysbuild image's folder is not refused", (t) => {
  const { top } = realWorkspace(t, '--- app/sysbuild/mcuboot/prj.conf');
  assert.equal(dtk(top, 'check app/sysbuild/mcuboot -b anvil').status, 0);
});

test('without Zephyr, --all-boards blames that and not the names of the files', (t) => {
  const { top, write } = realWorkspace(t, '--- app/boards/anvil.overlay');
  write('app/.west/config', '[manifest]\npath = absent\n');
  assert.match(dtk(top, 'check app --all-boards').stderr, /Zephyr was not found/);
});
