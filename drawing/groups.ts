import { chip, CHIP_GAP } from './boxes';
import { at, decoration, NOTHING, shape, spotsAlong, stacked, together, type Figure } from './figure';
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
  const sizes = contents.map((content) => ({
    width: content.width + 2 * PADDING,
    height: content.height + 2 * PADDING,
  }));
  const boxes = await packer.pack(sizes, width, GAP, 'mosaic');
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  return together(
    ...boxes.map(({ x, y, height, width: packed }, index) => {
      const size = { width: x + packed >= right - 1 ? width - x : packed, height };
      const look = { rx: 6, fill: paint('group'), stroke: paint('faint') };
      const frame = decoration(shape('rect', { x: 0.5, y: 0.5, width: size.width - 1, height: height - 1, ...look }));
      const corners = [0, 1, 2, 3, 0].map((turn) => ({ x: turn % 3 ? size.width : 0, y: turn > 1 ? height : 0 }));
      const spots = spotsAlong(corners, 'border');
      return at(x, y, together({ ...frame, ...size, spots }, at(PADDING, PADDING, contents[index] ?? NOTHING)));
    }),
  );
}

/** A group's title and chips, with no frame. */
export async function contentOf({ category, families }: Group, room: number, packer: Packer): Promise<Figure> {
  const lines = families.map(({ holder, members }) => {
    const chips = members.map((node) => chip(node, room));
    return packer.inRows(holder ? [chip(holder, room, 'bare'), ...chips] : chips, room, CHIP_GAP);
  });
  const title = lettering(titleOf(category), 0, 6, FONTS.heading, 'muted', { room });
  return together(title, at(0, 17, stacked(await Promise.all(lines), CHIP_GAP)));
}
