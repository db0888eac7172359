import type { Source, Span } from '../text/source';
import { readAnyYaml } from './any-yaml';
import { readCommonYaml } from './common-yaml';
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

export interface ParsedYaml {
  readonly root: Yaml;
  readonly problem?: SyntaxProblem;
}

/** Reads as PyYAML does, which is what Zephyr and west use: YAML 1.1 scalars, merge keys, and the last duplicate. */
export function parseYaml(source: Source): ParsedYaml {
  return readCommonYaml(source) ?? readAnyYaml(source);
}

/** The value under a chain of keys. These readers are forgiving: a value of another shape counts as absent. */
export function valueAt(node: Yaml | undefined, ...keys: string[]): Yaml | undefined {
  return follow(node, keys);
}

function follow(node: Yaml | undefined, keys: readonly string[]): Yaml | undefined {
  let value = node;
  for (let index = 0; index < keys.length && value; index++) {
    value = value.kind === 'map' ? value.entries.get(keys[index] ?? '')?.value : undefined;
  }
  return value;
}

export function scalarIn(node: Yaml | undefined, ...keys: string[]): Scalar | undefined {
  const value = follow(node, keys);
  return value?.kind === 'scalar' ? value.value : undefined;
}

/** A scalar as it was written, so that revision 1.10 does not become 1.1. */
export function textIn(node: Yaml | undefined, ...keys: string[]): string | undefined {
  const value = follow(node, keys);
  return value?.kind === 'scalar' && value.value !== null ? value.text : undefined;
}

/** A single value counts as a list of one. */
export function itemsIn(node: Yaml | undefined, ...keys: string[]): readonly Yaml[] {
  const value = follow(node, keys);
  if (value?.kind === 'list') return value.items;
  return value && scalarIn(value) !== null ? [value] : [];
}

export function textsIn(node: Yaml | undefined, ...keys: string[]): string[] {
  return itemsIn(node, ...keys).flatMap((item) => textIn(item) ?? []);
}

export function entriesIn(node: Yaml | undefined): [string, YamlEntry][] {
  return node?.kind === 'map' ? [...node.entries] : [];
}
