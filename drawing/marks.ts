import type { TopologyNode } from '../server/src/lsp/extensions';
import { decoration, shape, together, type Figure } from './figure';
import { FONTS, lettering, widthOf } from './lettering';
import { paint } from './palette';

// Each mark differs from the others in shape, and not only in colour. They are centred on x and y.

export function problemMark(severity: 'error' | 'warning', x: number, y: number): Figure {
  const fill = paint(severity);
  const stroke = { stroke: paint('paper'), 'stroke-width': 1.6, 'stroke-linecap': 'round' };
  return severity === 'error'
    ? decoration(
        shape('circle', { cx: x, cy: y, r: 6.5, fill }),
        shape('path', { d: `M${x - 2.5} ${y - 2.5}l5 5m0 -5l-5 5`, ...stroke }),
      )
    : decoration(
        shape('path', { d: `M${x} ${y - 6}l6.5 11.5h-13z`, fill, stroke: fill, 'stroke-linejoin': 'round' }),
        shape('path', { d: `M${x} ${y - 2}v3m0 2.6v0.1`, ...stroke }),
      );
}

export function driverMark(isOn: boolean, x: number, y: number): Figure {
  const colour = paint('muted');
  return decoration(shape('circle', { cx: x, cy: y, r: 2.8, fill: isOn ? colour : 'none', stroke: colour }));
}

export function changeMark(change: NonNullable<TopologyNode['change']>, x: number, y: number): Figure {
  const d = change === 'added' ? `M${x - 3.5} ${y}h7m-3.5 -3.5v7` : `M${x - 4} ${y + 1}q2 -4 4 -1t4 -1`;
  return decoration(shape('path', { d, fill: 'none', stroke: paint('change'), 'stroke-width': 1.6 }));
}

/** Sits on the top edge of a box, and ends at `right`. */
export function changeTag(change: NonNullable<TopologyNode['change']>, right: number): Figure {
  const width = widthOf(change, FONTS.tag) + 10;
  const look = { fill: paint('change-fill'), stroke: paint('change') };
  const tag = together(
    decoration(shape('rect', { x: right - width, y: -6.5, width, height: 13, rx: 6.5, ...look })),
    lettering(change, right - width / 2, 0, FONTS.tag, 'change', { anchor: 'middle' }),
  );
  return { ...tag, height: 0 };
}
