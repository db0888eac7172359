/** Prints a story as plain text or as Markdown. */
import path from 'node:path';
import type { Snapshot } from '../../build/snapshot';
import { lineOf } from '../../text/source';
import { code, escaped, fileLink, paragraphs, prose } from '../markdown';
import type { Story } from './story';

export function storyAsText({ title, lines, help }: Story, snapshot: Snapshot): string {
  const body = lines.map(
    ({ text, depth, place }) => `${'  '.repeat(depth + 1)}${text}${place ? `  (${snapshot.describe(place)})` : ''}`,
  );
  return `${paragraphs(title, body.join('\n'), help?.replace(/^(?=.)/gm, '  '))}\n`;
}

export function storyAsMarkdown({ title, lines, help }: Story): string {
  const body = lines.map(({ text, depth, place }) => {
    const link = place ? ` ${fileLink(`${path.basename(place.source.path)}:${lineOf(place)}`, place)}` : '';
    return `${'  '.repeat(depth)}- ${escaped(text)}${link}`;
  });
  return paragraphs(`**${code(title)}**`, prose(help), body.join('\n'));
}
