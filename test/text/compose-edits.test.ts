import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits, composeEdits } from '../../server/src/text/edit';
import { Source } from '../../server/src/text/source';
import { forAll } from '../fixtures/random';

test('edits that follow one another compose into edits of the first text', () =>
  forAll(200, (random, note) => {
    const original = new Source('', 'abcdefghijklmnop'.slice(0, random.below(17)));
    let [text, all] = [original.text, []];
    for (let round = 0; round < 4; round++) {
      const source = new Source('', text);
      const [a, b, c, d] = Array.from({ length: 4 }, () => random.below(text.length + 1)).sort((x, y) => x - y);
      const edits = [source.span(a, b), source.span(c, d)].map((span) => ({
        span,
        text: 'XYZ'.slice(random.below(4)),
      }));
      note(edits.map(({ span, text }) => [span.start, span.end, text]));
      [text, all] = [applyEdits(text, edits), composeEdits(original, all, edits)];
      assert.equal(applyEdits(original.text, all), text);
    }
  }));

test('composed insertions keep what lies between them', () => {
  const original = new Source('', 'one two');
  const earlier = [{ span: original.span(7, 7), text: ' three' }];
  const later = [{ span: new Source('', 'one two three').span(0, 0), text: 'zero ' }];
  const composed = composeEdits(original, earlier, later).map(({ span, text }) => [span.start, span.end, text]);
  assert.deepEqual(composed, [
    [0, 0, 'zero '],
    [7, 7, ' three'],
  ]);
});
