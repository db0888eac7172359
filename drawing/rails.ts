/** Draws buses within a given width, each as a rail with its devices hanging under it. */
import { CARD_PADDING, chip, CHIP_GAP, CHIP_HEIGHT, deviceCard } from './boxes';
import { at, decoration, NOTHING, roundedPath, shape, spotsAlong, together, type Figure, type Point } from './figure';
import { FONTS, lettering, widthOf } from './lettering';
import type { Device, Rail } from './outline';
import { inRows, pack } from './packer';
import { colourOfBus, paint, type Colour } from './palette';
import { counted, statusOf, titleOf } from './wording';

/** A rail runs this far below the top of its figure. The caption is above it. */
export const RAIL_Y = 21;
/** The cards hang this far below their rail. The address is written in between. */
const DROP = 27;
const DROP_X = 14;
/** The rail comes down here to feed further rows. */
const SPINE_X = 12;
const INDENT = 24;
const GAP = 12;
const SHORTEST = 96;
const NARROWEST_CARD = 136;
const ROOMY_CARD = 164;
const WIDEST_CARD = 220;

/** The rail starts at `from`, which may be left of the figure, and its caption at `captionX`. */
export function railFigure(rail: Rail, width: number, from: number, captionX = SPINE_X): Figure {
  const room = Math.max(width - INDENT, NARROWEST_CARD);
  const cardWidth = cardWidthIn(room);
  const plain = rail.devices.filter(({ rails }) => rails.length === 0);
  const cards = plain.map((device) => cardOf(device, cardWidth));
  const sizes = cards.map(({ width, height }) => ({ width, height: height + DROP }));
  const boxes = pack(sizes, room, GAP);
  const hung = plain.map((device, index) => ({
    device,
    figure: cards[index] ?? NOTHING,
    x: INDENT + (boxes[index]?.x ?? 0),
    y: RAIL_Y + (boxes[index]?.y ?? 0),
  }));
  // A device with buses of its own starts a row, and they run under that row.
  for (const [index, device] of rail.devices.filter(({ rails }) => rails.length > 0).entries()) {
    const lastRow = hung.filter(({ y }) => y === hung.at(-1)?.y);
    const beside = index === 0 && (lastRow.length + 1) * (cardWidth + GAP) - GAP <= room ? lastRow : [];
    const y = beside[0]?.y ?? Math.max(RAIL_Y, ...hung.map(({ y, figure }) => y + DROP + figure.height + GAP));
    for (const other of beside) other.x += cardWidth + GAP;
    const clearance = Math.max(0, ...beside.map(({ figure }) => figure.height));
    hung.push({ device, figure: deviceFigure(device, room, clearance), x: INDENT, y });
  }

  const caption = captionOf(rail, captionX, width);
  const ends = new Map([[RAIL_Y, hung.length > 0 ? width : Math.min(width, Math.max(SHORTEST, caption.width + 8))]]);
  for (const { x, y } of hung) if (y > RAIL_Y) ends.set(y, Math.max(ends.get(y) ?? 0, x + cardWidth));
  const last = Math.max(...ends.keys());
  const wires = Array.from(ends, ([y, x]) => {
    const start =
      y === RAIL_Y ? [{ x: from, y }] : [...(y === last ? [{ x: SPINE_X, y: RAIL_Y }] : []), { x: SPINE_X, y }];
    return together(
      wire(rail, [...start, { x, y }], 3),
      wire(
        rail,
        [
          { x, y: y - 4 },
          { x, y: y + 4 },
        ],
        2,
      ),
    );
  });
  const colour = colourOf(rail);
  const drops = hung.map(({ device: { node }, figure, x, y }) =>
    at(
      x,
      y,
      together(
        wire(
          rail,
          [
            { x: DROP_X, y: 0 },
            { x: DROP_X, y: DROP },
          ],
          1.5,
          node.isActive,
        ),
        decoration(shape('circle', { cx: DROP_X, cy: 0, r: 4, fill: paint(colour) })),
        lettering(node.address ?? '', DROP_X + 7, 13, FONTS.address, node.isActive ? colour : 'muted', {
          room: cardWidth - DROP_X - 7,
        }),
        at(0, DROP, figure),
      ),
    ),
  );
  return together(...wires, caption, ...drops);
}

/** Draws a card, and under it the buses that the device has of its own, from `clearance` down. */
export function deviceFigure(device: Device, width: number, clearance = 0): Figure {
  const { node, rails } = device;
  const card = cardOf(device, cardWidthIn(width));
  const [trunks, branches]: [Figure[], Figure[]] = [[], []];
  let y = Math.max(card.height, clearance) + 2;
  for (const rail of rails) {
    const name = rail.controller === node ? NOTHING : chip(rail.controller, width - 2 * INDENT - 40);
    const left = DROP_X + 7;
    // The channel's name sits on the wire, with its rail on the line below.
    const top = name.height > 0 ? y + CHIP_HEIGHT - 8 : y;
    const figure = railFigure(rail, width - left, 0, name.height > 0 ? name.width + 16 : SPINE_X);
    const corner = { x: DROP_X, y: top + RAIL_Y };
    trunks.push(wire(rail, [{ x: DROP_X, y: card.height }, corner, { x: left, y: corner.y }], 3));
    branches.push(at(left, top, together(figure, at(SPINE_X - 4, RAIL_Y - CHIP_HEIGHT - 5, name))));
    y = top + figure.height + 4;
  }
  return together(...trunks, card, ...branches);
}

function cardOf({ node, parts }: Device, width: number): Figure {
  const room = width - 2 * CARD_PADDING;
  const chips = parts.map((part) => chip(part, room));
  return deviceCard(node, width, inRows(chips, room, CHIP_GAP));
}

/** Cards fill a row in equal columns. Their text has no say, so typing a name moves nothing. */
function cardWidthIn(room: number): number {
  const fitting = (narrowest: number): number => Math.floor((room + GAP) / (narrowest + GAP));
  const columns = Math.max(1, Math.min(2, fitting(NARROWEST_CARD)), fitting(ROOMY_CARD));
  return Math.max(NARROWEST_CARD, Math.min(WIDEST_CARD, Math.floor((room + GAP) / columns) - GAP));
}

function colourOf({ bus, controller }: Rail): Colour {
  return controller.isActive ? colourOfBus(bus.type) : 'muted';
}

function wire(rail: Rail, points: readonly Point[], thickness: number, isActive = rail.controller.isActive): Figure {
  const line = shape('path', {
    d: roundedPath(points, 7),
    fill: 'none',
    stroke: paint(colourOf(rail)),
    'stroke-width': isActive ? thickness : 1.5,
    'stroke-dasharray': isActive ? undefined : '5 4',
  });
  return {
    width: Math.max(...points.map(({ x }) => x)),
    height: Math.max(...points.map(({ y }) => y)),
    shapes: [line],
    spots: spotsAlong(points, 'wire'),
  };
}

/** Writes the bus's type and speed, and then as much about its pins as fits. */
function captionOf(rail: Rail, x: number, width: number): Figure {
  const { bus, controller, pins } = rail;
  const y = RAIL_Y - 11;
  const type = lettering(titleOf(bus.type), x, y, FONTS.name, colourOf(rail), { room: width - x });
  const role = controller.aliases.some((alias) => /^zephyr,console$|stdout-path$/.test(alias)) ? 'console' : '';
  const facts = [controller.isActive ? undefined : statusOf(controller), controller.speed, bus.mode, role];
  const left = Math.max(x, type.width) + 7;
  const words = together(
    type,
    lettering(facts.filter(Boolean).join(' · '), left, y, FONTS.note, 'ink', { room: width - left }),
  );
  const fitting = [
    pins.join('  '),
    pins.map((pin) => pin.split(' ').at(-1)).join(' '),
    pins.length > 0 ? counted(pins.length, 'pin') : '',
  ].find((text) => words.width + 12 + widthOf(text, FONTS.code) <= width);
  return together(words, lettering(fitting?.replaceAll(' ', '\u00a0') ?? '', words.width + 12, y, FONTS.code, 'muted'));
}
