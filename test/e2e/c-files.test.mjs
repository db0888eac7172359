import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { workbenchWith } from './workbench.mjs';

const code = await workbenchWith({ 'drivers/weather.c': '#define DT_DRV_COMPAT bosch_bme280\n' });
const { page, keyboard } = code;
afterEach(() => keyboard.press('Escape'));

test('a C file shows its build, and values', async () => {
  await code.open('app/src/main.c');
  await code.statusItem.filter({ hasText: 'demo_board' }).waitFor();
  assert.equal((await code.language.innerText()).trim(), 'C');
  await code.goTo(20, 75);
  await code.command('Show or Focus Hover');
  await code.hover(/Value: 115200/).waitFor();
});

test('C is given no formatter', async () => {
  await code.goTo(1, 1);
  await keyboard.press('Control+Shift+i');
  await page
    .getByText(/no formatter for 'c'/i)
    .first()
    .waitFor();
});

test('C completes an option', async () => {
  await code.goTo(17, 1);
  await keyboard.type('int size = CONFIG_LOG_BU', { delay: 100 });
  await code.suggestion('CONFIG_LOG_BUFFER_SIZE').waitFor();
  await keyboard.press('Enter');
  await keyboard.type(';\n');
});

test('C completes a label, and a fix enables its node', async () => {
  await keyboard.type('void *port = DEVICE_DT_GET(DT_NODELABEL(', { delay: 30 });
  await code.suggestion('gpio0').waitFor();
  await code.screenshot('labels-in-C');
  await keyboard.type('uart1');
  await keyboard.press('Escape');
  await code.editor.locator('.squiggly-warning').waitFor();
  await code.goTo(18, 16);
  await code.showActions('Enable uart1');
  await code.screenshot('a-fix-in-C');
  await keyboard.press('Enter');
  await code.editor.locator('.squiggly-warning').waitFor({ state: 'detached' });
});

test('a compatible leads to its driver, which knows its instances', async () => {
  await code.open('app/boards/demo_board.overlay');
  await code.goTo(12, 22);
  await code.command('Go to Implementations');
  await page.locator('.tab.active', { hasText: 'weather.c' }).waitFor();
  await code.command('Show or Focus Hover');
  await code.hover('3 enabled instances').waitFor();
});

test('a binding is checked and completed', async () => {
  await code.open('dts/bindings/example,header.yaml');
  await keyboard.press('Control+End');
  await keyboard.type('\nchild-b');
  await keyboard.press('Control+Space');
  await code.suggestion('child-binding').waitFor();
  await keyboard.press('Escape');
  await keyboard.type('inding: 3');
  await code.editor.locator('.squiggly-error').first().waitFor();
});
