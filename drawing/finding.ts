import type { Box, Figure, Point } from './figure';

export function boxesOf({ spots }: Figure): Map<string, Box> {
  return new Map(spots.flatMap((spot) => (spot.path === undefined ? [] : [[spot.path, spot]])));
}

/** The path itself, or else its nearest ancestor that is among the keys. */
export function nearestAmong(known: ReadonlyMap<string, unknown>, path: string | undefined): string | undefined {
  let found = path;
  while (found && !known.has(found)) found = found.slice(0, Math.max(0, found.lastIndexOf('/')));
  return found || undefined;
}

/** The node that an arrow key leads to. One that is in line is preferred to one that is nearer. */
export function neighbour(boxes: ReadonlyMap<string, Box>, from: Box, direction: Point): string | undefined {
  let best: { path?: string; distance: number } = { distance: Infinity };
  const gap = (a: number, aLength: number, b: number, bLength: number): number =>
    Math.max(0, b - a - aLength + 1, a - b - bLength + 1);
  for (const [path, box] of boxes) {
    const ahead = (box.x - from.x) * direction.x + (box.y - from.y) * direction.y;
    const [across, down] = [gap(from.x, from.width, box.x, box.width), gap(from.y, from.height, box.y, box.height)];
    const [along, aside] = direction.x === 0 ? [down, across] : [across, down];
    const isInside = along === 0 && aside === 0;
    if (ahead <= 0 || (along === 0 && !isInside)) continue;
    const distance = ahead + 3 * aside + Math.abs(direction.x === 0 ? box.x - from.x : box.y - from.y) / 100;
    if (distance < best.distance) best = { path, distance };
  }
  return best.path;
}
