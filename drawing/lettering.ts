import { NOTHING, shape, type Figure } from './figure';
import { paint, type Colour } from './palette';

export const SANS = "'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif";
const MONO = "Consolas, Menlo, 'DejaVu Sans Mono', 'Liberation Mono', monospace";

interface Font {
  readonly size: number;
  readonly isBold?: boolean;
  readonly isMono?: boolean;
}

export const FONTS = {
  title: { size: 15, isBold: true },
  name: { size: 12.5, isBold: true },
  chip: { size: 11.5 },
  note: { size: 11 },
  heading: { size: 11, isBold: true },
  tag: { size: 9.5, isBold: true },
  address: { size: 11, isMono: true, isBold: true },
  code: { size: 10.5, isMono: true },
} as const satisfies Record<string, Font>;

/** In ems, at or above those of the fonts in `SANS`. No font can be measured where there is no browser. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijl.,:;'|!]/, 0.27],
  [/[ ftI/()[\]·]/, 0.32],
  [/[r\-²³]/, 0.38],
  [/[cksvxyz]/, 0.52],
  [/[mMW@%…]/, 0.94],
  [/[wA-Z&]/, 0.73],
  [/[ -~]/, 0.58],
];

export function widthOf(text: string, { size, isBold, isMono }: Font): number {
  let ems = 0;
  for (const letter of text)
    ems += isMono && letter < '\u2e80' ? 0.605 : (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1);
  return Math.ceil(ems * size * (isBold && !isMono ? 1.07 : 1));
}

/** Cuts the middle out, since names tend to differ at their ends. */
export function shortened(text: string, font: Font, room: number): string {
  if (widthOf(text, font) <= room) return text;
  const letters = [...text];
  for (let kept = Math.min(letters.length - 1, Math.ceil(room / font.size) * 4); kept > 1; kept--) {
    const cut = `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(-Math.floor(kept / 2)).join('')}`;
    if (widthOf(cut, font) <= room) return cut;
  }
  return '';
}

/** One line, centred on `y`. It starts at `x`, unless it is anchored otherwise. */
export function lettering(
  text: string,
  x: number,
  y: number,
  font: Font,
  colour: Colour,
  { room = Infinity, anchor }: { room?: number; anchor?: 'middle' | 'end' } = {},
): Figure {
  const shown = shortened(text, font, room);
  if (shown === '') return NOTHING;
  const width = widthOf(shown, font);
  const left = x - (anchor === 'end' ? width : anchor === 'middle' ? width / 2 : 0);
  const attributes = {
    x,
    y: Math.round(y + font.size * 0.35),
    fill: paint(colour),
    'font-size': font.size,
    'font-weight': font.isBold ? 600 : undefined,
    'font-family': font.isMono ? MONO : undefined,
    'text-anchor': anchor,
  };
  return {
    width: left + width,
    height: Math.ceil(y + font.size / 2),
    shapes: [shape('text', attributes, shown)],
    spots: [{ kind: 'text', x: left, y: y - font.size / 2, width, height: font.size }],
  };
}
