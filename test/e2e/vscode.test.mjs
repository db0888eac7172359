import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { workbenchWith } from './workbench.mjs';

const code = await workbenchWith({
  'typing/boards/demo_board.overlay': '&i2c0 {\n\teeprom@51 {\n\t\t\n\t};\n};\n',
  'fixing/boards/demo_board.overlay':
    '&i2c1 {\n\tbme280@76 {\n\t\tcompatible = "bosch,bme280";\n\t\treg = <0x76>;\n\t};\n};\n',
  'picking/app.overlay': '&uart7 {\n};\n',
  'watching/boards/demo_board.overlay': '#include "pins.dtsi"\n',
  'typing/prj.conf': '',
  'typing/braces.dtsi': '',
  'fixing/prj.conf': 'CONFIG_SENSOR=y\n',
  'picking/prj.conf': '',
  // Otherwise the board of the module around it would be guessed.
  'picking/sample.yaml': 'tests: { one: { platform_allow: [absent_board] } }\n',
  'watching/prj.conf': '',
});
const { page, keyboard } = code;
afterEach(() => keyboard.press('Escape'));

test('the example opens coloured, with its board in the status bar', async () => {
  await code.open('app/boards/demo_board.overlay');
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
  const colourOf = (text) =>
    code.editor.locator('.view-line span span', { hasText: text }).first().getAttribute('class');
  await code.editor.locator('.view-line span span', { hasText: /^&i2c0$/ }).waitFor();
  assert.equal(new Set(await Promise.all([/^&i2c0$/, /^compatible$/, /bosch,bme280/, /^0x76$/].map(colourOf))).size, 4);
});

test('a hover says what a property is and where it was set', async () => {
  await code.goTo(9, 5);
  await code.command('Show or Focus Hover');
  const hover = code.hover('The rate of SCL');
  assert.match(await hover.innerText(), /Legal values: 100000, 400000, 1000000[^]*Set to <400000> here/);
});

test("a command shows the binding's page", async () => {
  await code.goTo(23, 3);
  await code.command('Devicetree: Show Binding');
  await code.webview.getByRole('heading', { name: 'Deprecated properties' }).waitFor();
  assert.equal(await code.webview.locator('h1').innerText(), 'ti,tcan4x5x (on spi)');
});

test('accepting a compatible inserts its required properties', async () => {
  await code.command('View: Close All Editor Groups');
  await code.open('typing/boards/demo_board.overlay');
  await code.goTo(3, 3);
  await keyboard.type('compat');
  await code.suggestion('compatible').click();
  await code.suggestion('atmel,at24').click();
  await code.line(/reg\s=\s<0x51>;/).waitFor();
  await keyboard.type('256');
  await keyboard.press('Control+s');
  await page.locator('.tab.active:not(.dirty)').waitFor();
  const saved = code.read('typing/boards/demo_board.overlay');
  assert.match(
    saved,
    /^\t\tcompatible = "atmel,at24";\n\t\tsize = <256>;\n\t\tpagesize = <0>;\n\t\taddress-width = <8>;/m,
  );
});

test('a typed { closes as }; where it opens a node, and typing that too does not double it', async () => {
  await code.open('typing/braces.dtsi');
  for (const [typed, expected] of [
    ['/ {', '/ {};'],
    ['/ { a { b = <1>; }; };', '/ { a { b = <1>; }; };'],
    ['/ { \na { \nb;', '/ { \n\ta { \n\t\tb;\n\t};\n};'],
    ['&{', '&{}'],
    ['&{/soc} {', '&{/soc} {};'],
    ['a = "b {', 'a = "b {"'],
    ['// a {', '// a {'],
    ['/* a {', '/* a { */'],
  ]) {
    await keyboard.press('Control+a');
    await keyboard.press('Delete');
    await keyboard.type(typed, { delay: 30 });
    await keyboard.press('Escape');
    await page.locator('.tab.active.dirty').waitFor();
    await keyboard.press('Control+s');
    await page.locator('.tab.active:not(.dirty)').waitFor();
    assert.equal(code.read('typing/braces.dtsi'), expected);
  }
});

test("a report's code is a link to its page of the manual, in Problems and in the hover", async () => {
  const expectPage = async () => {
    await code.webview.getByRole('heading', { name: 'Why it matters' }).waitFor();
    assert.equal(await code.webview.locator('h1').innerText(), 'node-disabled');
  };
  await code.open('fixing/boards/demo_board.overlay');
  await code.command('Problems: Focus on Problems View');
  await page.locator('.markers-panel a', { hasText: 'node-disabled' }).click();
  await expectPage();
  await code.webview.getByRole('link', { name: '__device_dts_ord_N undeclared' }).click();
  await code.webview.locator('h2#__device_dts_ord_n-undeclared').waitFor();
  await code.command('View: Close All Editor Groups');
  await code.command('View: Toggle Panel Visibility');
  await code.open('fixing/boards/demo_board.overlay');
  await code.editor.locator('.squiggly-warning').waitFor();
  await code.goTo(1, 3);
  await code.command('Show or Focus Hover');
  await code.hover('i2c1 is disabled').locator('a', { hasText: 'node-disabled' }).click();
  await expectPage();
  await code.hover('i2c1 is disabled').waitFor({ state: 'hidden' });
});

test('the quick fix enables a bus', async () => {
  await code.command('View: Close All Editor Groups');
  await code.open('fixing/boards/demo_board.overlay');
  const squiggle = code.editor.locator('.squiggly-warning');
  await squiggle.waitFor();
  await code.goTo(1, 3);
  await code.showActions('Enable i2c1');
  await keyboard.press('Enter');
  await squiggle.waitFor({ state: 'detached' });
  assert.equal(await code.line(/status\s=\s"okay";/).count(), 1);
});

test('with no board the status bar asks, and a pick brings the errors', async () => {
  await code.open('picking/app.overlay');
  await code.statusItem.getByText('Select a board').waitFor();
  assert.equal(await code.editor.locator('.squiggly-error').count(), 0);
  await code.statusItem.click();
  await code.choose('demo', 'demo_board/demo_soc');
  await code.editor.locator('.squiggly-error').waitFor();
  await code.statusItem.getByText('demo_board/demo_soc').click();
  await code.choose('Files', 'Files in this build');
  const rows = page.locator('.quick-input-list .monaco-list-row');
  await rows.getByText('demo_soc.dtsi').waitFor();
  assert.match((await rows.allInnerTexts()).join(), /demo_board\.dts[^]*gpio\.h[^]*app\.overlay/);
});

test('a file that appears on disk is picked up', async () => {
  await code.open('watching/boards/demo_board.overlay');
  const squiggle = code.editor.locator('.squiggly-error');
  await squiggle.waitFor();
  code.write('watching/boards/pins.dtsi', '/ { };\n');
  await squiggle.waitFor({ state: 'detached' });
  assert.equal(await squiggle.count(), 0);
});
