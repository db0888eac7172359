// Runs the manual's set-up in Debian's Neovim, on a copy of the example.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';

const root = path.resolve(import.meta.dirname, '../..');

test("the manual's set-up for Neovim gives diagnostics, formatting, hover and completion", (t) => {
  const top = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-neovim-'));
  t.after(() => fs.rmSync(top, { recursive: true }));
  const write = (name, text, mode) => fs.writeFileSync(path.join(top, name), text, { mode });
  const manual = fs.readFileSync(path.join(root, 'docs/other-editors.md'), 'utf8');
  fs.cpSync(path.join(root, 'examples'), top, { recursive: true });
  write('init.lua', /^## Neovim 0\.7$[^]*?```lua\n([^]*?)```/m.exec(manual)[1]);
  write('dtk', `#!/bin/sh\nexec "${process.execPath}" "${root}/dist/dtk.js" "$@"\n`, 0o755);
  write('app/boards/demo_board.overlay', '&i2c0{\n  clock-frequency="fast";\n};\n');
  write('app/prj.conf', 'CONFIG_NO_SUCH_THING=y\n');
  fs.copyFileSync(path.join(import.meta.dirname, 'neovim.lua'), path.join(top, 'use.lua'));

  execFileSync('nvim', ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', 'luafile use.lua'], {
    cwd: top,
    env: { HOME: top, PATH: `${top}${path.delimiter}${process.env.PATH}` },
    stdio: 'ignore',
    timeout: 180_000,
  });
  const seen = JSON.parse(fs.readFileSync(path.join(top, 'seen.json'), 'utf8'));
  assert.equal(seen.failure, undefined);
  assert.equal(seen.filetype, 'dts');
  assert.deepEqual(seen.diagnostics, [['wrong-type', 1, 18]]);
  assert.equal(seen.formatted, '&i2c0 {\n\tclock-frequency = "fast";\n};');
  assert.match(seen.hover, /clock-frequency[^]*int/);
  assert.ok(seen.completions.includes('status'), String(seen.completions));
  assert.deepEqual(seen.fragment[0].slice(0, 2), ['undefined-symbol', 0]);
});
