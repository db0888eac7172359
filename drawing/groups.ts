/** Draws the nodes that are on no bus, as chips that are grouped by their kind. */
import { chip, CHIP_GAP } from './boxes';
import { at, decoration, NOTHING, shape, spotsAlong, stacked, together, type Figure } from './figure';
import { FONTS, lettering } from './lettering';
import type { Group } from './outline';
import { inRows, packEvenly } from './packer';
import { paint } from './palette';
import { titleOf } from './wording';

const PADDING = 8;
const GAP = 8;

/** Draws each group in a titled frame. The frames fill the width together. */
export function mosaic(groups: readonly Group[], width: number): Figure {
  const contents = groups.map((group) => contentOf(group, width - 2 * PADDING));
  const sizes = contents.map((content) => ({
    width: content.width + 2 * PADDING,
    height: content.height + 2 * PADDING,
  }));
  return together(
    ...packEvenly(sizes, width, GAP).map(({ x, y, ...size }, index) => {
      const { height } = size;
      const look = { rx: 6, fill: paint('group'), stroke: paint('faint') };
      const frame = decoration(shape('rect', { x: 0.5, y: 0.5, width: size.width - 1, height: height - 1, ...look }));
      const corners = [0, 1, 2, 3, 0].map((turn) => ({ x: turn % 3 ? size.width : 0, y: turn > 1 ? height : 0 }));
      const spots = spotsAlong(corners, 'border');
      return at(x, y, together({ ...frame, ...size, spots }, at(PADDING, PADDING, contents[index] ?? NOTHING)));
    }),
  );
}

/** Draws a group's title and chips, with no frame. */
export function contentOf({ category, families }: Group, room: number): Figure {
  const lines = families.map(({ holder, members }) => {
    const chips = members.map((node) => chip(node, room));
    return inRows(holder ? [chip(holder, room, 'bare'), ...chips] : chips, room, CHIP_GAP);
  });
  const title = lettering(titleOf(category), 0, 6, FONTS.heading, 'muted', { room });
  return together(title, at(0, 17, stacked(lines, CHIP_GAP)));
}
