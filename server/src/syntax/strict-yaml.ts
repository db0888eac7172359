/** Stands for a dash that is an entry of a [list] all by itself. */
export const LONE_DASH = '\ue000';

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*){0,999}"|'[^']*(?:''[^']*){0,999}'`;
const KEY = String.raw`(?:[^\s#"'[{|>][^\n:#]*|"[^"\n]*"|'[^'\n]*'):[ \t]+(?:&\S+[ \t]+)?`;
/** A line's dashes and key, up to a value that is in brackets, in quotes, or in the lines below. */
const BEFORE_VALUE = new RegExp(String.raw`^( *)((?:- +){0,99})(${KEY})?(?=["'[{|>])`, 'gm');
const PART = new RegExp(String.raw`(?<![^\s[{,:])(?:${QUOTED})|(?<=\s)#.*|[[\]{}]`, 'g');
const LINE_REST = /[ \t]*(?:#.*)?$/my;
const COMMENTS_BEFORE_VALUE = /(?<=^[^#\n]{1,200}:)(?:\r?\n#.*){1,99}/gm;

const blanked = (text: string): string => text.replace(/./g, ' ');

/**
 * Respells what PyYAML takes and the library does not. The later lines of a value in brackets or quotes may stand at any
 * depth, a comment may touch its end, and a carriage return alone ends a line. Offsets stay as they are.
 */
export function asStrictYaml(original: string): string {
  const text = original.replace(/\r(?!\n)/g, '\n');
  let strict = '';
  BEFORE_VALUE.lastIndex = 0;
  for (let line; (line = BEFORE_VALUE.exec(text));) {
    const [, indent = '', dashes = '', key] = line;
    const start = BEFORE_VALUE.lastIndex;
    if (text[start] === '|' || text[start] === '>') {
      BEFORE_VALUE.lastIndex = endOfBlock(text, start, indent.length + (key ? dashes.length : 0));
      continue;
    }
    const value = onOneLine(text, start);
    if (value === undefined) break;
    BEFORE_VALUE.lastIndex = LINE_REST.lastIndex = start + value.length;
    const [rest] = LINE_REST.exec(text) ?? [];
    if (rest !== undefined) strict += text.slice(strict.length, start) + value + blanked(rest);
  }
  return (strict + text.slice(strict.length)).replace(COMMENTS_BEFORE_VALUE, blanked);
}

function endOfBlock(text: string, start: number, column: number): number {
  const outdented = new RegExp(String.raw`\n {0,${column}}\S`, 'g');
  outdented.lastIndex = start;
  return outdented.exec(text)?.index ?? text.length;
}

/** The value in brackets or quotes that starts here, without its comments. Nothing when it is never closed. */
function onOneLine(text: string, start: number): string | undefined {
  let [value, depth] = ['', 0];
  PART.lastIndex = start;
  for (let found; (found = PART.exec(text));) {
    const { 0: part, index } = found;
    if (depth === 0 && index > start) return undefined;
    value += text.slice(start + value.length, index) + (part.startsWith('#') ? blanked(part) : part);
    if (part === '[' || part === '{') depth++;
    else if (part === ']' || part === '}') depth--;
    if (depth > 0) continue;
    if (index > start) value = value.replace(/(?<=[[,]\s{0,200})-(?=[,\]])/g, LONE_DASH);
    return value.replace(/\s/g, ' ');
  }
  return undefined;
}
