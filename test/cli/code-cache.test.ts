import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { DTK, realWorkspace } from '../fixtures/real-folder';

/** A copy of the program, whose runs claim the processor time that they are told. */
function install(t) {
  const { top, write } = realWorkspace(t, '');
  for (const name of ['dtk.js', 'main.js']) write(name, fs.readFileSync(path.join(path.dirname(DTK), name)));
  write('time.cjs', 'process.cpuUsage = () => ({ user: Number(process.env.TIME) });');
  const cache = path.join(top, 'cli.cache');
  const help = (time = 100, flags: string[] = []) => {
    const args = [...flags, '--require', path.join(top, 'time.cjs'), path.join(top, 'dtk.js'), '--help'];
    const env = { ...process.env, TIME: String(time) };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', env });
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };
  const isRewrittenBy = (run: () => void) => {
    const before = fs.readFileSync(cache);
    run();
    return !before.equals(fs.readFileSync(cache));
  };
  return { bundle: path.join(top, 'main.js'), cache, help, isRewrittenBy };
}

test('the code cache is kept until a run does twice the work', (t) => {
  const { help, isRewrittenBy } = install(t);
  const first = help(100);
  assert.ok(!isRewrittenBy(() => assert.equal(help(199), first)));
  assert.ok(isRewrittenBy(() => assert.equal(help(200), first)));
});

test('a code cache that is damaged, or that V8 refuses, is replaced', (t) => {
  const { cache, help, isRewrittenBy } = install(t);
  const first = help();
  const whole = fs.readFileSync(cache);
  for (const damaged of [Buffer.alloc(0), whole.subarray(0, 5000), Buffer.from(whole).fill(7, 5000, 9000)]) {
    fs.writeFileSync(cache, damaged);
    assert.ok(isRewrittenBy(() => assert.equal(help(), first)));
  }
  assert.ok(isRewrittenBy(() => assert.equal(help(101, ['--expose-gc']), first)));
});

test('the code cache of another bundle of the same length is not run', (t) => {
  const { bundle, help } = install(t);
  assert.match(help(), /dtk check/);
  fs.writeFileSync(bundle, fs.readFileSync(bundle, 'utf8').replaceAll('dtk check', 'dtk CHECK'));
  assert.match(help(), /dtk CHECK/);
});

test('a code cache that cannot be written changes nothing', (t) => {
  const { cache, help } = install(t);
  fs.mkdirSync(cache);
  assert.match(help(), /dtk check/);
});
