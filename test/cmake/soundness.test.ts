import assert from 'node:assert/strict';
import { test } from 'node:test';
import { itemsOf } from '../../server/src/cmake/lists';
import { isKnown, replaceMarkers } from '../../server/src/cmake/unknown';
import { runFiles } from '../fixtures/cmake';
import { CMakeWriter, DATA_FILES, RESULTS } from '../fixtures/cmake-writer';
import { forAll } from '../fixtures/random';

const INPUTS = [undefined, '0', '1', 'a', 'x', 'ab', 'y;b;2', 'x y'];
const DATA = Object.fromEntries(Object.entries(DATA_FILES).map(([name, text]) => [`app/${name}`, text]));

function run(text: string, input: [string, string | undefined][]) {
  const environment = new Map([['E', undefined], ...input]);
  return runFiles({ ...DATA, 'app/CMakeLists.txt': text }, { environment }).cmake;
}

/** A known value must be the real one, and the known items of any other must be among the real ones, in order. */
function allows(claimed: string | undefined, real: string | undefined, inOrder: boolean) {
  if (claimed === undefined || isKnown(claimed)) return claimed === real;
  const items = itemsOf(real);
  let next = 0;
  return itemsOf(claimed)
    .filter(isKnown)
    .every((item) => (next = items.indexOf(item, inOrder ? next : 0) + 1) > 0);
}

function faultOf(text: string) {
  const doubtful = run(text, []);
  if (doubtful.problem?.kind === 'limit' || doubtful.skipped.length > 0) return undefined;
  // An unknown item may repeat a later one, which then moves up.
  const inOrder = !text.includes('REMOVE_DUPLICATES');
  for (const input of INPUTS) {
    const exact = run(text, [['INPUT', input]]);
    if (exact.problem) continue;
    if (doubtful.problem) return `With ${input} it runs, yet it ${doubtful.problem.message}`;
    for (const name of RESULTS)
      for (const read of ['get', 'getCached'] as const) {
        const [claimed, real] = [doubtful[read](name), exact[read](name)];
        if (!allows(claimed, real, inOrder))
          return `With ${input}, ${read}(${name}) is ${real}, not ${claimed && replaceMarkers(claimed, '?')}`;
      }
  }
  return undefined;
}

test('what is known with an unknown input holds for each value of that input', () =>
  forAll(300, (random, note) => {
    const text = new CMakeWriter(random, '$ENV{INPUT}').program();
    note(text);
    assert.equal(faultOf(text), undefined);
  }));
