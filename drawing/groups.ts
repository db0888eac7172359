import { chip, CHIP_GAP, CHIP_HEIGHT } from './boxes';
import { at, decoration, NOTHING, shape, together, type Figure } from './figure';
import { FONTS, lettering } from './lettering';
import type { Group } from './outline';
import type { Packer } from './packer';
import { paint } from './palette';
import { titleOf } from './wording';

const PADDING = 8;
const GAP = 8;

/** Groups of chips, each in a titled frame. The frames fill the width together. */
export async function mosaic(groups: readonly Group[], width: number, packer: Packer): Promise<Figure> {
  const contents = await Promise.all(groups.map((group) => contentOf(group, width - 2 * PADDING, packer)));
  const sizes = contents.map((content) => ({ width: content.width + PADDING, height: content.height + PADDING }));
  const boxes = await packer.pack(sizes, width, GAP, 'mosaic');
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  return together(
    ...boxes.map(({ x, y, height, width: packed }, index) => {
      const size = { width: x + packed >= right - 1 ? width - x : packed, height };
      const look = { rx: 6, fill: paint('group'), stroke: paint('faint') };
      const frame = decoration(shape('rect', { x: 0.5, y: 0.5, width: size.width - 1, height: height - 1, ...look }));
      return at(x, y, together({ ...frame, ...size }, contents[index] ?? NOTHING));
    }),
  );
}

async function contentOf({ category, holder, members }: Group, room: number, packer: Packer): Promise<Figure> {
  const middle = holder ? 6 + CHIP_HEIGHT / 2 : 13;
  const title = lettering(titleOf(category), PADDING, middle, FONTS.heading, 'muted', {
    room: holder ? room / 2 : room,
  });
  const name = holder ? at(title.width + GAP, 6, chip(holder, room - title.width)) : NOTHING;
  const chips = members.map((node) => chip(node, room));
  return together(title, name, at(PADDING, holder ? 34 : 24, await packer.inRows(chips, room, CHIP_GAP)));
}
