/** Finds ways for links across a picture, around what is on it. */
import { grown, type Box, type Point, type Size, type Spot } from './figure';
import { MARGIN } from './scene';

const CELL = 4;
/** For each cell that is crossed. Nothing is forbidden, so there is always a way. */
const COST = { free: 1, beside: 2, border: 3, link: 7, wire: 14, node: 40, text: 90, bend: 30 };
/** How far a way may stray from the box around its ends, in cells. */
const DETOUR = 40;
/** By heading: right, down, left, up. */
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];
/** Straight on, right and left. */
const TURNS = [0, 1, 3];

/** It is given the finished picture, so no box moves to make room for a link. */
export class Router {
  private readonly columns: number;
  private readonly rows: number;
  private readonly costs: Uint8Array;

  constructor(size: Size, spots: readonly Spot[]) {
    this.columns = Math.ceil(size.width / CELL);
    this.rows = Math.ceil(size.height / CELL);
    this.costs = new Uint8Array(this.columns * this.rows).fill(COST.free);
    // Ways around the outside of the picture are the last resort.
    for (const x of [0, size.width - MARGIN]) this.take({ x, y: 0, width: MARGIN, height: size.height }, 'border');
    for (const spot of spots) this.take(spot, spot.kind);
  }

  take(box: Box, kind: Spot['kind'] | 'link'): void {
    for (const [room, cost] of [
      [grown(box, 5), COST.beside],
      [grown(box, 1), COST[kind]],
    ] as const)
      for (const cell of this.cellsOf(room)) this.costs[cell] = Math.max(this.costs[cell] ?? 0, cost);
  }

  /** Whether a box would lie on the picture and cover nothing. */
  isFree(box: Box): boolean {
    const { x, y, width, height } = box;
    if (x < 0 || y < 0 || x + width > this.columns * CELL || y + height > this.rows * CELL) return false;
    return this.cellsOf(box).every((cell) => (this.costs[cell] ?? 0) <= COST.border);
  }

  /** The corners of the cheapest way from the edge of one box to the edge of another, by Dijkstra's method. */
  route(from: Box, to: Box): Point[] {
    const top = Math.max(0, Math.floor(Math.min(from.y, to.y) / CELL) - DETOUR);
    const bottom = Math.min(this.rows, Math.ceil(Math.max(from.y + from.height, to.y + to.height) / CELL) + DETOUR);
    const goals = new Map(this.doorsOf(to).map((door) => [door.cell * 4 + ((door.heading + 2) % 4), door]));
    const starts = new Map(this.doorsOf(from).map((door) => [door.cell * 4 + door.heading, door]));
    // A state is a cell and the heading that it was entered with.
    const spent = new Int32Array(this.costs.length * 4);
    const before = new Int32Array(spent.length);
    const queue: number[][] = [];
    const reach = (state: number, cost: number, previous: number): void => {
      if (spent[state] !== 0 && (spent[state] ?? 0) <= cost) return;
      spent[state] = cost;
      before[state] = previous;
      (queue[cost] ??= []).push(state);
    };
    for (const [state, { cell, offCentre }] of starts) reach(state, (this.costs[cell] ?? 1) + offCentre, -1);

    let best = { state: -1, cost: Infinity };
    for (let cost = 0; cost < Math.min(queue.length, best.cost); cost++) {
      for (const state of queue[cost] ?? []) {
        if (spent[state] !== cost) continue;
        const total = cost + (goals.get(state)?.offCentre ?? Infinity);
        if (total < best.cost) best = { state, cost: total };
        for (const turn of TURNS) {
          const heading = (state + turn) % 4;
          const x = ((state >> 2) % this.columns) + (STEP_X[heading] ?? 0);
          const y = Math.floor((state >> 2) / this.columns) + (STEP_Y[heading] ?? 0);
          if (x < 0 || x >= this.columns || y < top || y >= bottom) continue;
          const cell = y * this.columns + x;
          reach(cell * 4 + heading, cost + (this.costs[cell] ?? 1) + (turn === 0 ? 0 : COST.bend), state);
        }
      }
    }

    const states: number[] = [];
    for (let state = best.state; state >= 0; state = before[state] ?? -1) states.push(state);
    states.reverse();
    const [start, goal] = [starts.get(states[0] ?? -1), goals.get(best.state)];
    if (!start || !goal) return [];
    const corners = states.filter((state, index) => (states[index + 1] ?? state) % 4 !== state % 4);
    return [start.point, ...corners.map((state) => this.centreOf(state >> 2)), goal.point];
  }

  /** The cells just outside a box's sides, each with the heading that leaves the box there. */
  private doorsOf(box: Box): { cell: number; heading: number; point: Point; offCentre: number }[] {
    const { x, y, width, height } = box;
    const sides = [
      { x: x + width + 1, y: y + 5, width: CELL, height: height - 10 },
      { x: x + 7, y: y + height + 1, width: width - 14, height: CELL },
      { x: x - CELL - 1, y: y + 5, width: CELL, height: height - 10 },
      { x: x + 7, y: y - CELL - 1, width: width - 14, height: CELL },
    ];
    return sides.flatMap((side, heading) =>
      this.cellsOf(side).map((cell) => {
        const centre = this.centreOf(cell);
        const point = {
          x: Math.min(Math.max(centre.x, x), x + width),
          y: Math.min(Math.max(centre.y, y), y + height),
        };
        const away = heading % 2 === 0 ? centre.y - y - height / 2 : centre.x - x - width / 2;
        return { cell, heading, point, offCentre: Math.round((Math.abs(away) / CELL) * 1.3) };
      }),
    );
  }

  private centreOf(cell: number): Point {
    return { x: ((cell % this.columns) + 0.5) * CELL, y: (Math.floor(cell / this.columns) + 0.5) * CELL };
  }

  /** Those whose centres are in the box. */
  private cellsOf({ x, y, width, height }: Box): number[] {
    const index = (position: number, count: number): number =>
      Math.min(Math.max(Math.round(position / CELL), 0), count);
    const cells: number[] = [];
    for (let row = index(y, this.rows); row < index(y + height, this.rows); row++)
      for (let column = index(x, this.columns); column < index(x + width, this.columns); column++)
        cells.push(row * this.columns + column);
    return cells;
  }
}
