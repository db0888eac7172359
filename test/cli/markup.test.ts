import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryDisk } from '../fixtures/memory-disk';
import { runOn } from '../fixtures/shell';
import { OVERLAY, WORKSPACE } from '../fixtures/zephyr';

const ESCAPES = '\x1b[2J\x07\x9b1m\u202e\u2028';
const FILE = `a,b:c%0A ${ESCAPES}\r\n::error::x.dtsi`;
const STEERING = /[^\P{Cc}\n\t]|[\u2028\u202e]/u;

/** Escapes and workflow commands in a file's name, a value, a label, a description and a fragment. */
const disk = new MemoryDisk({
  ...WORKSPACE,
  [OVERLAY]: `/ { model = "${ESCAPES}"; lamp { compatible = "acme,lamp"; label = "${ESCAPES}"; mode = "${ESCAPES}\\n::error::x"; }; };`,
  [`app/${FILE}`]: '&uart0 { data-bits = <9>; };',
  'app/dts/bindings/lamp.yaml': `compatible: acme,lamp
description: "\\e[2J \\u202e"
properties:
  label: { type: string, description: "\\e[2J" }
  mode: { type: string, enum: ["\\e[1m\\n::error::y"] }`,
  'app/prj.conf': `CONFIG_A\x1b[2J=y\nCONFIG_LOG = \x1b]0;x\x07\n`,
  'app/Kconfig': `source "Kconfig.zephyr"\nconfig B\n  bool "\x1b[2J"\n  help\n    ${ESCAPES}.`,
});
const BUILD = ['-b', 'anvil', '--extra-overlay', `app/${FILE}`];

for (const line of [
  'check app',
  'check app --format json',
  'check app --format sarif',
  'check app --format github',
  'tree app --format json',
  'topology app',
  'topology app --format json',
  'explain app /lamp',
  'explain app CONFIG_B',
  'binding acme,lamp app',
]) {
  test(`${line} passes no escape or workflow command on`, async () => {
    const { stdout, status } = await runOn(disk, ...line.split(' '), ...BUILD);
    assert.ok(status < 2 && stdout !== '');
    assert.doesNotMatch(stdout, STEERING);
    if (line.startsWith('check')) assert.doesNotMatch(stdout, /^\s*::error::/m);
  });
}

test('each finding is one annotation, and JSON and SARIF keep the name of its file', async () => {
  const printed = async (format) => (await runOn(disk, 'check', 'app', '--format', format, ...BUILD)).stdout;
  const { diagnostics } = JSON.parse(await printed('json'));
  assert.ok(diagnostics.some(({ file }) => file.endsWith(FILE)));
  const annotations = (await printed('github')).trimEnd().split('\n').slice(0, -1);
  assert.equal(annotations.length, diagnostics.length);
  for (const each of annotations)
    assert.match(each, /^::(error|warning) file=[^,:]+,line=\d+,endLine=\d+,col=\d+,endColumn=\d+,title=[a-z-]+::/);
  assert.ok(annotations.some((each) => each.includes('file=app/a%2Cb%3Ac%250A ')));
  const uris = JSON.parse(await printed('sarif')).runs[0].results.map(
    ({ locations }) => locations[0].physicalLocation.artifactLocation.uri,
  );
  assert.ok(uris.map(decodeURIComponent).includes(`app/${FILE}`));
});
