/** Places boxes in rows within a width. They stay in reading order, so a new device moves only what follows it. */
import { at, together, type Box, type Figure, type Size } from './figure';

/** A box that is wider than `width` gets a row to itself. */
export function pack(sizes: readonly Size[], width: number, gap: number): Box[] {
  return rowsOf(sizes, width, gap).flat();
}

/** Packs the boxes, and then grows them until each row is of one height and fills the width. */
export function packEvenly(sizes: readonly Size[], width: number, gap: number): Box[] {
  return rowsOf(sizes, width, gap).flatMap((row) => {
    const height = Math.max(...row.map((box) => box.height));
    const spare = Math.max(0, width - Math.max(...row.map((box) => box.x + box.width)));
    const shareBefore = (index: number): number => Math.round((spare * index) / row.length);
    return row.map((box, index) => {
      const x = box.x + shareBefore(index);
      return { x, y: box.y, width: box.x + box.width + shareBefore(index + 1) - x, height };
    });
  });
}

export function inRows(figures: readonly Figure[], width: number, gap: number): Figure {
  const boxes = pack(figures, width, gap);
  return together(...figures.map((figure, index) => at(boxes[index]?.x ?? 0, boxes[index]?.y ?? 0, figure)));
}

function rowsOf(sizes: readonly Size[], width: number, gap: number): Box[][] {
  const rows: Box[][] = [];
  let [x, y, bottom] = [0, 0, -gap];
  for (const size of sizes) {
    if (rows.length === 0 || x + size.width > width) {
      rows.push([]);
      [x, y] = [0, bottom + gap];
    }
    // Whole pixels keep the boxes' edges sharp.
    const box = { x, y, width: Math.ceil(size.width), height: Math.ceil(size.height) };
    rows.at(-1)?.push(box);
    x += box.width + gap;
    bottom = Math.max(bottom, y + box.height);
  }
  return rows;
}
