import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';

const here = import.meta.dirname;
const VSIX = path.join(here, '../../devicetree-kconfig.vsix');
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
};

function chromiumPath() {
  const found = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium'))
    .find(fs.existsSync);
  if (!found) throw new Error('These tests need chromium on PATH.');
  return found;
}

/** Installs the packaged extension in a fresh VS Code, and opens the folder in a browser. */
export async function startWorkbench(folder, { viewport = { width: 1280, height: 800 }, settings = {} } = {}) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-vscode-'));
  fs.mkdirSync(path.join(home, 'user/User'), { recursive: true });
  fs.writeFileSync(path.join(home, 'user/User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));
  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: '{}',
    XDG_DATA_HOME: `${home}/data`,
    XDG_CONFIG_HOME: `${home}/config`,
    ZEPHYR_BASE: '',
  };
  const common = [
    path.join(here, 'node_modules/code-server/out/node/entry.js'),
    '--user-data-dir',
    `${home}/user`,
    '--extensions-dir',
    `${home}/extensions`,
  ];
  execFileSync(process.execPath, [...common, '--install-extension', VSIX], { env, stdio: 'pipe' });

  const flags =
    '--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy --disable-workspace-trust';
  const server = spawn(process.execPath, [...common, ...flags.split(' ')], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let browser;
  const stop = async () => {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const url = await new Promise((resolve, reject) => {
      server.on('exit', () => reject(new Error('code-server stopped.')));
      server.stdout.on('data', (chunk) => {
        const address = /listening on (http\S+)/.exec(chunk)?.[1];
        if (address) resolve(address);
      });
    });
    const args = [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ];
    browser = await chromium.launch({ executablePath: chromiumPath(), args });
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(60_000);
    await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    return new Workbench(page, stop);
  } catch (error) {
    await stop();
    throw error;
  }
}

class Workbench {
  constructor(page, stop) {
    this.page = page;
    this.stop = stop;
    this.editor = page.locator('.editor-group-container.active .editor-instance .monaco-editor').first();
    this.statusItem = page.locator('.statusbar-item[id$="dtk.build"]');
    this.language = page.locator('.statusbar-item[id="status.editor.mode"]');
    this.webview = page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** Types into the open quick pick, and accepts the row that shows `label`. */
  async choose(typed, label = typed) {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  async command(title) {
    await this.page.keyboard.press('F1');
    await this.choose(`>${title}`, title);
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  async open(file) {
    await this.page.keyboard.press('F1');
    await this.choose(file, path.basename(file));
    await this.page.locator('.tab.active', { hasText: path.basename(file) }).waitFor();
    await this.editor.locator('.view-line').first().waitFor();
  }

  async goTo(line, column) {
    await this.page.keyboard.press('Control+g');
    await this.page.locator('.quick-input-box input').fill(`:${line}:${column}`);
    await this.page.keyboard.press('Enter');
    await this.page.locator('.statusbar-item', { hasText: `Ln ${line}, ` }).waitFor();
  }

  /** The editor drops the request when its own, for the light bulb, starts just after it. So it is asked again. */
  async showActions(title) {
    const row = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
    for (let triesLeft = 10; ; triesLeft--) {
      await this.page.keyboard.press('Control+.');
      try {
        return await row.waitFor({ timeout: 5000 });
      } catch (error) {
        if (triesLeft === 0) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
  }

  suggestion(label) {
    return this.page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label }).first();
  }

  /** The editor draws spaces as no-break spaces, which \s matches. */
  line(pattern) {
    return this.editor.locator('.view-line', { hasText: pattern });
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(here, 'screenshots', `${name}.png`) });
  }
}
