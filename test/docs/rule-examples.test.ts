// Runs the wrong and the right example of each rule's page.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { CODES } from '../../scripts/docs/all-rules';
import { ROOT } from '../../scripts/docs/generated';
import { noteOn, NOTES } from '../../scripts/docs/rule-notes';
import { reportsOn } from '../../scripts/docs/trial';

test('every code has a page, and every page has a code', () => {
  const expected = CODES.map((code) => `${code}.md`).sort();
  for (const folder of [NOTES, path.join(ROOT, 'docs/rules')])
    assert.deepEqual(fs.readdirSync(folder).sort(), expected);
});

for (const code of CODES)
  test(`the wrong examples of ${code} give that one report, and the right ones give none`, async () => {
    const { summary, why, examples } = noteOn(code);
    assert.ok(summary && why && examples.length > 0, 'A page needs a summary, a reason and an example.');
    for (const example of examples) {
      // A note about the set-up, such as that dt-schema is not installed, is no fault of the example.
      const codesOn = async (side) =>
        (await reportsOn(example, side)).flatMap((each) =>
          each.severity === 'info' && each.code !== code ? [] : each.code,
        );
      assert.deepEqual([await codesOn('wrong'), await codesOn('right')], [[code], []], example.heading);
    }
  });
