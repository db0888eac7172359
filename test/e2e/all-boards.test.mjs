import assert from 'node:assert/strict';
import { test } from 'node:test';
import { workbenchWith } from './workbench.mjs';

/** A second board, which has neither the red LED nor the alias `sw0`. */
const code = await workbenchWith({
  'boards/example/small_board/board.yml': 'board: { name: small_board, socs: [{ name: demo_soc }] }\n',
  'boards/example/small_board/small_board.dts':
    '#include "../demo_board/demo_board.dts"\n/delete-node/ &red_led;\n/ { aliases { /delete-property/ sw0; }; };\n',
  'two/prj.conf': '',
  'two/boards/demo_board.conf': '',
  'two/boards/small_board.conf': '',
  'two/app.overlay': '/* For both boards. */\n&red_led { label = "Alarm"; };\n',
  'two/src/main.c': 'int pin = DT_GPIO_PIN(DT_ALIAS(sw0), gpios);\n',
});
const { page, keyboard } = code;
const problem = (text) => page.locator('.markers-panel .monaco-list-row', { hasText: text });

async function check(summary) {
  await code.command('Notifications: Clear All Notifications');
  await code.command('Check This File on All Boards');
  await code.notification(summary).waitFor();
}

test('a shared overlay shows what is wrong on another board', async () => {
  await code.open('two/app.overlay');
  await code.statusItem.filter({ hasText: 'demo_board' }).waitFor();
  assert.equal(await code.editor.locator('.squiggly-error').count(), 0);
  await check('Checked 2 boards: problems on 1.');
  await problem(/For small_board\/demo_soc: .*red_led[^]*Ln 2,/).waitFor();
});

test('a finding moves with its line, and goes when that is edited', async () => {
  await code.editor.click();
  await code.goTo(1, 1);
  await keyboard.press('Enter');
  await problem(/red_led[^]*Ln 3,/).waitFor();
  await code.goTo(3, 1);
  await keyboard.press('Control+Shift+k');
  await problem('red_led').waitFor({ state: 'detached' });
});

test('the check sees unsaved text', () => check('Checked 2 boards: no problems.'));

test('a C file shows the alias that another board lacks', async () => {
  await code.open('two/src/main.c');
  await code.statusItem.filter({ hasText: 'demo_board' }).waitFor();
  await check('Checked 2 boards: problems on 1.');
  await problem(/small_board\/demo_soc has no alias sw0/).waitFor();
  await code.editor.locator('.squiggly-warning').waitFor();
});
