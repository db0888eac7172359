import type { ELK } from 'elkjs/lib/elk-api';
import { at, together, type Box, type Figure, type Size } from './figure';

const STYLES = {
  /** In reading order, row by row. */
  rows: { 'elk.rectpacking.packing.strategy': 'SIMPLE' },
  /** The same, with each box grown until the rows are even. */
  mosaic: {
    'elk.rectpacking.packing.strategy': 'SIMPLE',
    'elk.rectpacking.whiteSpaceElimination.strategy': 'EQUAL_BETWEEN_STRUCTURES',
  },
};
const REMEMBERED = 1000;

/**
 * Places boxes with ELK's rectangle packing, which keeps their order, so that a new device moves only what follows
 * it. Answers are remembered: an edit lays out again only the bus or the group that it changed.
 */
export class Packer {
  private readonly known = new Map<string, Promise<Box[]>>();

  constructor(private readonly elk: ELK) {}

  pack(sizes: readonly Size[], width: number, gap: number, style: keyof typeof STYLES): Promise<Box[]> {
    const key = JSON.stringify([width, gap, style, sizes.map((size) => [size.width, size.height])]);
    const boxes = this.known.get(key) ?? this.layOut(sizes, width, gap, style);
    if (this.known.size >= REMEMBERED) this.known.clear();
    this.known.set(key, boxes);
    return boxes;
  }

  async inRows(figures: readonly Figure[], width: number, gap: number): Promise<Figure> {
    const boxes = await this.pack(figures, width, gap, 'rows');
    return together(...figures.map((figure, index) => at(boxes[index]?.x ?? 0, boxes[index]?.y ?? 0, figure)));
  }

  private async layOut(sizes: readonly Size[], width: number, gap: number, style: keyof typeof STYLES): Promise<Box[]> {
    if (sizes.length <= 1) return sizes.map(({ width, height }) => ({ x: 0, y: 0, width, height }));
    const { children = [] } = await this.elk.layout({
      id: 'all',
      layoutOptions: {
        'elk.algorithm': 'rectpacking',
        'elk.padding': '[top=0,left=0,bottom=0,right=0]',
        'elk.spacing.nodeNode': `${gap}`,
        'elk.rectpacking.widthApproximation.strategy': 'TARGET_WIDTH',
        'elk.rectpacking.widthApproximation.targetWidth': `${Math.max(width, ...sizes.map((size) => size.width))}`,
        ...STYLES[style],
      },
      children: sizes.map(({ width, height }, index) => ({ id: `${index}`, width, height })),
    });
    return children.map((box: Partial<Box>) => ({
      x: Math.round(box.x ?? 0),
      y: Math.round(box.y ?? 0),
      width: Math.round(box.width ?? 0),
      height: Math.round(box.height ?? 0),
    }));
  }
}
