import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { open } from '../fixtures/editor';

const opened = (text, more = '') => open(`--- app/prj.conf\n${text}\n--- app/boards/anvil.overlay\n${more}`);
const flat = (rows, indent = '') =>
  rows.flatMap((row) => [
    `${indent}${row.prompt}${row.value === undefined ? '' : ` = ${row.value}`}`,
    ...flat(row.children ?? [], `${indent} `),
  ]);

async function rowsOf(text, query = {}) {
  const { service, file } = opened(text);
  return (await service.menu(file, query)).rows;
}

async function afterSetting(text, name, value) {
  const { service, file } = opened(text);
  const fix = await service.kconfig.setOption(file, `CONFIG_${name}`, value);
  return fix.refusal ?? applyEdits(service.openFiles.sourceOf(file).text, fix.edits).trim();
}

test('the tree holds what is visible, nested as menuconfig nests it', async () => {
  const lines = flat(await rowsOf('CONFIG_SHELL=y\nCONFIG_SHELL_HISTORY=y'));
  assert.deepEqual(lines.slice(0, 6), [
    'Kernel',
    ' Main stack size = 1024',
    ' Boot offset = 0x0',
    ' Optimise for = Size',
    '  Size = y',
    '  Speed = n',
  ]);
  assert.deepEqual(lines.slice(-4), ['Shell = y', ' Prompt = > ', ' Command history = y', '  Commands to keep = 8']);
  assert.equal(flat(await rowsOf('')).at(-1), 'Shell = n');
});

test('search finds hidden symbols too, and says where they are', async () => {
  const rows = await rowsOf('', { search: 'CONFIG_shell hist' });
  assert.deepEqual(
    rows.map(({ name, state, path }) => [name, state, path]),
    [
      ['CONFIG_SHELL_HISTORY', 'hidden', ['Shell']],
      ['CONFIG_SHELL_HISTORY_SIZE', 'hidden', ['Shell', 'Command history']],
    ],
  );
});

test('search finds a choice by its prompt, and keeps its members together', async () => {
  for (const search of ['optimise for', 'optimise speed', 'CONFIG_SPEED_OPTIMIZATIONS']) {
    const [choice, ...members] = await rowsOf('CONFIG_SPEED_OPTIMIZATIONS=y', { search });
    assert.deepEqual(flat([choice, ...members]), ['Optimise for = Speed', 'Size = n', 'Speed = y'], search);
    assert.deepEqual([choice.path, choice.isAssigned], [['Kernel'], true]);
    assert.ok(members.every((member) => member.choice === choice.id));
  }
  const prompts = (await rowsOf('', { search: 'size' })).map(({ prompt }) => prompt);
  assert.deepEqual(prompts.slice(0, 4), ['Main stack size', 'Optimise for', 'Size', 'Speed']);
});

test('search finds a hidden choice too, and lists a hidden member only when it matches', async () => {
  const { service, file } = opened(
    '',
    `--- app/Kconfig
source "Kconfig.zephyr"
choice
  prompt "Paint colour"
config RED
  bool "Red"
config GOLD
  bool "Gold"
  depends on SHELL
endchoice
choice
  prompt "Paint finish"
  depends on SHELL
config MATT
  bool "Matt"
config GLOSS
  bool "Gloss"
endchoice
`,
  );
  const found = async (search) =>
    (await service.menu(file, { search })).rows.map(({ prompt, state }) =>
      state === 'hidden' ? `(${prompt})` : prompt,
    );
  assert.deepEqual(await found('paint'), ['Paint colour', 'Red', '(Gold)', '(Paint finish)', '(Matt)', '(Gloss)']);
  assert.deepEqual(await found('paint red'), ['Paint colour', 'Red']);
});

test("the filter lists the application's own settings, and marks those that are ignored", async () => {
  const rows = await rowsOf('CONFIG_LOG=y\nCONFIG_I2C=n', { isAssignedOnly: true });
  assert.deepEqual(
    rows.map(({ name, state, isIgnored }) => [name, state, isIgnored]),
    [
      ['CONFIG_I2C', 'forced', true],
      ['CONFIG_LOG', 'settable', false],
    ],
  );
});

test('a broken configuration still has its tree', async () => {
  const { service, file } = opened('CONFIG_NOPE=y\nwhat', '&i2c0 {');
  const { rows, problem } = await service.menu(file, {});
  assert.equal(rows[0].prompt, 'Kernel');
  assert.match(problem, /^boards\/anvil.overlay:1: /);
});

test('a change writes the fewest lines', async () => {
  assert.equal(await afterSetting('# mine', 'LOG', 'y'), '# mine\nCONFIG_LOG=y');
  assert.equal(await afterSetting('CONFIG_LOG=y\nCONFIG_SHELL=y', 'LOG', 'n'), 'CONFIG_SHELL=y');
  assert.equal(await afterSetting('', 'GPIO', 'n'), 'CONFIG_GPIO=n');
  assert.equal(
    await afterSetting('CONFIG_MAIN_STACK_SIZE=512', 'MAIN_STACK_SIZE', ' 0600 '),
    'CONFIG_MAIN_STACK_SIZE=600',
  );
  assert.equal(await afterSetting('CONFIG_MAIN_STACK_SIZE=512', 'MAIN_STACK_SIZE', undefined), '');
  assert.equal(await afterSetting('', 'BOOT_OFFSET', 'ff'), 'CONFIG_BOOT_OFFSET=0xff');
  assert.equal(await afterSetting('CONFIG_SPEED_OPTIMIZATIONS=y', 'SIZE_OPTIMIZATIONS', 'y'), '');
  assert.equal(await afterSetting('', 'SHELL_PROMPT', 'a"b'), 'CONFIG_SHELL=y\nCONFIG_SHELL_PROMPT="a\\"b"');
});

test('a change that cannot hold is refused, with the reason', async () => {
  assert.match(await afterSetting('', 'I2C', 'n'), /selected by CONFIG_THERMOMETER/);
  assert.match(await afterSetting('', 'MAIN_STACK_SIZE', '1'), /range is 256 to 8192/);
  assert.match(await afterSetting('', 'MAIN_STACK_SIZE', 'lots'), /takes a decimal number/);
  assert.match(await afterSetting('', 'SHELL_PROMPT', 'a\nCONFIG_LOG=y'), /takes one line of text/);
  assert.match(await afterSetting('', 'FPU', 'y'), /CONFIG_CPU_HAS_FPU, which this board does not provide/);
  assert.match(await afterSetting('', 'RING_BUFFER', 'y'), /has no prompt/);
});
