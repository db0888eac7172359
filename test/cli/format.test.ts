import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { realWorkspace } from '../fixtures/real-folder';
import { OVERLAY } from '../fixtures/zephyr';

test('--check names the files, changes nothing, and passes over build folders', (t) => {
  const { top, read } = realWorkspace(
    t,
    '&a{};\n--- app/tidy.dtsi\n&a {};\n--- app/build/CMakeCache.txt\n\n--- app/build/zephyr/zephyr.dts\n/{};',
  );
  const { status, stdout, stderr } = dtk(top, `format --check app ${OVERLAY}`);
  assert.deepEqual([status, stdout, stderr], [1, `${path.normalize(OVERLAY)}\n`, '1 of 2 files would change.\n']);
  assert.equal(read(OVERLAY), '&a{};\n');
  assert.deepEqual([dtk(top, 'format app').status, dtk(top, 'format app --check').status], [0, 0]);
});

test('files keep their encoding, line ends and permissions', (t) => {
  const { top, write } = realWorkspace(t, '');
  const file = path.join(top, OVERLAY);
  for (const [mark, encoding] of [
    ['\uFEFF', 'utf8'],
    ['\uFEFF', 'utf16le'],
    ['', 'latin1'],
  ]) {
    write(OVERLAY, Buffer.from(`${mark}&a{x;}; // é\r\n`, encoding));
    fs.chmodSync(file, 0o640);
    const { mode } = fs.statSync(file);
    assert.equal(dtk(top, `format ${OVERLAY}`).status, 0);
    assert.deepEqual(fs.readFileSync(file), Buffer.from(`${mark}&a {\r\n\tx;\r\n}; // é\r\n`, encoding));
    assert.deepEqual([fs.statSync(file).mode, fs.readdirSync(path.dirname(file))], [mode, ['anvil.overlay']]);
  }
});

test('a file that cannot be parsed is named and left alone, and the rest are formatted', (t) => {
  const { top, read } = realWorkspace(t, '&a{\nx=<1>\n};\n--- app/z.dtsi\n&b{};');
  const { status, stderr } = dtk(top, 'format app');
  assert.deepEqual([status, read(OVERLAY), read('app/z.dtsi')], [1, '&a{\nx=<1>\n};\n', '&b {};\n']);
  assert.match(stderr, /anvil.overlay:2:6: not formatted: Expected ";"\.\n1 of 2 files changed\. 1 could not be/);
});

test('a wrong path stops it before anything is written', (t) => {
  const { top, read } = realWorkspace(t, '&a{};');
  for (const line of ['format', 'format app nowhere', 'format app zephyr/VERSION'])
    assert.deepEqual([dtk(top, line).status, read(OVERLAY)], [2, '&a{};'], line);
});
