/** As [light, dark]. Each colour that is used for text has a contrast of 4.5 or more on what it is drawn on. */
export const PALETTE = {
  paper: ['#ffffff', '#1b1d21'],
  ink: ['#1c2128', '#e3e7ec'],
  muted: ['#59636e', '#9da7b3'],
  edge: ['#b9c1ca', '#4b535d'],
  faint: ['#dce1e7', '#353b43'],
  card: ['#ffffff', '#2c3138'],
  soc: ['#f1f3f6', '#24282e'],
  group: ['#f9fafb', '#1e2125'],
  i2c: ['#0b62d0', '#62aaff'],
  i3c: ['#067382', '#3cc5d4'],
  spi: ['#7443cf', '#b497ff'],
  can: ['#ad4e00', '#f5a05a'],
  uart: ['#6b6410', '#c5bd6b'],
  bus: ['#59636e', '#9da7b3'],
  link: ['#b82a7e', '#ff8ac6'],
  change: ['#16752f', '#5cbb70'],
  'change-fill': ['#f0faf2', '#212f27'],
  error: ['#cf222e', '#ff7b72'],
  warning: ['#916000', '#e8b339'],
} as const;

export type Colour = keyof typeof PALETTE;

/** The page gives the variables their values. The SVG export puts the light ones in their place. */
export function paint(colour: Colour): string {
  return `var(--${colour})`;
}

export function colourOfBus(type: string): Colour {
  return (['i2c', 'i3c', 'spi', 'can', 'uart'] as const).find((known) => known === type) ?? 'bus';
}
