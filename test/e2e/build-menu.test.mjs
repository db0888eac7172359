import assert from 'node:assert/strict';
import { test } from 'node:test';
import { require as requireTs } from 'tsx/cjs/api';
import { workbenchWith } from './workbench.mjs';

const { splitFiles } = requireTs('../fixtures/memory-disk.ts', import.meta.url);
const { SYSBUILD_CMAKE, WITH_SYSBUILD } = requireTs('../fixtures/sysbuild.ts', import.meta.url);

const code = await workbenchWith(
  {
    ...WITH_SYSBUILD,
    ...splitFiles(SYSBUILD_CMAKE),
    'app/prj.conf': 'CONFIG_GREETING="hello"\n',
    'app/sysbuild/mcuboot.conf': 'CONFIG_BOOT_SERAIL=y\n',
  },
  { exampleAt: 'example' },
);
const { page, keyboard } = code;

async function fromMenu(label) {
  await code.statusItem.click();
  await page.locator('.quick-input-title', { hasText: 'Zephyr build' }).waitFor();
  await code.choose(label);
}

test('a guessed board is shown as a guess, and other images are checked unopened', async () => {
  await code.open('app/prj.conf');
  await code.statusItem.getByText('anvil/a1 (guess)').waitFor();
  await code.command('View: Focus Problems');
  const problem = (words) => page.locator('.markers-panel .monaco-list-row', { hasText: words });
  await problem('For mcuboot: CONFIG_BOOT_SERAIL is not defined').waitFor();
  await problem('Set SB_CONFIG_GREETING="hello" in sysbuild.conf instead').waitFor();
});

test('a CMake variable from the menu reaches the build', async () => {
  await code.open('app/prj.conf');
  await fromMenu('CMake variables');
  await page.locator('.quick-input-box input[placeholder="NAME=VALUE"]').fill('-DSB_CONFIG_GREETING="hello"');
  await keyboard.press('Enter');
  await code.editor.locator('.squiggly-warning').waitFor({ state: 'detached' });
  await code.statusItem.click();
  await page.locator('.quick-input-list .monaco-list-row', { hasText: 'SB_CONFIG_GREETING="hello"' }).waitFor();
});

test('the doctor says what was found', async () => {
  await keyboard.press('Escape');
  await fromMenu('What was found');
  await code.line(/^Zephyr\s+4\./).waitFor();
  await code.line(/mcuboot\sfor\sanvil/).waitFor();
});

test('the topology shows the image that was picked', async () => {
  await code.open('app/prj.conf');
  await fromMenu('Image');
  await page.locator('.quick-input-title', { hasText: 'Show the image' }).waitFor();
  await code.choose('mcuboot');
  await code.statusItem.getByText('mcuboot: anvil/a1').waitFor();
  assert.match(await page.locator('.tab.active').innerText(), /mcuboot\.conf/);
  await code.command('Open Topology to the Side');
  await page.locator('.tab', { hasText: 'Topology: mcuboot' }).waitFor();
  await code.webview
    .getByText(/app.*mcuboot/)
    .first()
    .waitFor();
});
