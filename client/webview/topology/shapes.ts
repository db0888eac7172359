import { shape, type Shape } from '../../../drawing/figure';
import { problemMark } from '../../../drawing/marks';

export function rendered({ tag, attributes, children }: Shape): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, `${value}`);
  for (const child of children) made.append(typeof child === 'string' ? child : rendered(child));
  return made;
}

/** The picture's mark, for use in text. */
export function problemIcon(severity: 'error' | 'warning'): SVGElement {
  const attributes = { class: 'icon', viewBox: '0 0 16 16', role: 'img', 'aria-label': severity };
  return rendered(shape('svg', attributes, ...problemMark(severity, 8, 8).shapes));
}
