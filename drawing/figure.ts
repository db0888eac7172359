/** An SVG element as plain data. A string among its children is text, never markup. */
export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly children: readonly (Shape | string)[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export type Box = Point & Size;

/** Room that is taken, for links to keep clear of. A node's room is also where the node is found. */
export interface Spot extends Box {
  readonly kind: 'node' | 'text' | 'wire' | 'border';
  readonly path?: string;
}

/** A part of the picture, with its origin at its top left corner. */
export interface Figure extends Size {
  readonly shapes: readonly Shape[];
  readonly spots: readonly Spot[];
}

export const NOTHING: Figure = { width: 0, height: 0, shapes: [], spots: [] };

export function shape(tag: string, attributes: Shape['attributes'], ...children: (Shape | string)[]): Shape {
  return { tag, attributes, children };
}

export function at(x: number, y: number, figure: Figure): Figure {
  if (figure.shapes.length === 0) return NOTHING;
  return {
    width: x + figure.width,
    height: y + figure.height,
    shapes: [shape('g', { transform: `translate(${x} ${y})` }, ...figure.shapes)],
    spots: figure.spots.map((spot) => ({ ...spot, x: spot.x + x, y: spot.y + y })),
  };
}

/** The later ones are drawn over the earlier. */
export function together(...figures: Figure[]): Figure {
  return {
    width: Math.max(0, ...figures.map(({ width }) => width)),
    height: Math.max(0, ...figures.map(({ height }) => height)),
    shapes: figures.flatMap(({ shapes }) => shapes),
    spots: figures.flatMap(({ spots }) => spots),
  };
}

export function stacked(figures: readonly Figure[], gap: number): Figure {
  let y = 0;
  return together(
    ...figures
      .filter(({ height }) => height > 0)
      .map((figure) => {
        const moved = at(0, y, figure);
        y += figure.height + gap;
        return moved;
      }),
  );
}

/** Shapes that take no room. */
export function decoration(...shapes: Shape[]): Figure {
  return { ...NOTHING, shapes };
}

export function grown({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

/** The box around each leg of a line. */
export function legsOf(points: readonly Point[]): Box[] {
  return points.slice(1).map((to, index) => {
    const from = points[index] ?? to;
    const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
    return grown({ x: Math.min(from.x, to.x), y: Math.min(from.y, to.y), width, height }, 1);
  });
}

export function spotsAlong(points: readonly Point[], kind: 'wire' | 'border'): Spot[] {
  return legsOf(points).map((leg) => ({ kind, ...leg }));
}

/** An SVG path through the points, with its corners rounded. The legs are horizontal or vertical. */
export function roundedPath(points: readonly Point[], radius: number): string {
  const towards = (from: Point, to: Point): string => {
    const length = Math.abs(to.x - from.x) + Math.abs(to.y - from.y);
    const share = length === 0 ? 0 : Math.min(radius, length / 2) / length;
    return `${from.x + Math.round((to.x - from.x) * share)} ${from.y + Math.round((to.y - from.y) * share)}`;
  };
  return points
    .map((point, index) => {
      const [before, after, here] = [points[index - 1], points[index + 1], `${point.x} ${point.y}`];
      if (!before) return `M${here}`;
      return after ? `L${towards(point, before)}Q${here} ${towards(point, after)}` : `L${here}`;
    })
    .join('');
}
