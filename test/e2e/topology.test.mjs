import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { workbenchWith } from './workbench.mjs';

const root = path.join(import.meta.dirname, '../..');
const OVERLAY = 'typing/boards/demo_board.overlay';
const typing = { 'editor.quickSuggestions': { other: 'off' }, 'editor.suggestOnTriggerCharacters': false };
const code = await workbenchWith(
  {
    [OVERLAY]: '&i2c0 {\n\t\n};\n',
    'typing/prj.conf': 'CONFIG_SENSOR=y\n',
    'hostile/boards/demo_board.overlay': '/ { model = "</script><img src=x>"; };\n',
    'hostile/prj.conf': '',
    'empty/prj.conf': '# Nothing yet.\n',
    'empty/CMakeLists.txt': 'set(BOARD demo_board)\nfind_package(Zephyr)\n',
    'bare/prj.conf': '# Nothing yet.\n',
    'bare/CMakeLists.txt': 'set(BOARD demo_board)\nfind_package(Zephyr)\n',
  },
  { settings: { '[devicetree]': typing } },
);
const { page, keyboard, folder, webview: view } = code;

const node = (name, state = {}) => view.getByRole('option', { name: new RegExp(`^${name}\\b`), ...state });
const details = () => view.getByRole('complementary', { name: 'Details' });
const left = () => page.locator('.editor-group-container').first();
const zoom = () => view.getByRole('button', { name: 'Fit the width' }).innerText();

async function focusEditorAt(line, column) {
  await left().locator('.view-lines').click();
  await code.goTo(line, column);
}

test('the title bar opens the picture, with disabled nodes hidden', async () => {
  await code.open(OVERLAY);
  await page.getByRole('button', { name: 'Open Topology to the Side' }).click();
  await node('eeprom, atmel,at24, 0x50, enabled, driver off').waitFor();
  assert.equal(await node('uart1').count(), 0);
  assert.ok(parseInt(await zoom()) >= 85, 'it can be read without zooming');
});

test('a typed device appears unsaved, and the zoom and the selection stay', async () => {
  await node('i2c0').click();
  const fitted = await zoom();
  await view.getByRole('button', { name: 'Zoom out' }).click();
  const chosen = await zoom();
  assert.notEqual(chosen, fitted);
  await focusEditorAt(2, 2);
  await keyboard.type('weather: bme280@76 { compatible = "bosch,bme280"; reg = <0x76>; };');
  await node('weather, bosch,bme280, 0x76, enabled, driver on, added').waitFor();
  await node('weather').and(view.locator('[aria-current=true]')).waitFor();
  await node('i2c0', { selected: true }).waitFor();
  assert.equal(await zoom(), chosen);
  assert.doesNotMatch(code.read(OVERLAY), /weather/);
});

test("a click goes to the source, in a vendor's file too", async () => {
  await node('gpio1').click();
  await left().locator('.tab.active', { hasText: 'demo_soc.dtsi' }).waitFor();
  await node('weather').dblclick();
  await left().locator('.tab.active', { hasText: 'demo_board.overlay' }).waitFor();
  await page.locator('.statusbar-item', { hasText: /Ln 2, .*selected/ }).waitFor();
  assert.match(await details().innerText(), /CONFIG_BME280[^]*Starts after[^]*i2c0/);
});

test('the last good picture stays while the text is broken', async () => {
  const notice = view.getByText('Showing the last good picture.');
  await focusEditorAt(1, 1);
  await keyboard.type('"');
  await keyboard.press('Delete');
  await notice.waitFor();
  assert.equal(await node('weather').count(), 1);
  await keyboard.press('Control+z');
  await keyboard.press('Control+z');
  await notice.waitFor({ state: 'hidden' });
});

test('a node is enabled and disabled from the picture, as edits that can be undone', async () => {
  await view.getByRole('checkbox', { name: 'Show disabled nodes' }).check();
  await node('uart1').click();
  await details().getByRole('button', { name: 'Enable' }).click();
  await code.leftLine(/&uart1/).waitFor();
  await node('uart1, .* enabled, .*changed').waitFor();
  await view.getByRole('button', { name: 'Undo' }).click();
  await code.leftLine(/&uart1/).waitFor({ state: 'detached' });
  await node('uart1, .* disabled').waitFor();

  await view.getByRole('checkbox', { name: 'Show disabled nodes' }).uncheck();
  await node('eeprom').click();
  await details().getByRole('button', { name: 'Disable' }).click();
  await node('eeprom, .* disabled, .*changed').waitFor();
  await code.leftLine(/status\s=\s"disabled";/).waitFor();
});

test('the keyboard searches, moves and changes tabs', async () => {
  await view.getByRole('listbox').focus();
  await keyboard.press('/');
  await keyboard.type('green');
  await keyboard.press('Enter');
  await node('green_led', { selected: true }).waitFor();
  await view.locator('.link-line').waitFor({ state: 'attached' });
  await keyboard.press('Escape');
  await keyboard.press('ArrowLeft');
  await node('leds', { selected: true }).waitFor();
  await keyboard.press('2');
  await view.getByRole('row', { name: /13 green_led/ }).waitFor();
  await keyboard.press('3');
  await view.getByRole('button', { name: '0x76, used: weather' }).waitFor();
  await keyboard.press('4');
  await view.getByRole('row', { name: /storage_partition.*32 KiB/ }).waitFor();
  await keyboard.press('1');
});

test("a pin is moved from the details and from the Pins tab, by overriding the board's line", async () => {
  await node('green_led').click();
  await details().getByRole('button', { name: 'Pin of gpios' }).click();
  await code.choose('gpio0 20');
  await code.leftLine(/gpios\s=\s<&gpio0\s\D*20\sGPIO_ACTIVE_LOW/).waitFor();
  await details().getByRole('button', { name: 'Pin of gpios' }).getByText('gpio0 20').waitFor();
  await details().getByRole('combobox', { name: 'Flags of gpios' }).selectOption('active high');
  await code.leftLine(/gpios\s=\s<&gpio0\s\D*20\sGPIO_ACTIVE_HIGH/).waitFor();

  await view.getByRole('tab', { name: 'Pins' }).click();
  await view.getByRole('button', { name: 'Move green_led gpios' }).click();
  await code.choose('header 2', 'gpio1 5');
  await code.leftLine(/gpios\s=\s<&gpio1\s\D*5\s/).waitFor();
  await view.getByRole('button', { name: 'gpio0 3: free' }).click();
  await code.choose('green_led');
  await code.leftLine(/gpios\s=\s<&gpio0\s\D*3\s/).waitFor();
  await view.getByRole('button', { name: 'Undo' }).click();
  await view.getByRole('row', { name: /^gpio1 5 green_led/ }).waitFor();
});

test('a property is edited in the details, and a bad value is refused', async () => {
  await view.getByRole('tab', { name: 'Topology' }).click();
  await node('eeprom').click();
  const size = details().getByRole('textbox', { name: 'pagesize' });
  await size.fill('LARGE');
  await size.press('Enter');
  await details()
    .getByText(/LARGE is not/)
    .waitFor();
  assert.equal(await size.inputValue(), 'LARGE');
  await size.fill('');
  // These keys are shortcuts anywhere else on the page.
  await size.pressSequentially('0x1e3d');
  await size.press('Enter');
  await code.leftLine(/pagesize\s=\s<0x1e3d/).waitFor();

  await node('i2c0').click();
  await details().getByRole('combobox', { name: 'Add a property…' }).selectOption('clock-frequency');
  await details().getByRole('combobox', { name: 'clock-frequency' }).selectOption('400000');
  await node('i2c0, .*400 kHz').waitFor();

  await node('uart0').click();
  await details().getByRole('combobox', { name: 'current-speed' }).selectOption('9600');
  await node('uart0, .*9600 baud').waitFor();
  await details().getByRole('combobox', { name: 'Add a property…' }).selectOption('hw-flow-control');
  await code.leftLine(/hw-flow-control;/).waitFor();
  await details().getByRole('checkbox', { name: 'hw-flow-control' }).click();
  await code.leftLine(/hw-flow-control;/).waitFor({ state: 'detached' });
  await details().getByRole('button', { name: 'Reset current-speed' }).click();
  await node('uart0, .*115200 baud').waitFor();
});

test('the picture follows the editor to another application, and outlasts a reload', async () => {
  await focusEditorAt(1, 1);
  await code.command('File: Save');
  await code.open('app/boards/demo_board.overlay');
  await node('supervisor').click();
  await page.locator('.tab', { hasText: 'Topology: app' }).waitFor();
  await details().getByText('nxp,fs26-wdog').waitFor();
  await code.reload();
  await node('supervisor', { selected: true }).waitFor();
});

test('a driver is turned on, and an overlay that an edit created goes with its undo', async () => {
  const overlay = path.join(folder, 'bare/app.overlay');
  await focusEditorAt(1, 1);
  await code.open('bare/prj.conf');
  await page.locator('.tab', { hasText: 'Topology: bare' }).waitFor();
  await node('eeprom').click();
  await details().getByRole('button', { name: 'Turn the driver on' }).click();
  await node('eeprom, .*driver on').waitFor();
  await details().getByRole('textbox', { name: 'timeout' }).fill('9');
  await keyboard.press('Enter');
  await code.leftLine(/timeout\s=\s<9>;/).waitFor();
  await view.getByRole('button', { name: 'Undo' }).click();
  await node('eeprom, .*driver on$').waitFor();
  while (fs.existsSync(overlay)) await page.waitForTimeout(100);
  await view.getByRole('button', { name: 'Redo' }).click();
  await node('eeprom, .*changed').waitFor();
  await view.getByRole('button', { name: 'Save' }).click();
  await view.getByRole('button', { name: 'Save', disabled: true }).waitFor();
  assert.equal(code.read('bare/app.overlay'), '&eeprom {\n\ttimeout = <9>;\n};\n');
  assert.match(code.read('bare/prj.conf'), /CONFIG_EEPROM=y/);
});

test('a device is added on a bus, and its two files are undone, redone and saved together', async () => {
  const overlay = 'empty/boards/demo_board.overlay';
  await focusEditorAt(1, 1);
  await code.open('empty/prj.conf');
  await page.locator('.tab', { hasText: 'Topology: empty' }).waitFor();
  await view.getByRole('tab', { name: 'I²C' }).click();
  await view.getByRole('tabpanel').getByRole('button', { name: 'Add a device…' }).click();
  await code.choose('bme280', 'bosch,bme280');
  const device = view.getByRole('row', { name: /bosch,bme280/ });
  await device.waitFor();
  await code.notification('In C:').waitFor();
  await code.command('Notifications: Clear All Notifications');
  await view.getByRole('button', { name: 'Undo' }).click();
  await device.waitFor({ state: 'detached' });
  await view.getByRole('button', { name: 'Save', disabled: true }).waitFor();
  assert.ok(!fs.existsSync(path.join(folder, overlay)));
  await view.getByRole('button', { name: 'Redo' }).click();
  await device.waitFor();
  await view.getByRole('button', { name: 'Save' }).click();
  await view.getByRole('button', { name: 'Save', disabled: true }).waitFor();
  assert.match(code.read(overlay), /compatible = "bosch,bme280";/);
  assert.match(code.read('empty/prj.conf'), /CONFIG_SENSOR=y/);
});

test('the exported page works alone, zooms and pans, and its data stays text', async () => {
  const file = path.join(folder, 'hostile.html');
  const args = [path.join(root, 'dist/dtk.js'), 'topology', path.join(folder, 'hostile'), '--format', 'html'];
  const env = { ...process.env, ZEPHYR_BASE: '' };
  fs.writeFileSync(file, execFileSync(process.execPath, args, { env, maxBuffer: 2 ** 26, stdio: 'pipe' }));
  const exported = await page.context().browser().newPage();
  const heard = [];
  exported.on('console', (message) => heard.push(message.text()));
  exported.on('pageerror', (error) => heard.push(error.message));
  exported.on('request', (request) => heard.push(request.url()));
  await exported.goto(pathToFileURL(file).href);
  await exported.getByRole('option', { name: /^eeprom/ }).click();
  await exported.getByRole('heading', { name: 'eeprom' }).waitFor();
  assert.equal(await exported.locator('h1').innerText(), '</script><img src=x>');
  assert.equal(await exported.getByRole('button', { name: /Disable|driver/ }).count(), 0);
  assert.equal(await exported.getByRole('textbox').count(), 0);

  const eeprom = exported.getByRole('option', { name: /^eeprom/ });
  const before = await eeprom.boundingBox();
  await eeprom.hover();
  await exported.keyboard.down('Control');
  for (let turn = 0; turn < 4; turn++) await exported.mouse.wheel(0, -100);
  await exported.keyboard.up('Control');
  await exported.getByText('223%').waitFor();
  const zoomed = await eeprom.boundingBox();
  assert.ok(Math.abs(zoomed.x + zoomed.width / 2 - before.x - before.width / 2) < 5, 'it zooms around the pointer');
  await exported.mouse.move(300, 500);
  await exported.mouse.down();
  await exported.mouse.move(250, 440, { steps: 3 });
  await exported.mouse.up();
  const dragged = await eeprom.boundingBox();
  assert.deepEqual([zoomed.x - dragged.x, zoomed.y - dragged.y].map(Math.round), [50, 60]);
  assert.equal(await eeprom.getAttribute('aria-selected'), 'true');
  assert.deepEqual(heard, [pathToFileURL(file).href]);
  await exported.close();
});
