// A folder from a stranger, in Restricted Mode: an application with no Zephyr beside it, and markup in every name.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { workbenchWith } from './workbench.mjs';

const MARKUP = '<img src=x> $(bug) [run](command:x)';
const APPLICATION = '$(bug) <i>app';
const OVERLAY = 'boards/demo_board.overlay';

const code = await workbenchWith(
  {
    'sdk/zephyr/VERSION': 'VERSION_MAJOR = 4\nVERSION_MINOR = 2\nPATCHLEVEL = 0\n',
    'sdk/zephyr/boards/example/odd/board.yml': `board: { name: odd, full_name: "${MARKUP}", socs: [{ name: $(bug) }] }\n`,
    'sdk/zephyr/boards/example/odd/odd.dts': '#include "../demo_board/demo_board.dts"\n',
    [`${APPLICATION}/prj.conf`]: 'CONFIG_ODD=y\n',
    [`${APPLICATION}/CMakeLists.txt`]: 'execute_process(COMMAND touch ran)\n',
    [`${APPLICATION}/Kconfig`]: `source "Kconfig.zephyr"
config ODD
\tbool "Odd <img src=x>"
\thelp
\t  Help ${MARKUP}
config RUNS
\tstring
\tdefault "$(shell,touch ran)"
`,
    [`${APPLICATION}/dts/bindings/odd.yaml`]: `description: About ${MARKUP}\ncompatible: acme,odd\n`,
    [`${APPLICATION}/${OVERLAY}`]: `/ {
\tmodel = "${MARKUP}";
\todd: odd { compatible = "acme,odd"; };
};
&i2c1 { clock-frequency = <100000>; };
`,
  },
  {
    exampleAt: 'sdk/zephyr',
    opens: APPLICATION,
    isTrusted: false,
    settings: { 'security.workspace.trust.startupPrompt': 'never' },
  },
);
const { page, keyboard, webview: view } = code;
const pick = (text) => page.locator('.quick-input-list .monaco-list-row', { hasText: text });

async function expectOnlyText(place, text) {
  await place.getByText(text).first().waitFor();
  assert.equal(await place.locator('img, i, .codicon-bug, a[href^="command:x"], a[data-href^="command:x"]').count(), 0);
}

/** Even markup that did reach the page could run nothing and load nothing. */
async function expectLockedPage() {
  const refused = await view.locator('body').evaluate((body) => {
    const directives = new Set();
    return new Promise((resolve) => {
      body.ownerDocument.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
        if (directives.add(effectiveDirective).size === 2) resolve([...directives].sort());
      });
      body.insertAdjacentHTML('beforeend', '<img hidden src="data:," onerror="document.title = 1">');
      setTimeout(() => resolve([...directives]), 10_000);
    });
  });
  assert.deepEqual(refused, ['img-src', 'script-src-attr']);
  await code.command('View: Close All Editor Groups');
}

test('in Restricted Mode, Zephyr can be located and the overlay is checked', async () => {
  await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  await code.open(OVERLAY);
  await code.statusItem.getByText('Select a board').click();
  await code.choose('Locate');
  await pick('..').filter({ hasNotText: 'Locate' }).waitFor();
  await page.locator('.quick-input-box input').fill(path.join(code.folder, 'sdk', path.sep));
  await pick('zephyr').waitFor();
  await keyboard.press('Enter');
  await code.statusItem.getByText('demo_board/demo_soc').waitFor();
  await code.editor.locator('.squiggly-warning').first().waitFor();
});

test('markup stays text in a hover, and in the tooltip of the status bar', async () => {
  await code.goTo(3, 30);
  await code.command('Show or Focus Hover');
  await expectOnlyText(code.hover('About'), `About ${MARKUP}`);
  await keyboard.press('Escape');
  await code.statusItem.hover();
  await expectOnlyText(code.hover('Application:'), APPLICATION);
});

test('markup stays text in the topology', async () => {
  await code.command('Open Topology to the Side');
  await view.getByRole('option', { name: /^odd\b/ }).click();
  await expectOnlyText(view.locator('body'), `About ${MARKUP}`);
  assert.equal(await view.locator('h1').innerText(), MARKUP);
  await expectLockedPage();
});

test('markup stays text in the configuration view and in an explanation', async () => {
  await code.open('prj.conf');
  await code.command('Kconfig: Open Configuration');
  await view.getByRole('treeitem', { name: 'Odd <img src=x>' }).locator('.label').click();
  await expectOnlyText(view.locator('body'), `Help ${MARKUP}`);
  await expectLockedPage();

  await code.open('prj.conf');
  await code.goTo(1, 9);
  await code.command('Explain Symbol or Node');
  await expectOnlyText(view.locator('body'), `Help ${MARKUP}`);
  await expectLockedPage();
});

test('markup stays text in quick picks, the status bar and notifications', async () => {
  await code.open('prj.conf');
  await code.statusItem.click();
  await expectOnlyText(pick('Application'), APPLICATION);
  await code.choose('Board');
  await expectOnlyText(pick('odd/'), MARKUP);
  await pick('odd/').click();
  await expectOnlyText(code.statusItem, 'odd/$(bug)');

  await code.goTo(2, 1);
  await code.command('Explain Symbol or Node');
  await page.getByText('A CONFIG_ symbol, a label').waitFor();
  await keyboard.type('[run](command:x)\n');
  await expectOnlyText(code.notification('command:x'), '[run]');
});

test('nothing of the workspace was run', () => {
  const files = fs.readdirSync(path.dirname(code.folder), { recursive: true });
  assert.ok(files.some((file) => file.endsWith('CMakeLists.txt')));
  assert.ok(!files.some((file) => path.basename(file) === 'ran'));
});
