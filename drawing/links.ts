import type { TopologyLink, TopologyNode } from '../server/src/lsp/extensions';
import { at, decoration, grown, legsOf, NOTHING, roundedPath, shape, together } from './figure';
import type { Box, Figure, Point, Size } from './figure';
import { boxesOf } from './finding';
import { FONTS, lettering } from './lettering';
import { paint } from './palette';
import { Router } from './router';
import { MARGIN } from './scene';

/** More lines than this are a tangle. The details list them all. */
const MOST_TARGETS = 8;
/** A line to a node that is further off than this cannot be followed. It ends at a signpost, as on a schematic. */
const FURTHEST = 2000;
const MOST_LINES = 3;
const LINE_HEIGHT = 14;

/** What is drawn over the scene for the selected node: its links, and a number on each node that starts before it. */
export function linksOf(node: TopologyNode, scene: Figure, nodes: ReadonlyMap<string, TopologyNode>): Figure {
  const boxes = boxesOf(scene);
  const from = boxes.get(node.path);
  // Other links are drawn only where they are all that a node has, as a PWM is for an LED.
  const signals = node.links.filter(({ kind }) => kind !== 'other');
  const drawn = signals.length > 0 ? signals : node.links;
  const targets = [...new Set(drawn.map(({ target }) => target))]
    .flatMap((path) => {
      const box = boxes.get(path);
      return box && path !== node.path ? { path, box } : [];
    })
    .slice(0, MOST_TARGETS);
  const numbers = node.startsAfter.flatMap((path, index) => {
    const box = boxes.get(path);
    return box ? numberAt(box, index + 1) : [];
  });
  if (!from || targets.length === 0) return together(...numbers);

  const router = new Router(scene, [...scene.spots, ...numbers.flatMap(({ spots }) => spots)]);
  const ways = targets.map(({ path, box }) => {
    const post =
      Math.abs(box.y - from.y) > FURTHEST ? signpost(nodes.get(path)?.name ?? path, from, box, router) : undefined;
    const to = post?.room ?? box;
    const points = router.route(from, to);
    for (const leg of legsOf(points)) router.take(leg, 'link');
    return { path, points, figure: together(post?.figure ?? NOTHING, arrow(points, to)) };
  });
  const labels = ways.flatMap(({ path, points }) => {
    const links = drawn.filter(({ target }) => target === path);
    for (const label of [labelOf(links.map(wordsFor)), labelOf([...new Set(links.map(({ kind }) => kind))])]) {
      const room = placesAlong(points, label).find((box) => router.isFree(box));
      if (!room) continue;
      router.take(room, 'text');
      return at(room.x, room.y, label);
    }
    return [];
  });
  return together(...ways.map(({ figure }) => figure), ...labels, ...numbers);
}

/** In the first free room on the way to the node. Beside a crowded bus, that is inside the SoC. */
function signpost(name: string, from: Box, to: Box, router: Router): { room: Box; figure: Figure } | undefined {
  const direction = Math.sign(to.y - from.y);
  const label = labelOf([`${direction > 0 ? '↓' : '↑'} ${name}`]);
  for (let away = from.height; away < FURTHEST; away += 8) {
    const room = [to.x, 2 * MARGIN]
      .map((x) => ({ x, y: from.y + direction * away, width: label.width, height: label.height }))
      .find((box) => router.isFree(grown(box, 4)));
    if (!room) continue;
    router.take(room, 'node');
    return { room, figure: at(room.x, room.y, label) };
  }
  return undefined;
}

/** A pin or an interrupt line says something at a glance. Other cells are left to the details. */
function wordsFor({ kind, property, detail }: TopologyLink): string {
  const first = detail?.split(', ')[0];
  if (first === undefined) return property;
  return kind === 'gpio' ? `${property} ${first}` : kind === 'interrupt' ? first : property;
}

function arrow(points: readonly Point[], to: Box): Figure {
  const [start, before, end] = [points[0], points.at(-2), points.at(-1)];
  if (!start || !before || !end) return decoration();
  const [d, colour] = [roundedPath(points, 6), paint('link')];
  const angle = (Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI;
  return decoration(
    shape('path', { d, fill: 'none', stroke: paint('paper'), 'stroke-width': 4, opacity: 0.7 }),
    shape('rect', { ...grown(to, -0.5), rx: 4, fill: 'none', stroke: colour, 'stroke-width': 1.5 }),
    shape('path', { class: 'link-line', d, fill: 'none', stroke: colour, 'stroke-width': 1.5 }),
    shape('circle', { cx: start.x, cy: start.y, r: 3, fill: colour }),
    shape('path', { d: 'M1 0l-7 -4v8z', fill: colour, transform: `translate(${end.x} ${end.y}) rotate(${angle})` }),
  );
}

function labelOf(all: readonly string[]): Figure {
  const lines =
    all.length > MOST_LINES ? [...all.slice(0, MOST_LINES - 1), `${all.length - MOST_LINES + 1} more`] : all;
  const words = together(
    ...lines.map((line, index) => lettering(line, 4, 8 + index * LINE_HEIGHT, FONTS.note, 'link', { room: 190 })),
  );
  const size = { width: words.width + 4, height: lines.length * LINE_HEIGHT + 2 };
  const plate = shape('rect', { ...size, rx: 4, fill: paint('paper'), stroke: paint('link'), 'stroke-opacity': 0.45 });
  return { ...together(decoration(plate), words), ...size };
}

/** Beside the line, on either side, from its start to its end. */
function placesAlong(points: readonly Point[], { width, height }: Size): Box[] {
  const places: Point[] = [];
  for (const [index, to] of points.slice(1).entries()) {
    const from = points[index] ?? to;
    const length = Math.abs(to.x - from.x) + Math.abs(to.y - from.y);
    for (let along = 8; along <= length; along += 4) {
      const [x, y] = [from.x + Math.sign(to.x - from.x) * along, from.y + Math.sign(to.y - from.y) * along];
      if (from.x === to.x) places.push({ x: x + 3, y: y - height / 2 }, { x: x - width - 3, y: y - height / 2 });
      else places.push({ x: x - width / 2, y: y - height - 3 }, { x: x - width / 2, y: y + 3 });
    }
  }
  return places.map((place) => ({ ...place, width, height }));
}

function numberAt(box: Box, number: number): Figure {
  const [x, y] = [box.x + box.width - 1, box.y + 1];
  const disc = shape('circle', { cx: x, cy: y, r: 7, fill: paint('ink'), stroke: paint('paper') });
  return together(decoration(disc), lettering(`${number}`, x, y, FONTS.tag, 'paper', { anchor: 'middle' }));
}
