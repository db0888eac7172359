/** A story says in plain text why a symbol or a node is as it is. */
import type { Span } from '../../text/source';

export interface StoryLine {
  readonly text: string;
  /** A deeper line gives the reason for the one above it. */
  readonly depth: number;
  readonly place?: Span;
}

export interface Story {
  readonly title: string;
  readonly lines: readonly StoryLine[];
  readonly help?: string;
}

/** What the build generates has no place that could be opened. */
export function line(text: string, place?: Span): StoryLine {
  return { text, depth: 0, place: place?.source.path === '' ? undefined : place };
}

export function deeper(lines: readonly StoryLine[]): StoryLine[] {
  return lines.map((each) => ({ ...each, depth: each.depth + 1 }));
}
