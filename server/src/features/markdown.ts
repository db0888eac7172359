/** Writes Markdown, and turns it back into plain text. A workspace's text goes through here so that it stays text. */
import { pathToFileURL } from 'node:url';
import { lineOf, type Span } from '../text/source';

/** Escapes text for use within a line. A line break could end the link or emphasis around it, so it becomes a space. */
export function escaped(text: string): string {
  return withoutBlockMarkup(withoutInlineMarkup(onOneLine(text).trim()));
}

/** Escapes what would make a list, a rule or an underline at the start of a line. */
function withoutBlockMarkup(line: string): string {
  return line.replace(/^[-+=](?=[-=\s]|$)|(?<=^\d+)[.)](?=\s|$)/, '\\$&');
}

function withoutInlineMarkup(text: string): string {
  return text.replace(/[\\`*_[\]<>&#|~!$]/g, '\\$&');
}

/** To Markdown, a carriage return alone ends a line too. */
function onOneLine(text: string): string {
  return text.replace(/\s+/g, (space) => (/[\r\n]/.test(space) ? ' ' : space));
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = text.includes('`') || text === '' ? ' ' : '';
  return fence + padding + onOneLine(text) + padding + fence;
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
  return `[${escaped(label)}](${url.replaceAll('(', '%28').replaceAll(')', '%29').replaceAll('&', '%26')})`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Converts a binding's description, which is plain text with indented examples, `code` and lists. */
export function prose(description: string | undefined): string {
  const blocks: { isCode: boolean; text: string }[] = [];
  const unfenced = (description ?? '').replace(/\r\n?/g, '\n').replace(/^\s*```\w*\s*$/gm, '');
  for (const text of unfenced.split(/\n(?:[ \t]*\n)+/)) {
    const isCode = (/[;{}]\s*$/m.test(text) && /[=<{}]/.test(text)) || /^\s{2,}(?![-*\s])/.test(text);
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

/** Lists, `code` and web addresses are kept. The underline of a heading is dropped. */
function sentences(text: string): string {
  return text.trim().split('\n').map(lineOfProse).join('\n');
}

function lineOfProse(written: string): string {
  const line = written.trim().replace(/^\* /, '- ');
  if (/^[-=\s]*$/.test(line)) return '';
  const [bullet = ''] = /^(?:[-+]|\d+[.)]) +/.exec(line) ?? [];
  const pieces = line.slice(bullet.length).split(/(``[^`]+``|`[^`]+`|https?:\/\/[\w./?=%#+-]*[\w/])/);
  const shown = pieces.map((piece, index) => {
    if (index % 2 === 0) return withoutInlineMarkup(piece);
    return piece.startsWith('`') ? code(piece.replaceAll('`', '')) : `<${piece}>`;
  });
  return bullet.replace(/ +/, ' ') + withoutBlockMarkup(shown.join(''));
}

function dedented(text: string): string {
  const indent = Math.min(...(text.match(/^ *(?=\S)/gm) ?? ['']).map((spaces) => spaces.length));
  return text.replace(new RegExp(`^ {${indent}}`, 'gm'), '').trimEnd();
}

/** The markup that the server writes. Of two that start at the same place, the earlier in this list is meant. */
const MARKUP = new RegExp(
  [
    /(?<![^\n])(?<fence>`{3,})\w*\n(?<block>[^]*?)\n\k<fence>(?![^\n])/,
    /(?<ticks>`+)(?!`)(?<span>[^\n]*?[^`\n])\k<ticks>(?!`)/,
    /\\(?<character>[!-/:-@[-`{-~])/,
    /\[(?<label>(?:[^\\\]]|\\[^])*)\]\([^)\s]*\)/,
    /<(?<address>https?:[^>\s]*)>/,
    /\*+|(?<![^\n])#+ /,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Turns Markdown that the server wrote into the text that a reader would see. A link leaves its label. */
export function withoutMarkup(markdown: string): string {
  return markdown.replace(MARKUP, (...match: unknown[]) => {
    const { block, span, character, label, address } = match.at(-1) as Partial<Record<string, string>>;
    if (span !== undefined) return span.replace(/^ ([^]*) $/, '$1');
    return block ?? character ?? address ?? (label === undefined ? '' : withoutMarkup(label));
  });
}
