import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lists, PARTS } from '../fixtures/application';
import { relative } from '../fixtures/editor';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { WORKSPACE } from '../fixtures/zephyr';

/** A file that comes later in `text` is newer. */
function run(text: string, ...args: string[]) {
  const own = splitFiles(text);
  const disk = new MemoryDisk({ ...WORKSPACE, ...PARTS, ...own });
  const stat = disk.stat.bind(disk);
  disk.stat = (file) => stat(file) && { ...stat(file), modifiedAt: Object.keys(own).indexOf(relative(file)) + 1 };
  return runOn(disk, ...args);
}

const APP =
  '--- app/prj.conf\nCONFIG_SHELL=y\nCONFIG_SHELL_PROMPT="secret"\n--- app/boards/anvil.overlay\n&uart0 { parity = "odd"; };\n';
const UNKNOWN = lists('list(APPEND EXTRA_DTC_OVERLAY_FILE $ENV{WIRING})');

async function built(change = (text: string) => text) {
  const [tree, config] = await Promise.all(['tree', 'config'].map((command) => run(APP, command, 'app')));
  return change(`--- app/build/CMakeCache.txt\nAPPLICATION_SOURCE_DIR:PATH=${at('app')}\nCACHED_BOARD:STRING=anvil
--- app/build/zephyr/zephyr.dts\n${tree.stdout}--- app/build/zephyr/.config\n${config.stdout}`);
}

test('doctor says what was found and what was not followed', async () => {
  const { stdout, status } = await run(APP + UNKNOWN, 'doctor', 'app', '-DCONFIG_SHELL_PROMPT="hunter2"');
  for (const row of [
    /^Zephyr +4\.3\.0 in /m,
    /^Toolchain +zephyr, SDK 0\.16 \(assumed/m,
    /^Board +anvil\/a1 \(a guess, from the application's other files\)/m,
    /^ +boards\/anvil\.overlay \(application\)/m,
    /^Not followed +This leaves out line 1 of CMakeLists.txt, which rests on \$ENV\{WIRING\}/m,
    /^Build folder +none/m,
  ])
    assert.match(stdout, row);
  assert.doesNotMatch(stdout, /hunter2/);
  assert.equal(status, 0);
});

test('it agrees with a build folder that has the same results', async () => {
  const { stdout, status } = await run(APP + (await built()), 'doctor', 'app');
  assert.match(stdout, /zephyr.dts agrees, in all \d+ nodes\.\n +zephyr\/.config agrees/);
  assert.equal(status, 0);
});

test('it lists each difference, without the strings', async () => {
  const folder = await built((text) =>
    text.replace('<0x1c200>', '<0x2580>').replace('"secret"', '"other"').replace('CONFIG_GPIO=y\n', ''),
  );
  const { stdout, status } = await run(APP + folder, 'doctor', 'app');
  assert.match(stdout, /\/soc\/uart@500 current-speed: 0x2580 in the build, 0x1c200 in dtk/);
  assert.match(
    stdout,
    /differs in 2 places:\n +CONFIG_SHELL_PROMPT: "…" in the build.*\n +CONFIG_GPIO: absent in the build, y in dtk/,
  );
  assert.equal(status, 1);
});

test('it does not compare a result that is out of date', async () => {
  const { stdout } = await run(
    APP.replace(/^[^]*(?=--- app\/boards)/, '') + (await built()) + '--- app/prj.conf\n',
    'doctor',
    'app',
  );
  assert.match(stdout, /zephyr.dts agrees[^]*\.config is older than prj.conf, so it was not compared/);
});

test('it still describes the workspace when the board does not exist', async () => {
  const { stdout, status } = await run(APP, 'doctor', 'app', '--board', 'nowhere');
  assert.match(stdout, /^Zephyr +4\.3\.0[^]*^Problem +There is no board named nowhere/m);
  assert.equal(status, 2);
});

test('check, tree and config say what they leave out', async () => {
  const [check, json, tree, config] = await Promise.all(
    [['check'], ['check', '--format', 'json'], ['tree'], ['config']].map((args) => run(APP + UNKNOWN, ...args, 'app')),
  );
  assert.match(
    check.stdout,
    /^Nothing is wrong in what could be checked\.\n +This leaves out line 1 of CMakeLists.txt/,
  );
  assert.equal(JSON.parse(json.stdout).leftOut.length, 1);
  for (const { stderr } of [tree, config]) assert.match(stderr, /The result leaves out line 1 of CMakeLists.txt/);
  assert.equal((await run(APP, 'check', 'app')).stdout, 'No problems found.\n');
});

test('a check with no board is no all-clear', async () => {
  const { stdout } = await run('--- app/app.overlay\n&uart0 { };\n', 'check', 'app');
  assert.match(stdout, /^Nothing is wrong in what could be checked\.\n +With no board, .* Name one with --board/);
});

test('-D takes both spellings, names the board, and refuses what is no definition', async () => {
  const { stdout } = await run('', 'config', 'app', '-DBOARD=anvil', '-D', 'CONFIG_LOG:BOOL=y');
  assert.match(stdout, /^CONFIG_LOG=y/m);
  assert.deepEqual(await run('', 'check', 'app', '-D', 'LOG'), {
    stdout: '',
    stderr: 'dtk: -D takes NAME=VALUE, and "LOG" is not of that form.\n',
    status: 2,
  });
});
