/** Draws the key that says what the picture's marks mean. */
import { frame } from './boxes';
import { at, decoration, together, type Figure } from './figure';
import { FONTS, lettering } from './lettering';
import { changeMark, driverMark, problemMark } from './marks';
import { inRows } from './packer';

export function legend(width: number): Figure {
  const entries: [Figure, string][] = [
    [changeMark('added', 7, 7), 'added'],
    [changeMark('changed', 7, 7), 'changed'],
    [driverMark(true, 7, 7), 'driver on'],
    [driverMark(false, 7, 7), 'driver off'],
    [at(0, 1, decoration(frame({ width: 14, height: 12 }, { isActive: false }))), 'disabled'],
    [problemMark('warning', 7, 7), 'warning'],
    [problemMark('error', 7, 7), 'error'],
  ];
  const figures = entries.map(([mark, text]) => together(mark, lettering(text, 18, 7, FONTS.note, 'muted')));
  return inRows(figures, width, 9);
}
