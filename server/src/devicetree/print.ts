import { hex } from '../text/phrases';
import type { Span } from '../text/source';
import type { Node } from './node';
import type { Property } from './property';
import { spellReference, type Cell, type MemoryReservation, type ValuePart } from './statements';

export interface PrintOptions {
  /** The comment that says where a node came from, or a property of `owner`. */
  readonly origin?: (span: Span, owner?: Node) => string | undefined;
  /** What to show of a node, in order. By default it is everything, in the tree's order. */
  readonly contentsOf?: (node: Node) => { properties: readonly Property[]; children: readonly Node[] };
  /** Children below this depth are shown by name only. */
  readonly depth?: number;
  /** Write small numbers in decimal, for people. */
  readonly isReadable?: boolean;
  /** Words to write in place of a cell's number. */
  readonly wordsFor?: (cell: Cell, property: Property) => string | undefined;
}

/** A source file that dtc compiles. */
export function printTree(root: Node, reservations: readonly MemoryReservation[], options: PrintOptions): string {
  const reserved = reservations.map(({ address, size }) => `/memreserve/ ${hex(address)} ${hex(size)};`);
  const rootLabels = root.labels.map((label) => `${label}: &{/} {};`);
  return ['/dts-v1/;', '', ...reserved, ...printNode(root, options), ...rootLabels, ''].join('\n');
}

export function printNode(node: Node, options: PrintOptions): string[] {
  const { origin, depth = Infinity } = options;
  const comment = (span: Span | undefined, owner?: Node): string => {
    const text = span && origin?.(span, owner);
    return text === undefined ? '' : ` /* ${text.replaceAll('*/', '* /')} */`;
  };
  const heading = [...(node.parent ? node.labels : []), node.name].join(': ');
  if (depth < 0) return [`${heading} { ... };`];
  const { properties, children } = options.contentsOf?.(node) ?? {
    properties: [...node.properties.values()],
    children: node.children,
  };
  const body = properties.map((each) => printProperty(each, options) + comment(each.nameSpan, node));
  for (const child of children) {
    if (depth > 0 && body.length > 0) body.push('');
    for (const line of printNode(child, { ...options, depth: depth - 1 })) body.push(line);
  }
  return [`${heading} {${comment(node.blocks[0]?.name.span)}`, ...body.map((line) => line && `\t${line}`), '};'];
}

export function printProperty(property: Property, options: PrintOptions): string {
  const { labels, name } = property.assignment;
  const own = labels.filter((label) => label.span.start < name.span.start).map((label) => `${label.text}: `);
  return `${own.join('')}${name.text}${property.parts.length > 0 ? ` = ${printValue(property, options)}` : ''};`;
}

export function printValue(property: Property, { isReadable, wordsFor }: PrintOptions = {}): string {
  const { name, parts } = property;
  const isDecimal = (value: bigint): boolean =>
    isReadable === true && name !== 'reg' && name !== 'ranges' && (value < 0x10000n || value % 100n === 0n);
  const printNumber = (cell: Cell): string =>
    wordsFor?.(cell, property) ?? (isDecimal(cell.value) ? String(cell.value) : hex(cell.value));
  return parts.map((part) => printPart(part, printNumber)).join(', ');
}

function printPart(part: ValuePart, printNumber: (cell: Cell) => string): string {
  if (part.kind === 'string') return `"${part.literal.replace(/\r?\n/g, '\\n')}"`;
  if (part.kind === 'path') return spellReference(part.reference);
  if (part.bits === 8) return `[${part.cells.map(({ value }) => value.toString(16).padStart(2, '0')).join(' ')}]`;
  const cells = part.cells.map((cell) => (cell.reference ? spellReference(cell.reference) : printNumber(cell)));
  return `${part.bits === 32 ? '' : `/bits/ ${part.bits} `}<${cells.join(' ')}>`;
}
