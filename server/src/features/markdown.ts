import { pathToFileURL } from 'node:url';
import type { Span } from '../text/source';
import { lineOf } from '../text/source';

/** Text from a workspace goes through this file on its way into Markdown, so that it stays text. */
export function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>&#|~!$]/g, '\\$&');
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = text.includes('`') || text === '' ? ' ' : '';
  return fence + padding + text.replace(/\s*\n\s*/g, ' ') + padding + fence;
}

export function codeBlock(text: string, language = 'devicetree'): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function fileLink(label: string, place: Span | string): string {
  const url =
    typeof place === 'string'
      ? pathToFileURL(place).href
      : `${pathToFileURL(place.source.path).href}#L${lineOf(place)}`;
  return `[${escaped(label)}](${url.replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A binding's description, which is plain text with indented examples, `code` and lists. */
export function prose(description: string | undefined): string {
  const blocks: { isCode: boolean; text: string }[] = [];
  for (const text of (description ?? '').replace(/^\s*```\w*\s*$/gm, '').split(/\n(?:[ \t]*\n)+/)) {
    const isCode = /[;{}]\s*$/m.test(text) && /[=<{}]/.test(text) ? true : /^\s{2,}(?![-*\s])/.test(text);
    const last = blocks.at(-1);
    if (isCode && last?.isCode) last.text += `\n\n${text}`;
    else if (text.trim() !== '') blocks.push({ isCode, text });
  }
  return paragraphs(
    ...blocks.map(({ isCode, text }) =>
      isCode ? codeBlock(dedented(text), /[;{}]/.test(text) ? 'devicetree' : 'text') : sentences(text),
    ),
  );
}

function sentences(text: string): string {
  const lines = text
    .trim()
    .split('\n')
    .map((line) =>
      line
        .trim()
        .replace(/^\* /, '- ')
        .replace(/^[-=]{2,}$/, ''),
    );
  const pieces = lines.join('\n').split(/(``[^`\n]+``|`[^`\n]+`|https?:\/\/[\w./?=%#+-]*[\w/])/);
  return pieces
    .map((piece, index) =>
      index % 2 === 0 ? escaped(piece) : piece.startsWith('`') ? code(piece.replaceAll('`', '')) : `<${piece}>`,
    )
    .join('');
}

function dedented(text: string): string {
  const indent = Math.min(...(text.match(/^ *(?=\S)/gm) ?? ['']).map((spaces) => spaces.length));
  return text.replace(new RegExp(`^ {${indent}}`, 'gm'), '').trimEnd();
}
