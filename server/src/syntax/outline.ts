import type { Span } from '../text/source';

export interface Capture {
  readonly name: string;
  readonly span: Span;
}

export interface OutlineItem {
  readonly kind: 'node' | 'property' | 'menu' | 'option';
  /** A node's has its unit address, or its `&`. */
  readonly name: Span;
  /** A node's labels, or an option's prompt. */
  readonly labels: readonly string[];
  readonly span: Span;
  readonly children: OutlineItem[];
}
