import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, afterEach } from 'node:test';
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

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/**
 * Gives the tests of one file a fresh VS Code that has the packaged extension, and takes a screenshot after each.
 * `files` lie over a copy of the example, which goes to `exampleAt`. The window has the folder `opens`, or none for null.
 */
export async function workbenchWith(files, options = {}) {
  const { exampleAt = '.', opens = '.', isTrusted = true, settings = {}, width = 1280 } = options;
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-vscode-'));
  const folder = path.join(home, 'work');
  fs.cpSync(path.join(here, '../../examples'), path.join(folder, exampleAt), { recursive: true });
  writeFiles(folder, files);
  writeFiles(home, { 'user/User/settings.json': JSON.stringify({ ...SETTINGS, ...settings }) });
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

  const flags = '--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy';
  const trust = isTrusted ? ['--disable-workspace-trust'] : [];
  const server = spawn(process.execPath, [...common, ...flags.split(' '), ...trust], {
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
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    page.setDefaultTimeout(60_000);
    await page.goto(
      opens === null ? `${url}?ew=true` : `${url}?folder=${encodeURIComponent(path.join(folder, opens))}`,
    );
    await page
      .locator(opens === null ? '.statusbar-item' : '.explorer-folders-view .monaco-list-row')
      .first()
      .waitFor();
    const code = new Workbench(page, folder, server.pid);
    afterEach((t) => code.screenshot(t.name.replace(/\W+/g, '-')));
    after(stop);
    return code;
  } catch (error) {
    await stop();
    throw error;
  }
}

class Workbench {
  constructor(page, folder, processGroup) {
    this.page = page;
    this.keyboard = page.keyboard;
    this.folder = folder;
    this.processGroup = processGroup;
    this.editor = page.locator('.editor-group-container.active .editor-instance .monaco-editor').first();
    this.statusItem = page.locator('.statusbar-item[id$="dtk.build"]');
    this.language = page.locator('.statusbar-item[id="status.editor.mode"]');
    this.webview = page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), 'utf8');
  }

  write(name, text) {
    writeFiles(this.folder, { [name]: text });
  }

  /** The ids of the language servers that this VS Code is running, and of no other's. */
  languageServers() {
    return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,pgid=,args='], { encoding: 'utf8' })
      .split('\n')
      .map((line) => /^ *(\d+) +(\d+) .*dist\/dtk\.js lsp/.exec(line))
      .flatMap((match) => (Number(match?.[2]) === this.processGroup ? Number(match[1]) : []));
  }

  /** Types into the open quick pick, and accepts the row that shows `label`. */
  async choose(typed, label = typed) {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  /** A page that takes the focus late closes the palette, which is then opened again. */
  async command(title) {
    const row = this.page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first();
    const timeout = 3000;
    for (let triesLeft = 20; ; triesLeft--) {
      try {
        await this.keyboard.press('F1');
        await this.page.locator('.quick-input-box input').fill(`>${title}`, { timeout });
        await row.waitFor({ timeout });
        break;
      } catch (error) {
        if (triesLeft === 0) throw error;
      }
    }
    await row.click();
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  async open(file) {
    await this.keyboard.press('F1');
    await this.choose(file, path.basename(file));
    await this.page.locator('.tab.active', { hasText: path.basename(file) }).waitFor();
    await this.editor.locator('.view-line').first().waitFor();
  }

  async goTo(line, column) {
    await this.keyboard.press('Control+g');
    await this.page.locator('.quick-input-box input').fill(`:${line}:${column}`);
    await this.keyboard.press('Enter');
    await this.page.locator('.statusbar-item', { hasText: `Ln ${line}, ` }).waitFor();
  }

  /** The editor drops the request when its own, for the light bulb, starts just after it. So it is asked again. */
  async showActions(title) {
    const row = this.page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
    for (let triesLeft = 10; ; triesLeft--) {
      await this.keyboard.press('Control+.');
      try {
        return await row.waitFor({ timeout: 5000 });
      } catch (error) {
        if (triesLeft === 0) throw error;
        await this.keyboard.press('Escape');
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

  /** Of the editor on the left, whether or not it has the focus. */
  leftLine(pattern) {
    return this.page.locator('.editor-group-container').first().locator('.view-line', { hasText: pattern });
  }

  hover(text) {
    return this.page.locator('.monaco-hover:visible', { hasText: text });
  }

  notification(text) {
    return this.page.locator('.notification-list-item', { hasText: text });
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(here, 'screenshots', `${name}.png`) });
  }
}
