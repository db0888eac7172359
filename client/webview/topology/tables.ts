import { element } from '../elements';

export type Cell = Node | string | readonly (Node | string)[];

export function row(className: string, ...cells: Cell[]): HTMLTableRowElement {
  return element('tr', className, ...cells.map((cell) => element('td', '', ...[cell].flat())));
}

export function table(className: string, headings: readonly string[], rows: readonly HTMLElement[]): HTMLElement {
  const head = element('tr', '', ...headings.map((heading) => element('th', '', heading)));
  return element('table', className, element('thead', '', head), element('tbody', '', ...rows));
}

/** A titled part of a tab. */
export function sheet(title: Node | string, note: string, ...content: Node[]): HTMLElement {
  const heading = element('header', '', element('h2', '', title), element('span', 'faint', note));
  return element('section', 'sheet', heading, ...content);
}

export function code(text: string): HTMLElement {
  return element('span', 'code', text);
}

export function badge(kind: string, text = kind): HTMLElement {
  return element('span', `badge ${kind}`, text);
}

export function remark(text: string): HTMLElement {
  return element('p', 'remark', text);
}
