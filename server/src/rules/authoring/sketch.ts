/** Reads the nodes of a devicetree file as they are written, with no preprocessor, so that their values keep their macros. */

export interface Sketch {
  /** Such as `bme280@76` or `&i2c1`. */
  readonly name: string;
  readonly labels: readonly string[];
  /** A flag's value is empty. */
  readonly properties: Map<string, string>;
  readonly children: Sketch[];
  readonly parent: Sketch | undefined;
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const NOISE = new RegExp(
  String.raw`(${STRING})|/\*[^]*?(?:\*/|$(?![^]))|//.*|^[ \t]*#[ \t]*(?:include|define|undef|if|el|endif|error|pragma)(?:.*\\\r?\n)*.*`,
  'gm',
);
const PUNCTUATION = new RegExp(String.raw`${STRING}|&\{[^{}\n]*\}|([{};])`, 'g');
const ASSIGNMENT = /(?:^|\s)([\w,.+?#-]+) ?(?:= ?(.+))?$/;
const LONGEST_STATEMENT = 4000;

/** Returns the text on one line, without comments or directives. */
function plainly(text: string): string {
  return text
    .replace(NOISE, (_, string?: string) => string ?? ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Returns every node, parents first. Both branches of an `#if` count, and what cannot be read is passed over. */
export function sketchesIn(text: string): Sketch[] {
  const [plain, all] = [plainly(text), [] as Sketch[]];
  let open: Sketch | undefined;
  let start = 0;
  for (const { 1: mark, index } of plain.matchAll(PUNCTUATION)) {
    if (mark === undefined) continue;
    const statement = plain.slice(start, index).trim();
    start = index + 1;
    if (mark === '}') open = open?.parent;
    else if (mark === '{') {
      const words = statement.split(' ');
      const labels = words.flatMap((word) => (word.endsWith(':') ? word.slice(0, -1) : []));
      const sketch: Sketch = { name: words.at(-1) ?? '', labels, properties: new Map(), children: [], parent: open };
      open?.children.push(sketch);
      all.push((open = sketch));
    } else if (!statement.startsWith('/') && statement.length < LONGEST_STATEMENT) {
      const [, name, value = ''] = ASSIGNMENT.exec(statement) ?? [];
      if (name !== undefined) open?.properties.set(name, value);
    }
  }
  return all;
}

export function compatiblesOf(sketch: Sketch | undefined): string[] {
  return Array.from(sketch?.properties.get('compatible')?.matchAll(/"([^"]+)"/g) ?? [], ([, name = '']) => name);
}

/** Splits `<A(1, 2) &b>, <C>` into `A(1, 2)`, `&b` and `C`. */
export function cellsIn(value = ''): string[] {
  const cells: string[] = [];
  let [depth, cell] = [0, ''];
  for (const character of `${value} `) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (depth > 0 || !' <>,'.includes(character)) cell += character;
    else if (cell !== '') [cells[cells.length], cell] = [cell, ''];
  }
  return cells;
}
