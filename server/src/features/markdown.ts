import { pathToFileURL } from 'node:url';
import { lineOf, type Span } from '../text/source';

/**
 * Text from a workspace goes through this file on its way into Markdown, so that it stays text. This is for part of a
 * line: a line break could end the link or emphasis around it, and start a block.
 */
export function escaped(text: string): string {
  return withoutBlockMarkup(withoutInlineMarkup(onOneLine(text).trim()));
}

/** What would make a list, a rule or an underline at the start of a line. */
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

/** A binding's description, which is plain text with indented examples, `code` and lists. */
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
