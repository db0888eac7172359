/** Lays out the block diagram of a topology for a given width. */
import type { Topology } from '../server/src/lsp/extensions';
import { chip, CONTROLLER_HEIGHT, controllerCard, controllerWidth } from './boxes';
import {
  at,
  decoration,
  NOTHING,
  roundedPath,
  shape,
  spotsAlong,
  stacked,
  together,
  type Figure,
  type Point,
  type Size,
} from './figure';
import { contentOf, mosaic } from './groups';
import { legend } from './legend';
import { FONTS, lettering, widthOf } from './lettering';
import { outlineOf, type Group, type Outline } from './outline';
import { paint } from './palette';
import { deviceFigure, RAIL_Y, railFigure } from './rails';

export interface View {
  readonly width: number;
  /** The SoC's other peripherals get this share of the width, where they are beside its controllers. */
  readonly wingShare?: number;
  readonly showsDisabled: boolean;
}

export const MARGIN = 12;
export const NARROWEST = 504;
/** From this width on, the SoC's other peripherals are beside its controllers, and not under them. */
const LANDSCAPE = 1000;
/** More devices than this need the whole width. */
const CROWD = 40;
/** This much is left clear inside the SoC's edge. */
const PADDING = 10;
const HEADER = 52;

/**
 * The SoC is on the left, with its bus controllers along its edge, and each bus runs out to the
 * right. The board's other parts are under the buses.
 */
export function sceneOf(topology: Topology, view: View): Figure {
  const outline = outlineOf(topology, view.showsDisabled);
  const width = view.width - 2 * MARGIN;
  const hasSoc = outline.rails.length + outline.peripherals.length > 0;
  const diagram = hasSoc ? aroundSoc(topology, outline, width, view.wingShare) : boardOf(outline, width);
  const all = at(MARGIN, MARGIN, stacked([diagram, legend(width)], 14));
  return { ...all, width: Math.max(view.width, Math.ceil(all.width)), height: all.height + MARGIN };
}

/** Returns the view in which the whole picture is largest in a pane. A big board is laid out wider than the pane. */
export function viewToFit(topology: Topology, usual: View, pane: Size): View {
  const wider = [1100, 1400, 1700, 2000, 2400].flatMap((width) =>
    [0.3, 0.4, 0.5].map((wingShare) => ({ ...usual, width, wingShare })),
  );
  let [best, largest] = [usual, 0];
  for (const view of [usual, ...wider]) {
    if (pane.width / view.width <= largest) continue;
    const { width, height } = sceneOf(topology, view);
    const scale = Math.min(pane.width / width, pane.height / height);
    if (scale > largest) [best, largest] = [view, scale];
  }
  return best;
}

function aroundSoc(topology: Topology, outline: Outline, width: number, wingShare = 0.3): Figure {
  const wanted = Math.max(128, ...outline.rails.map(({ controller }) => controllerWidth(controller)));
  const column = Math.min(wanted, width < 700 ? 150 : 190);
  const isCrowded = outline.rails.flatMap(({ devices }) => devices).length > CROWD;
  const wing = width >= LANDSCAPE && !isCrowded && outline.peripherals.length > 1 ? Math.round(width * wingShare) : 0;
  const columnX = PADDING + (wing > 0 ? wing + PADDING : 0);
  const edge = columnX + column + PADDING;
  const outside = width - edge;

  // The ports face the LEDs and buttons that they drive.
  const ports = outline.peripherals.find((group) => group.category === 'gpio' && fitsColumn(group, column));
  const others = outline.peripherals.filter((group) => group !== ports);
  const rows = outline.rails.map((rail) =>
    together(
      at(edge, 0, railFigure(rail, outside, -PADDING)),
      at(columnX, RAIL_Y - CONTROLLER_HEIGHT / 2, controllerCard(rail.controller, column)),
    ),
  );
  const board = boardOf(outline, outside - 12);
  const portGroup = ports ? contentOf(ports, column) : NOTHING;
  const peripherals = mosaic(others, wing > 0 ? wing : width - 2 * PADDING);
  const upper = at(0, HEADER, stacked([...rows, together(at(columnX, 0, portGroup), at(edge + 12, 0, board))], 16));

  const hasFoot = wing === 0 && others.length > 0;
  const footY = Math.max(upper.height, HEADER) + 12;
  const inside = at(PADDING, hasFoot ? footY + PADDING : HEADER, peripherals);
  const bottom = Math.max(upper.height, inside.height, HEADER) + PADDING;
  const foot = [
    { x: edge, y: footY },
    { x: width, y: footY },
    { x: width, y: bottom },
  ];
  const body = socBody([{ x: edge, y: 0 }, ...(hasFoot ? foot : [{ x: edge, y: bottom }]), { x: 0, y: bottom }]);
  const room = edge - 2 * PADDING;
  const [soc, ...core] = topology.soc?.split('/') ?? [];
  const name = together(
    lettering(
      soc ?? 'SoC',
      PADDING + 2,
      18,
      widthOf(soc ?? '', FONTS.title) > room ? FONTS.heading : FONTS.title,
      'ink',
      { room },
    ),
    lettering(soc === undefined ? '' : ['SoC', ...core].join(' · '), PADDING + 2, 33, FONTS.note, 'muted', { room }),
  );
  return { ...together(body, name, upper, inside), height: bottom };
}

function fitsColumn({ families }: Group, column: number): boolean {
  const ports = families.flatMap(({ members }) => members);
  return ports.length <= 12 && ports.every((port) => chip(port, Infinity).width <= column);
}

/** The corners are given clockwise from the top right corner. */
function socBody(corners: readonly Point[]): Figure {
  const start = { x: 24, y: 0 };
  const points = [start, ...corners, { x: 0, y: 0 }, start];
  const look = { fill: paint('soc'), stroke: paint('edge'), 'stroke-width': 1.5 };
  return {
    ...decoration(shape('path', { d: `${roundedPath(points, 10)}Z`, ...look })),
    spots: spotsAlong(points, 'border'),
  };
}

function boardOf(outline: Outline, width: number): Figure {
  const controllers = outline.boardControllers.map((device) => deviceFigure(device, width));
  const parts = stacked([...controllers, mosaic(outline.boardParts, width)], 16);
  if (parts.height === 0) return NOTHING;
  return together(lettering('On the board', 1, 7, FONTS.name, 'muted'), at(0, 22, parts));
}
