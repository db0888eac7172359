import assert from 'node:assert/strict';
import { test } from 'node:test';
import { releaseHas, type ReleaseFact } from '../../server/src/project/release';
import { FileHost } from '../../server/src/text/file-host';
import { at, MemoryDisk } from '../fixtures/memory-disk';
import { EDTLIB } from '../fixtures/releases';

function has(fact: ReleaseFact, version: number[], files: Record<string, string> = {}): boolean {
  return releaseHas(new FileHost(new MemoryDisk(files)), { base: at('zephyr'), version }, fact);
}

test('a fact holds from its version on', () => {
  assert.equal(has('fileSuffixes', [3, 5, 99]), false);
  assert.equal(has('fileSuffixes', [3, 6, 0]), true);
  assert.equal(has('fileSuffixes', [4, 0, 0]), true);
});

test("with no Zephyr, today's rules apply", () => {
  assert.equal(releaseHas(new FileHost(new MemoryDisk({})), undefined, 'declaredPinctrl'), true);
});

test('a sign decides where its file is present, until the fact is certain', () => {
  assert.equal(has('signedValues', [4, 3, 0], { [EDTLIB]: 'signed_aware' }), true);
  assert.equal(has('signedValues', [4, 4, 99], { [EDTLIB]: 'pass' }), false);
  assert.equal(has('signedValues', [4, 4, 0]), true);
  assert.equal(has('signedValues', [4, 5, 0], { [EDTLIB]: 'pass' }), true);
});
