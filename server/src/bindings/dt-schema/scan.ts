import { TABLE_UNIT } from './fixups';

/** A place where a schema gives a property a type. */
export interface Declaration {
  readonly name: string;
  readonly isPattern: boolean;
  /** As `types.yaml` names them. */
  readonly types: string[];
  /** Its YAML, kept only where the lengths of rows depend on it. */
  text?: string;
}

/** What has to be known of every file before any of them can be chosen. */
export interface Summary {
  id?: string;
  /** How it finds its nodes. `select-compatible` is a `select` that needs one of `selected`. */
  chosenBy: 'compatible' | 'select-compatible' | 'select' | 'nothing';
  /** For a file that is chosen by a node's name: a pattern that the name must match, if it is that simple. */
  namePattern?: string;
  /** Of the node itself. */
  readonly compatibles: string[];
  readonly selected: string[];
  /** Those named anywhere else, such as for a child. */
  readonly mentioned: string[];
  readonly patterns: string[];
  readonly declarations: Declaration[];
}

/** A key that the present line stands under. */
interface Level {
  readonly indent: number;
  readonly key: string;
  readonly start: number;
  /** Set for the name of a property, as against a keyword: the keyword that lists it. */
  readonly holder: string | undefined;
  /** The property whose type it may give. */
  readonly owner: Level | undefined;
  /** A type that is given below a condition does not count. */
  readonly isConditional: boolean;
  readonly isInCompatible: boolean;
  declaration: Declaration | undefined;
}

const KEY = /(?:"[^"\n]*"|'[^'\n]*'|[^\s"'#[{]\S*?) *:(?=\s|$)/y;
const TYPE = /\/definitions\/(?:non-unique-)?([\w-]+)/;
const HOLDS_NAMES = new Set(['properties', 'patternProperties', '$defs', 'definitions']);
const IS_PROSE = new Set(['description', 'maintainers', 'title', '$comment', 'examples']);
const IS_CONDITION = new Set(['if', 'then', 'else', 'not', 'select', 'dependencies', 'dependentSchemas']);

export function isJsonSchema(text: string): boolean {
  return /^["']?\$(id|schema)["']?:/m.test(text);
}

/** Examples are half of the text, and no part of the schema. What is left keeps its offsets. */
export function withoutExamples(text: string): string {
  const start = text.indexOf('\nexamples:');
  return start < 0 || /\n[a-zA-Z$]/.test(text.slice(start + 1)) ? text : text.slice(0, start + 1);
}

/** Goes by indentation alone, which is many times faster than parsing. */
export function summarise(text: string): Summary {
  return new Scan(withoutExamples(text)).run();
}

class Scan {
  private readonly summary: Summary = {
    id: undefined,
    chosenBy: 'nothing',
    namePattern: undefined,
    compatibles: [],
    selected: [],
    mentioned: [],
    patterns: [],
    declarations: [],
  };
  private readonly levels: Level[] = [];
  /** By the last two steps of a reference to them. */
  private readonly declared = new Map<string, Declaration>();
  private readonly borrowed: [Declaration, reference: string][] = [];
  /** What follows `select:` on its line, if there is one. */
  private select?: string;
  private selectNeedsCompatible = false;
  private selectTakesOthers = false;
  private hasName = false;
  private hasCompatible = false;
  private restStart = 0;
  private restEnd = 0;

  constructor(private readonly text: string) {}

  run(): Summary {
    const { text, summary } = this;
    let proseIndent = Infinity;
    for (let start = 0, end; start < text.length; start = end + 1) {
      end = text.indexOf('\n', start);
      if (end < 0) end = text.length;
      let at = start;
      while (text[at] === ' ' || (text[at] === '-' && text[at + 1] === ' ')) at++;
      if (at - start > proseIndent || at === end || text[at] === '#' || text[at] === '\r') continue;
      this.leave(at - start, start);
      KEY.lastIndex = at;
      const key = KEY.test(text) ? unquoted(text.slice(at, KEY.lastIndex - 1)) : undefined;
      this.restStart = key === undefined ? at : KEY.lastIndex;
      this.restEnd = end;
      proseIndent = key === undefined || this.enter(key, at - start, start) ? Infinity : at - start;
      if (proseIndent === Infinity) this.noteChoice(key);
    }
    this.leave(0, text.length);

    for (const [declaration, reference] of this.borrowed) {
      const lender = this.declared.get(reference.split('/').slice(-2).join('/'));
      if (!lender || lender === declaration) continue;
      declaration.types.push(...lender.types);
      declaration.text ??= lender.text;
    }
    const isByCompatible = this.selectNeedsCompatible && !this.selectTakesOthers && summary.selected.length > 0;
    if (this.select === undefined) {
      summary.chosenBy = this.hasCompatible ? 'compatible' : this.hasName ? 'select' : 'nothing';
      return summary;
    }
    if (this.select !== 'false') summary.chosenBy = isByCompatible ? 'select-compatible' : 'select';
    summary.namePattern = undefined;
    return summary;
  }

  /** Of the present line, after its key. */
  private get rest(): string {
    return this.text.slice(this.restStart, this.restEnd).trim();
  }

  /** A long text in double quotes goes on after a backslash. */
  private get wrappedRest(): string {
    const { rest, text, restEnd } = this;
    if (!rest.startsWith('"') || !rest.endsWith('\\')) return rest;
    return (rest + text.slice(restEnd, text.indexOf('"', restEnd) + 1)).replace(/\\\r?\n */g, '');
  }

  /** False for a key whose text is prose. */
  private enter(key: string, indent: number, start: number): boolean {
    const above = this.levels.at(-1);
    const holder = above && above.holder === undefined && HOLDS_NAMES.has(above.key) ? above.key : undefined;
    if (holder === undefined && IS_PROSE.has(key)) return false;
    const mayGiveType = key === '$ref' || key === 'type' || key.endsWith('Of');
    const owner = !mayGiveType ? undefined : above?.holder === undefined ? above?.owner : above;
    const isConditional = above?.isConditional === true || (holder === undefined && IS_CONDITION.has(key));
    const isInCompatible = above?.isInCompatible === true || (holder !== undefined && key === 'compatible');
    const level = { indent, key, start, holder, owner, isConditional, isInCompatible, declaration: undefined };
    this.levels.push(level);

    if (!above && key === '$id') this.summary.id = copy(unquoted(this.rest).replace(/#$/, ''));
    else if (!above && key === 'select') this.select = unquoted(this.rest);
    else if (holder === 'properties' && this.levels.length === 2) {
      this.hasName ||= key === '$nodename' && unquoted(this.rest) !== 'true';
      this.hasCompatible ||= key === 'compatible';
    }
    if (isConditional) return true;
    if (holder !== undefined) {
      if (TABLE_UNIT.test(key)) this.declare(level);
      if (this.restEnd - this.restStart > 8 && this.rest.startsWith('{')) this.noteType(level);
    } else if (owner && (key === '$ref' || key === 'type')) this.noteType(owner);
    return true;
  }

  private leave(indent: number, end: number): void {
    const { levels } = this;
    for (let level; (level = levels.at(-1)) && level.indent >= indent; levels.pop()) {
      const { declaration, start, key } = level;
      if (declaration && (TABLE_UNIT.test(key) || declaration.types.some(hasRows)))
        declaration.text = copy(this.text.slice(start, end));
    }
  }

  private noteType(owner: Level): void {
    const { rest } = this;
    const type = rest.includes('types.yaml')
      ? TYPE.exec(rest)?.[1]
      : /(^|type: )boolean/.test(rest)
        ? 'flag'
        : undefined;
    if (type !== undefined) this.declare(owner).types.push(copy(type));
    else if (rest.includes('#/')) this.borrowed.push([this.declare(owner), unquoted(rest)]);
  }

  private declare(level: Level): Declaration {
    const { key, holder } = level;
    if (level.declaration) return level.declaration;
    level.declaration = { name: copy(key), isPattern: holder === 'patternProperties', types: [], text: undefined };
    this.declared.set(`${holder}/${key}`, level.declaration);
    if (holder !== '$defs' && holder !== 'definitions') this.summary.declarations.push(level.declaration);
    return level.declaration;
  }

  /** Whatever on the present line bears on which nodes the file is for. */
  private noteChoice(key: string | undefined): void {
    const { levels, summary } = this;
    const top = levels[0]?.key;
    const second = levels[1]?.key;
    if (top === 'select' && second === undefined && this.rest === 'false') this.select = 'false';
    if (top === 'select' && second === 'required') this.selectNeedsCompatible ||= /\bcompatible\b/.test(this.rest);
    if (top === 'properties' && second === '$nodename' && levels.length === 3) {
      const value = unquoted(this.rest);
      if (key === 'pattern' && /^[^|>]/.test(value)) summary.namePattern = copy(value);
      if (key === 'const' && /^[\w/-]+$/.test(value)) summary.namePattern = `^${value}$`;
    }
    const level = levels.at(-1);
    if (!level?.isInCompatible) return;
    const { rest } = this;
    const isSelected = top === 'select' && second === 'properties' && levels[2]?.key === 'compatible';
    const isOwn = top === 'properties' && second === 'compatible';
    if (isSelected && /^(pattern|not|\$ref)$/.test(level.key)) this.selectTakesOthers = true;
    if (key === 'pattern') summary.patterns.push(copy(unquoted(this.wrappedRest)));
    else if (level.key === 'const' || level.key === 'enum' || /^[[{]/.test(rest))
      (isOwn ? summary.compatibles : isSelected ? summary.selected : summary.mentioned).push(...wordsIn(rest));
  }
}

export function hasRows(type: string): boolean {
  return type === 'phandle-array' || type.endsWith('-matrix');
}

function unquoted(value: string): string {
  if (!/["'\s]/.test(value)) return value;
  const [, double, single] = /^(?:"(.*)"|'(.*)')/.exec(value) ?? [];
  return double?.replaceAll('\\\\', '\\') ?? single ?? value.replace(/(^|\s+)#.*/, '').trim();
}

function wordsIn(value: string): string[] {
  if (/^[\w,+./-]*[\w+]$/.test(value)) return [copy(value)];
  const words = value.replace(/\s#.*/, '').match(/[\w+./-]+(?:,[\w+./-]+)*:?/g) ?? [];
  return words.filter((word) => !word.endsWith(':')).map(copy);
}

/** A slice would keep the whole file in memory. Joining and cutting again makes V8 copy it. */
function copy(text: string): string {
  return ` ${text}`.slice(1);
}
