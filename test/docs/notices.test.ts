import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { bundledFiles, noticesFor } from '../../scripts/notices.mjs';

const top = fs.mkdtempSync(path.join(os.tmpdir(), 'dtk-notices-'));
after(() => fs.rmSync(top, { recursive: true }));

/** Gives a file of the package. */
function packageAt(folder, name, files) {
  fs.mkdirSync(`${top}/${folder}`, { recursive: true });
  const all = { 'package.json': JSON.stringify({ name, version: '1.2.3', license: 'MIT' }), ...files };
  for (const [file, text] of Object.entries(all)) fs.writeFileSync(`${top}/${folder}/${file}`, text);
  return `${top}/${folder}/lib/index.js`;
}

test('each package is given once, with its whole text, also when scoped or nested', () => {
  const outer = packageAt('node_modules/@acme/outer', '@acme/outer', { 'License.txt': 'Outer terms.' });
  const inner = packageAt('node_modules/@acme/outer/node_modules/inner', 'inner', { COPYING: 'Terms.', NOTICE: 'Hi.' });
  const notices = noticesFor(['server/src/own.ts', inner, outer, `${outer}.map`]);
  assert.deepEqual(notices.match(/^\S+ 1\.2\.3$/gm), ['@acme/outer 1.2.3', 'inner 1.2.3']);
  assert.match(notices, /Outer terms\.[^]*Terms\.\n\nHi\.\n$/);
});

test('a package with no licence text stops the build', () => {
  const bare = packageAt('node_modules/bare', 'bare', { LICENSE: '\n' });
  assert.throws(() => noticesFor([bare]), /bare 1\.2\.3 is bundled, but .* has no licence text/);
});

test('a file that left nothing in the bundle needs no notice', () => {
  const inputs = { 'kept.js': { bytesInOutput: 9 }, 'shaken.js': { bytesInOutput: 0 } };
  assert.deepEqual(bundledFiles([{ outputs: { 'out.js': { inputs } } }]), ['kept.js']);
});
