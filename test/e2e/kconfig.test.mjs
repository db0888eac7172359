import assert from 'node:assert/strict';
import { test } from 'node:test';
import { workbenchWith } from './workbench.mjs';

const code = await workbenchWith(
  {
    'app/boards/demo_board.conf': 'CONFIG_GPIO=y\n',
    'app/mine.conf': 'CONFIG_GPIO=y\n',
    'fixing/boards/demo_board.conf': '',
    'fixing/prj.conf': 'CONFIG_SHELL_HISTORY=y\n',
    'broken/boards/demo_board.conf': '',
    'broken/prj.conf': 'CONFIG_NO_SUCH_THING=y\nCONFIG_SHELL_HISTORY=y\n',
    'picking/prj.conf': '',
    // Otherwise the board of the module around it would be guessed.
    'picking/sample.yaml': 'tests: { one: { platform_allow: [absent_board] } }\n',
    'tools/nginx.conf': 'worker_processes 1;\n',
    'tools/kconfig.py': 'import sys\n',
  },
  { settings: { 'files.associations': { 'mine.conf': 'ini' } } },
);
const { page, keyboard, webview: view } = code;

const row = (name) => view.getByRole('treeitem', { name });
const checked = (name, isChecked) => view.getByRole('treeitem', { name, checked: isChecked });
const searchFor = (words) => view.getByRole('searchbox').fill(words);

test("only Zephyr's files are claimed, and the user's association stands", async () => {
  const languageOf = async (file, statusItem) => {
    await code.open(file);
    await code.statusItem.waitFor({ state: statusItem });
    return (await code.language.innerText()).trim();
  };
  await code.open('app/boards/demo_board.conf');
  await code.language.getByText('Kconfig Fragment').waitFor();
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
  assert.equal(await languageOf('tools/nginx.conf', 'hidden'), 'Properties');
  assert.equal(await languageOf('app/mine.conf', 'visible'), 'Ini');
  assert.equal(await languageOf('tools/kconfig.py', 'hidden'), 'Python');
  await code.open('drivers/Kconfig.sensor');
  await code.language.getByText('Kconfig', { exact: true }).waitFor();
});

test('a language that the user picks by hand stays', async () => {
  await code.open('app/boards/demo_board.conf');
  await code.language.click();
  await code.choose('Properties');
  await code.language.getByText('Properties').waitFor();
  await code.open('tools/nginx.conf');
  await code.statusItem.waitFor({ state: 'hidden' });
  await code.open('app/boards/demo_board.conf');
  await code.statusItem.waitFor();
  assert.equal((await code.language.innerText()).trim(), 'Properties');
});

test('the quick fix turns on what an option depends on', async () => {
  await code.open('fixing/prj.conf');
  const squiggle = code.editor.locator('.squiggly-warning');
  await squiggle.waitFor();
  await code.goTo(1, 10);
  await code.showActions('CONFIG_SHELL');
  await keyboard.press('Enter');
  await squiggle.waitFor({ state: 'detached' });
  assert.equal(await code.line(/^CONFIG_SHELL=y$/).count(), 1);
  await keyboard.press('Control+s');
});

test('the view opens collapsed, and the keyboard walks it', async () => {
  await code.open('app/prj.conf');
  await page.locator('.editor-actions').getByRole('button', { name: 'Open Configuration' }).click();
  await row('Weather station').waitFor();
  assert.match(await view.locator('.build').innerText(), /demo_board\/demo_soc[^]*prj\.conf/);
  assert.equal(await row('Name of the station').count(), 0);
  await view.getByRole('searchbox').press('ArrowDown');
  await keyboard.press('ArrowRight');
  await keyboard.press('ArrowDown');
  await view.getByText('to tell stations apart').waitFor();
  assert.equal(await row('Name of the station').getByRole('textbox').inputValue(), 'rooftop');
});

test('a value that is typed goes to prj.conf, and a bad one is refused', async () => {
  const field = row('Seconds between reports').getByRole('textbox');
  await field.fill('9999');
  await field.press('Enter');
  await view.getByRole('status').getByText('3600').waitFor();
  assert.equal(await field.inputValue(), '60');
  await field.fill('30');
  await field.press('Enter');
  await code.leftLine('CONFIG_APP_REPORT_INTERVAL=30').waitFor();
  await view.getByRole('button', { name: 'Reset' }).click();
  await code.leftLine('CONFIG_APP_REPORT_INTERVAL').waitFor({ state: 'detached' });
});

test('a hidden option is turned on with its dependency, as an edit that can be undone', async () => {
  await searchFor('history');
  await checked('Command history', false).locator('.checkbox').click();
  await checked('Command history', true).waitFor();
  await code.leftLine(/^CONFIG_SHELL=y$/).waitFor();
  await code.leftLine(/^CONFIG_SHELL_HISTORY=y$/).waitFor();
  assert.doesNotMatch(code.read('app/prj.conf'), /^CONFIG_SHELL/m);

  await view.getByRole('button', { name: 'Undo' }).click();
  await checked('Command history', false).waitFor();
  assert.equal(await code.leftLine(/^CONFIG_SHELL/).count(), 0);

  await view.locator('button:enabled', { hasText: 'Redo' }).waitFor();
  await view.getByRole('tree').press('Control+y');
  await checked('Command history', true).waitFor();
  await view.getByRole('button', { name: 'Save' }).click();
  await page.locator('.tab.dirty').waitFor({ state: 'detached' });
  assert.match(code.read('app/prj.conf'), /^CONFIG_SHELL_HISTORY=y$/m);
});

test('search finds a choice by its prompt, with its members below it', async () => {
  await searchFor('optimise for');
  await view.locator('.row.choice[aria-level="1"]', { hasText: 'Optimise for' }).waitFor();
  assert.deepEqual(await view.locator('.row.member[aria-level="2"] .prompt').allInnerTexts(), [
    'Size',
    'Speed',
    'Debugging',
  ]);
});

test('the view follows unsaved typing, and keeps what was expanded', async () => {
  await searchFor('');
  await checked('Send reports over CAN', true).waitFor();
  await code.leftLine('CONFIG_APP_REPORT_OVER_CAN=y').click();
  await keyboard.press('Control+/');
  await checked('Send reports over CAN', false).waitFor();
  assert.equal(await row('Weather station').getAttribute('aria-expanded'), 'true');
  await keyboard.press('Control+z');
});

test('the view follows a file that changes on disk', async () => {
  code.write('app/boards/demo_board.conf', 'CONFIG_APP_REPORT_INTERVAL=45\n');
  await row('Seconds between reports').locator('.mark.own').waitFor();
  assert.equal(await row('Seconds between reports').getByRole('textbox').inputValue(), '45');
});

test('the view opens on a broken configuration', async () => {
  await code.open('broken/prj.conf');
  await code.command('Kconfig: Open Configuration');
  await view.getByRole('alert').getByText('NO_SUCH_THING').waitFor();
  await view.getByLabel('Set by this application').check();
  assert.match(await row('Command history').innerText(), /ignored/);
  await code.command('View: Close All Editor Groups');
});

test('with no board the view asks for one, and follows the pick', async () => {
  await code.open('picking/prj.conf');
  await code.command('Kconfig: Open Configuration');
  await view.getByRole('button', { name: 'Select a board' }).click();
  await code.choose('demo', 'demo_board/demo_soc');
  await row('Device drivers').waitFor();
  assert.match(await view.locator('.build').innerText(), /demo_board\/demo_soc/);
  await code.command('View: Close All Editor Groups');
});

test('a story links to the line that it speaks of', async () => {
  await code.open('app/prj.conf');
  await code.goTo(6, 10);
  await code.command('Explain Symbol or Node');
  assert.match(await view.getByRole('heading').innerText(), /CONFIG_SENSOR/);
  await view.getByRole('button', { name: 'Kconfig.sensor:1' }).first().click();
  await page.locator('.tab.active', { hasText: 'Kconfig.sensor' }).waitFor();
  await code.command('View: Close All Editor Groups');
});
