/** Describes one place where a devicetree file names something. */
import { addressOfPath, type Address } from '../../devicetree/draft';
import type { Span } from '../../text/source';

export interface Mention {
  /** A `string` is one whose meaning takes a tree to tell. */
  readonly kind: 'label' | 'node' | 'property' | 'compatible' | 'string';
  /** An `extension` opens a block for a node that exists. */
  readonly role: 'definition' | 'extension' | 'deletion' | 'use';
  readonly text: string;
  /** The span has no `&` and no quotes. With `macro` set, the name is not written out there, and cannot be edited. */
  readonly span: Span;
  /** This is the address of the node that it names or stands in. A label without one means the node that has it in the end. */
  readonly address?: Address;
  /** The one whose value a string is in. */
  readonly property?: string;
}

/** Each name in a path mentions a node. `span` holds the path alone, and `role` is that of the last name. */
export function stepsOf(path: string, span: Span, role: Mention['role'], start = addressOfPath('/')): Mention[] {
  if (path === '/') return [{ kind: 'node', role, text: path, span, address: start }];
  let address = start;
  return Array.from(path.matchAll(/[^/]+/g), ({ 0: text, index }, at) => {
    address = address && [...address, text];
    const own = span.source.span(span.start + index, span.start + index + text.length);
    const isLast = at === path.split('/').filter(Boolean).length - 1;
    return { kind: 'node', role: isLast ? role : 'use', text, span: span.macro === undefined ? own : span, address };
  });
}

/** Returns what is left of a span without its opening and closing marks. */
export function inside(span: Span, opening: number, closing: number): Span {
  return span.macro === undefined ? span.source.span(span.start + opening, span.end - closing) : span;
}
