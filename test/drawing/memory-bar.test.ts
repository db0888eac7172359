import assert from 'node:assert/strict';
import { test } from 'node:test';
import { barOf, sizeInWords } from '../../drawing/memory-bar';

function bar(size, ...partitions) {
  const region = {
    size,
    partitions: partitions.map(([name, offset, size, depth = 0]) => ({ name, offset, size, depth })),
  };
  const { stretches, length } = barOf(region);
  return [
    ...stretches.map((each) => `${each.partition?.name ?? '-'} ${each.offset}+${each.size} @${each.lane}`),
    length,
  ];
}

test('what no partition covers is a stretch of its own', () => {
  assert.deepEqual(bar('100', ['b', '40', '20'], ['a', '0', '30']), [
    ...['a 0+30 @0', '- 30+10 @0', 'b 40+20 @0', '- 60+40 @0'],
    100n,
  ]);
});

test('partitions that overlap or nest get another lane', () => {
  assert.deepEqual(bar('60', ['a', '0', '40'], ['inner', '0', '10', 1], ['b', '30', '30']), [
    ...['a 0+40 @0', 'inner 0+10 @1', 'b 30+30 @1'],
    60n,
  ]);
});

test('the bar grows to hold a partition that is outside, or when no size is given', () => {
  assert.deepEqual(bar('50', ['far', '80', '20']), ['- 0+50 @0', 'far 80+20 @0', 100n]);
  assert.deepEqual(bar(undefined, ['a', '0x10', '0x10']), ['- 0+16 @0', 'a 16+16 @0', 32n]);
});

test('a size is never rounded', () => {
  const words = [0n, 1000n, 1536n, 1088n << 10n, 3n << 19n, 1n << 36n].map(sizeInWords);
  assert.deepEqual(words, ['0 B', '1000 B', '1.5 KiB', '1088 KiB', '1.5 MiB', '64 GiB']);
});
