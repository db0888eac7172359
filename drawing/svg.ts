/** Writes the block diagram as an SVG file. */
import type { Topology } from '../server/src/lsp/extensions';
import { at, decoration, shape, together, type Shape } from './figure';
import { FONTS, lettering, SANS } from './lettering';
import { paint, PALETTE, type Colour } from './palette';
import { MARGIN, sceneOf } from './scene';
import { headlineOf } from './wording';

const WIDTH = 1120;
const LIGHT = new Map(Object.entries(PALETTE).map(([name, [light]]) => [paint(name as Colour), light]));

/** The file has no style sheet, since word processors and converters ignore those. */
export function svgOf(topology: Topology): string {
  const scene = sceneOf(topology, { width: WIDTH, showsDisabled: false });
  const { title, subtitle } = headlineOf(topology);
  const room = scene.width - 2 * MARGIN;
  const doubt = topology.broken === undefined ? '' : `This picture may be incomplete. ${topology.broken}`;
  const { width, height, shapes } = together(
    decoration(shape('rect', { width: '100%', height: '100%', fill: paint('paper') })),
    lettering(title, MARGIN, 22, FONTS.title, 'ink', { room }),
    lettering(subtitle, MARGIN, 40, FONTS.chip, 'muted', { room }),
    lettering(doubt, MARGIN, 57, FONTS.chip, 'warning', { room }),
    at(0, doubt ? 60 : 44, scene),
  );
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', ...size, role: 'img', 'font-family': SANS };
  return `${markupOf(shape('svg', attributes, shape('title', {}, title), ...shapes))}\n`;
}

function markupOf(part: Shape | string): string {
  if (typeof part === 'string') return escaped(part);
  const attributes = Object.entries(part.attributes).map(([name, value]) => {
    if (value === undefined) return '';
    return ` ${name}="${(name === 'fill' || name === 'stroke' ? LIGHT.get(`${value}`) : undefined) ?? escaped(`${value}`)}"`;
  });
  return `<${part.tag}${attributes.join('')}>${part.children.map(markupOf).join('')}</${part.tag}>`;
}

/** Escapes text for XML and HTML. XML has no way to write most control characters. */
export function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"]/g, (special) => `&#${special.charCodeAt(0)};`);
}
