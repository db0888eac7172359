import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CrashLimit } from '../../client/src/crash-limit';
import { latestOnly } from '../../client/src/latest-only';

test('work starts at once, and a burst during it brings one more run, of the latest state', async () => {
  const seen = [];
  let state = 0;
  let finish;
  const ask = latestOnly(() => {
    seen.push(state);
    return new Promise((resolve) => (finish = resolve));
  });
  for (state = 1; state <= 5; state++) ask();
  assert.deepEqual(seen, [1]);
  for (let turn = 0; turn < 3; turn++) await nextTurn(finish());
  assert.deepEqual(seen, [1, 6]);
});

test('a run that fails costs only itself', async (t) => {
  const logged = t.mock.method(console, 'error', () => {});
  let runs = 0;
  const ask = latestOnly(() => Promise.reject(new Error(`run ${++runs}`)));
  ask();
  ask();
  await nextTurn();
  assert.deepEqual([runs, logged.mock.callCount()], [2, 2]);
});

test('the fifth crash in three minutes is the last, and crashes far apart never are', () => {
  const answers = (seconds) => {
    const limit = new CrashLimit();
    return seconds.map((second) => limit.allowsAnother(second * 1000));
  };
  assert.deepEqual(answers([0, 1, 2, 3, 179]), [true, true, true, true, false]);
  assert.deepEqual(answers([0, 60, 120, 180, 240, 300]), Array(6).fill(true));
});
