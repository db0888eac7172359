import { isAlias, isMap, isScalar, isSeq, parseDocument, type Document } from 'yaml';
import { LIMITS } from '../text/limits';
import type { Source, Span } from '../text/source';
import type { SyntaxProblem } from './problem';

export type Scalar = string | bigint | number | boolean | null;

export interface YamlEntry {
  readonly key: Span;
  readonly value: Yaml;
}
export interface YamlMap {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, YamlEntry>;
  readonly span: Span;
}
/** YAML as plain data that remembers where each key and value stands. Whole numbers are bigints. */
export type Yaml =
  | YamlMap
  | { readonly kind: 'list'; readonly items: readonly Yaml[]; readonly span: Span }
  | { readonly kind: 'scalar'; readonly value: Scalar; readonly text: string; readonly span: Span };

const OPTIONS = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false } as const;

/** Reads as PyYAML does, which is what Zephyr and west use: YAML 1.1 scalars, merge keys, and the last duplicate. */
export function parseYaml(source: Source): { root: Yaml; problem?: SyntaxProblem } {
  const nothing: Yaml = { kind: 'scalar', value: null, text: '', span: source.span(0, 0) };
  try {
    const strict = parseDocument(source.text, OPTIONS);
    const document = strict.errors.length === 0 ? strict : parseDocument(joinWrappedValues(source.text), OPTIONS);
    const error = document.errors.length > 0 ? strict.errors[0] : undefined;
    const root = new Lowering(source, document).lower(document.contents, 0);
    if (!error) return { root };
    const [start, end] = error.pos;
    return {
      root,
      problem: { message: error.message, span: source.span(start, Math.min(end, source.lineEnd(start))) },
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { root: nothing, problem: { message: 'It nests too deeply, or has too many aliases', span: nothing.span } };
  }
}

/** PyYAML lets the later lines of a [list] or a quoted string stand at any depth. Offsets stay as they are. */
function joinWrappedValues(text: string): string {
  return text.replace(/[:-][ \t]+(?:\[[^\]]*\]|"[^"]*")/g, (value) => {
    const bare = value.endsWith('"') ? value : value.replace(/\s#.*/g, (comment) => ' '.repeat(comment.length));
    return bare.replace(/\s/g, ' ');
  });
}

class Lowering {
  private count = 0;

  constructor(
    private readonly source: Source,
    private readonly document: Document,
  ) {}

  lower(node: unknown, depth: number): Yaml {
    if (depth > LIMITS.nesting || ++this.count > LIMITS.yamlValues) throw new RangeError();
    if (isAlias(node)) return this.lower(node.resolve(this.document), depth + 1);
    const [start, end] = ((isMap(node) || isSeq(node) || isScalar(node)) && node.range) || [0, 0];
    const span = this.source.span(start, end);
    if (isSeq(node)) return { kind: 'list', items: node.items.map((item) => this.lower(item, depth + 1)), span };
    if (!isMap(node)) {
      const text = isScalar(node) && typeof node.value === 'string' ? node.value : '';
      const isPlain = !isScalar(node) || (node.type === 'PLAIN' && !node.tag);
      return { kind: 'scalar', value: isPlain ? resolvePlain(text) : text, text, span };
    }
    const entries = new Map<string, YamlEntry>();
    for (const pair of node.items) {
      const key = this.lower(pair.key, depth + 1);
      const value = this.lower(pair.value, depth + 1);
      if (textIn(key) !== '<<') entries.set(textIn(key) ?? '', { key: key.span, value });
      else
        for (const [name, entry] of itemsIn(value).flatMap(entriesIn)) if (!entries.has(name)) entries.set(name, entry);
    }
    return { kind: 'map', entries, span };
  }
}

function resolvePlain(text: string): Scalar {
  if (/^(|~|null|Null|NULL)$/.test(text)) return null;
  if (/^(true|True|TRUE|yes|Yes|YES|on|On|ON)$/.test(text)) return true;
  if (/^(false|False|FALSE|no|No|NO|off|Off|OFF)$/.test(text)) return false;
  if (/^[-+]?\d[\d_]*\.[\d_]*([eE][-+]\d+)?$/.test(text)) return Number(text.replaceAll('_', ''));
  const [, sign, digits] = /^([-+]?)(0b[01][01_]*|0x[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/.exec(text) ?? [];
  if (digits === undefined) return text;
  const magnitude = BigInt(digits.replaceAll('_', '').replace(/^0(?=\d)/, '0o'));
  return sign === '-' ? -magnitude : magnitude;
}

/** The value under a chain of keys. These readers are forgiving: a value of another shape counts as absent. */
export function valueAt(node: Yaml | undefined, ...keys: string[]): Yaml | undefined {
  return keys.reduce((each, key) => (each?.kind === 'map' ? each.entries.get(key)?.value : undefined), node);
}

export function scalarIn(node: Yaml | undefined, ...keys: string[]): Scalar | undefined {
  const value = valueAt(node, ...keys);
  return value?.kind === 'scalar' ? value.value : undefined;
}

/** A scalar as it was written, so that revision 1.10 does not become 1.1. */
export function textIn(node: Yaml | undefined, ...keys: string[]): string | undefined {
  const value = valueAt(node, ...keys);
  return value?.kind === 'scalar' && value.value !== null ? value.text : undefined;
}

/** A single value counts as a list of one. */
export function itemsIn(node: Yaml | undefined, ...keys: string[]): readonly Yaml[] {
  const value = valueAt(node, ...keys);
  if (value?.kind === 'list') return value.items;
  return value && scalarIn(value) !== null ? [value] : [];
}

export function textsIn(node: Yaml | undefined, ...keys: string[]): string[] {
  return itemsIn(node, ...keys).flatMap((item) => textIn(item) ?? []);
}

export function entriesIn(node: Yaml | undefined): [string, YamlEntry][] {
  return node?.kind === 'map' ? [...node.entries] : [];
}
