import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import path from 'node:path';
import { test } from 'node:test';
import { CLEAN_ENVIRONMENT, DTK, realWorkspace } from '../fixtures/real-folder';

const HOSTILE = String.raw`/ { model = "</script><b a=\"&\">\x01<!--"; };`;

function exported(t, overlay, format) {
  const { top } = realWorkspace(t, overlay);
  const args = [DTK, 'topology', 'app', '--board', 'anvil', '--format', format];
  const options = { cwd: top, env: CLEAN_ENVIRONMENT, encoding: 'utf8', maxBuffer: 2 ** 26 };
  const { status, stdout } = spawnSync(process.execPath, args, options);
  return { status, text: stdout, folder: path.basename(top) };
}

test('the SVG stands alone, and its text stays text', (t) => {
  const { status, text } = exported(t, `${HOSTILE} &uart1 { status = "okay"; };`, 'svg');
  assert.equal(status, 0);
  assert.match(text, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" width="\d+" height="\d+".*<\/svg>\n$/s);
  assert.match(text, />uart1<\/text>.*>changed<\/text>/s);
  assert.ok(text.includes('<title>&#60;/script&#62;&#60;b a=&#34;&#38;&#34;&#62;\ufffd&#60;!--</title>'));
  assert.doesNotMatch(text, /var\(|<style|<script|href|NaN|undefined/);
});

test('the HTML holds all that it runs, and its policy allows nothing else', (t) => {
  const { status, text } = exported(t, HOSTILE, 'html');
  const inside = (tag) =>
    [...text.matchAll(new RegExp(`<${tag}>(.*?)</(?:script|style)>`, 'gs'))].map(([, body]) => body);
  const hashes = (tag) => inside(tag).map((body) => `'sha256-${createHash('sha256').update(body).digest('base64')}'`);
  assert.equal(status, 0);
  assert.equal(
    /Content-Security-Policy" content="(.*)"/.exec(text)[1],
    `default-src 'none'; base-uri 'none'; style-src ${hashes('style')}; script-src ${hashes('script').join(' ')}`,
  );
  const [data] = inside('script type="application/json" id="topology"');
  assert.equal(JSON.parse(data).model, '</script><b a="&">\x01<!--');
  assert.doesNotMatch(data, /</);
});

test("no export names its author's folders, even in a message", (t) => {
  for (const format of ['svg', 'html']) {
    const { status, text, folder } = exported(t, '#include "missing.h"\n&uart0 { data-bits = <9>; };', format);
    assert.equal(status, 1);
    assert.match(text, /may be incomplete/);
    assert.ok(!text.includes(folder), format);
  }
});
