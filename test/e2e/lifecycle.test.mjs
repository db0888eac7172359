// A newcomer's first minutes, in an empty window with no SDK, and then a server that dies.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { workbenchWith } from './workbench.mjs';

const code = await workbenchWith({}, { opens: null, width: 1700 });
const { page, keyboard } = code;
const squiggle = page.locator('.squiggly-warning');
const tab = (name) => page.locator('.tab', { hasText: name });
const isLoaded = (image) => image.evaluate((each) => each.decode().then(() => each.naturalWidth > 100));

/** The page that has this element, among the several that are open. */
async function pageWith(selector) {
  for (let tries = 0; tries < 300; tries++, await sleep(200))
    for (const frame of page.frames())
      if (
        await frame
          .locator(selector)
          .count()
          .catch(() => 0)
      )
        return frame;
  throw new Error(`No page has ${selector}.`);
}

async function takeStep(title, button, heading) {
  await tab('Walkthrough').click();
  const step = page.locator('.getting-started-step', { hasText: title });
  if ((await step.getAttribute('aria-expanded')) !== 'true') await step.locator('.step-title').click();
  await step.getByRole('button', { name: button }).waitFor();
  if (heading) await pageWith(`h1:text("${heading}")`);
  await code.screenshot(`walkthrough-${title.replace(/\W+/g, '-')}`);
  await step.getByRole('button', { name: button }).click();
}

/** Waits for a server other than `gone`, and for a report on the open file. */
async function serverAfter(gone) {
  for (let tries = 0; tries < 300; tries++, await sleep(200)) {
    const servers = code.languageServers();
    if (servers.length !== 1 || servers[0] === gone) continue;
    await squiggle.first().waitFor();
    return servers[0];
  }
  throw new Error('No server was started.');
}

test("the extension's page shows its icon and its picture", async () => {
  await keyboard.press('Control+Shift+x');
  await page.locator('.extension-list-item', { hasText: 'Devicetree & Kconfig' }).first().click();
  assert.ok(await isLoaded(code.webview.getByRole('img', { name: /^An overlay in VS Code/ })));
  assert.ok(await isLoaded(page.locator('.extension-editor img.icon')));
});

test('the settings are described, and the codes of rules are completed', async () => {
  // The extension's page would take the focus from the palette.
  await tab('Extension:')
    .getByRole('button', { name: /^Close/ })
    .click();
  await code.command('View: Close Primary Side Bar');
  await code.command('Preferences: Open Settings (UI)');
  await page.locator('.settings-editor .setting-item-contents').first().waitFor();
  await keyboard.type('@ext:dtk.devicetree-kconfig dtk');
  // In a browser, a setting that names a folder belongs to the remote side.
  await page
    .locator('.settings-tabs-widget')
    .getByText(/^Remote/)
    .click();
  await page.locator('.setting-item-contents', { hasText: 'It takes the place of ZEPHYR_BASE' }).waitFor();
  await code.screenshot('settings');
  await code.command('Preferences: Open User Settings (JSON)');
  await code.line('workbench').first().waitFor();
  await code.goTo(1, 2);
  await keyboard.insertText('"dtk.rules": {},\n');
  await code.goTo(1, 16);
  await keyboard.type('"pin-');
  await keyboard.press('Control+Space');
  await code.suggestion('pin-conflict').waitFor();
  await code.screenshot('rule-codes');
  await keyboard.press('Escape');
  await code.command('File: Revert File');
  await code.command('View: Close All Editor Groups');
});

test('the walkthrough can be followed to its end', async () => {
  await code.command('Welcome: Open Walkthrough');
  await code.choose('Devicetree', 'Get Started with Devicetree');
  await takeStep('Open the example', 'Open the Example');
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
  assert.equal(await squiggle.count(), 0);

  await code.goTo(18, 1);
  await keyboard.press('Control+Shift+k');
  await takeStep('Make a mistake', 'Show the Problems', 'What is reported');
  await page.locator('.markers-panel .monaco-list-row', { hasText: 'spi0 is disabled' }).waitFor();
  await keyboard.press('Control+j');

  await takeStep('See the hardware', 'Open the Topology');
  await pageWith('.node[aria-label^="weather"]');
  await takeStep('Set an option', 'Open the Configuration');
  const options = await pageWith('[role=treeitem]');
  await options.getByRole('searchbox').fill('history');
  await options.getByRole('treeitem', { name: 'Command history' }).locator('.checkbox').click();
  await options.getByRole('treeitem', { name: 'Command history', checked: true }).waitFor();

  await takeStep('Open your own project', 'Open the Manual', 'What to open');
  const manual = await pageWith('h1#manual');
  await manual.getByRole('link', { name: 'Settings and commands' }).click();
  await pageWith('h2#untrusted-workspaces');
});

test('a server that died comes back with the unsaved text, the picks and the open view', async () => {
  await tab('Configuration')
    .getByRole('button', { name: /^Close/ })
    .click();
  await tab('demo_board.overlay').click();
  await code.command('Devicetree: Select Board...');
  await code.choose('demo', 'demo_board/demo_soc');
  await code.command('View: Join All Editor Groups');
  await tab('Topology')
    .getByRole('button', { name: /^Close/ })
    .click();
  await tab('prj.conf').click();
  await code.command('Open Topology to the Side');
  const picture = await pageWith('.node[aria-label^="weather"]');
  await tab('demo_board.overlay').click();

  const first = await serverAfter();
  process.kill(first, 'SIGKILL');
  await serverAfter(first);
  await code.goTo(11, 2);
  await keyboard.insertText('wet_');
  await picture.getByRole('option', { name: /^wet_weather/ }).waitFor();
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
  await tab('prj.conf').click();
  await code.statusItem.and(page.locator('[aria-label*="your pick"]')).waitFor();
  await tab('demo_board.overlay').click();
  assert.equal(await code.notification(/server|connection/i).count(), 0);
});

test('a server that hangs is replaced by the command', async () => {
  const hung = await serverAfter();
  process.kill(hung, 'SIGSTOP');
  await code.command('Restart Language Server');
  assert.notEqual(await serverAfter(hung), hung);
});

test('a server that keeps dying is left stopped, until the user asks', async () => {
  const message = code.notification('stopped 5 times in 3 minutes');
  let last;
  for (let deaths = 0; deaths < 5; deaths++) process.kill((last = await serverAfter(last)), 'SIGKILL');
  await message.waitFor();
  await code.statusItem.getByText('Server stopped').waitFor();
  await code.screenshot('server-stopped');
  assert.deepEqual(code.languageServers(), []);
  assert.equal(await code.notification(/server|connection/i).count(), 1);
  await pageWith('.notice:has-text("The language server has stopped.")');
  await message.getByRole('button', { name: 'Restart' }).click();
  await serverAfter(last);
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
});
