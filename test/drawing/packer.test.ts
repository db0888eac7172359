/** Checks the packer on a small example, and on boxes of random sizes. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { grown } from '../../drawing/figure';
import { pack, packEvenly } from '../../drawing/packer';
import { forAll, type Random } from '../fixtures/random';
import { overlap } from './sample';

function problemFrom(random: Random) {
  const sizeOf = () => ({ width: random.between(4, 1200) / 4, height: random.between(4, 400) / 4 });
  const sizes = Array.from({ length: random.between(0, 30) }, sizeOf);
  return { sizes, width: random.between(100, 900), gap: 2 * random.between(0, 6) };
}

test('a row takes boxes until it is full, and an even row shares what is left', () => {
  const sizes = [
    { width: 40, height: 10 },
    { width: 30, height: 20 },
    { width: 30, height: 10 },
    { width: 60, height: 10 },
  ];
  const shown = (boxes) => boxes.map(({ x, y, width, height }) => `${x},${y} ${width}x${height}`);
  assert.deepEqual(shown(pack(sizes, 100, 10)), ['0,0 40x10', '50,0 30x20', '0,30 30x10', '40,30 60x10']);
  assert.deepEqual(shown(packEvenly(sizes, 100, 10)), ['0,0 50x20', '60,0 40x20', '0,30 30x10', '40,30 60x10']);
});

for (const place of [pack, packEvenly])
  test(`${place.name} keeps boxes apart, within the width and in reading order`, () =>
    forAll(200, (random) => {
      const { sizes, width, gap } = problemFrom(random);
      const boxes = place(sizes, width, gap);
      assert.equal(boxes.length, sizes.length);
      for (const [index, box] of boxes.entries()) {
        assert.ok(box.width >= sizes[index].width && box.height >= sizes[index].height);
        assert.ok(box.x + box.width <= width || (box.x === 0 && sizes[index].width > width));
        for (const later of boxes.slice(index + 1)) {
          assert.ok(!overlap(grown(box, gap / 2), grown(later, gap / 2)));
          assert.ok(later.y > box.y || (later.y === box.y && later.x > box.x));
        }
      }
    }));

test('a new box moves no box before it, and grows none in an earlier row', () =>
  forAll(200, (random) => {
    const { sizes, width, gap } = problemFrom(random);
    const index = random.between(0, sizes.length);
    const edited = sizes.toSpliced(index, 0, { width: random.between(1, 300), height: random.between(1, 100) });
    const before = pack(sizes, width, gap).slice(0, index);
    assert.deepEqual(pack(edited, width, gap).slice(0, index), before);
    const above = (each) => packEvenly(each, width, gap).filter(({ y }) => y < before.at(-1)?.y);
    assert.deepEqual(above(edited), above(sizes));
  }));
