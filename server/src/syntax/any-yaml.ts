import type * as Library from 'yaml';
import { LIMITS } from '../text/limits';
import { lazy } from '../text/memo';
import type { Source } from '../text/source';
import type { SyntaxProblem } from './problem';
import { asStrictYaml, LONE_DASH } from './strict-yaml';
import type { ParsedYaml, Yaml, YamlEntry } from './yaml';
import { PastLimit } from './yaml-limits';
import { resolvePlain } from './yaml-scalars';

/** Loaded on first use, since most workspaces have no file that needs it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const library = lazy(() => require('yaml') as typeof Library);

const OPTIONS = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false } as const;
const MOST_TOKENS_PER_VALUE = 5;

/** All of YAML, through the `yaml` library. Of a broken file it gives the first mistake, and what could be read. */
export function readAnyYaml(source: Source): ParsedYaml {
  try {
    const strict = parse(source.text);
    const mended = strict.errors.length === 0 ? source.text : asStrictYaml(source.text);
    const lenient = mended === source.text ? strict : parse(mended);
    const lowering = new Lowering(source);
    const root = lowering.lower(lenient.contents, 0);
    const error = lenient.errors.length > 0 ? strict.errors[0] : undefined;
    const problem = error ? problemOf(error, source) : lowering.problem;
    return problem ? { root, problem } : { root };
  } catch (error) {
    if (error instanceof PastLimit) return error.resultFor(source);
    throw error;
  }
}

/** Goes token by token, to stop at a limit before the library has spent its time and its stack. */
function parse(text: string): Library.Document {
  const { Composer, Lexer, Parser } = library();
  const parser = new Parser();
  const tokens: Library.CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    // The stack also holds the document, and a scalar that may turn out to be a key.
    if (parser.stack.length > LIMITS.nesting + 2) throw new PastLimit('nesting', parser.offset - lexeme.length);
    if (++count > LIMITS.yamlValues * MOST_TOKENS_PER_VALUE) throw new PastLimit('yamlValues', parser.offset);
  }
  const [document, second] = new Composer(OPTIONS).compose(tokens.concat([...parser.end()]), true, text.length);
  if (!document) throw new Error('The YAML library gave no document.');
  if (second) {
    const [start] = second.range;
    const message = 'A second document starts here, and the file may have only one';
    document.errors.push(new (library().YAMLParseError)([start, start + 3], 'MULTIPLE_DOCS', message));
  }
  return document;
}

function problemOf({ message, pos: [start, end] }: Library.YAMLError, source: Source): SyntaxProblem {
  const span = source.span(start, Math.min(end, source.lineEnd(start)));
  if (!message.startsWith('Nested mappings')) return { message, span };
  // The library words these two slips alike, and for neither as its author would.
  const isOnItsLine = /:(\s|$)/.test(source.text.slice(start, source.lineEnd(start)));
  return {
    message: isOnItsLine ? 'a text that holds ": " needs quotes' : 'the key below this is indented too far',
    span,
  };
}

/** An anchor's value is lowered once, and each alias pays for it as if it were written out. */
interface Anchored {
  readonly value: Yaml;
  readonly count: number;
  readonly height: number;
}

class Lowering {
  problem?: SyntaxProblem;
  private readonly anchors = new Map<string, Anchored>();
  private count = 0;
  private deepest = 0;
  /** Of the last value that was read. A block collection ends there, and not after the comments that follow it. */
  private end = 0;

  constructor(private readonly source: Source) {}

  lower(node: unknown, depth: number): Yaml {
    const { isAlias, isNode } = library();
    if (!isNode(node)) return { kind: 'scalar', value: null, text: '', span: this.source.span(0, 0) };
    if (isAlias(node)) return this.repeat(node, depth);
    const { count, deepest } = this;
    this.deepest = 0;
    this.spend(node, 1, depth);
    const value = this.valueOf(node, depth);
    if (node.anchor) this.anchors.set(node.anchor, { value, count: this.count - count, height: this.deepest - depth });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private repeat(alias: Library.Alias, depth: number): Yaml {
    const [start = 0, end = 0] = alias.range ?? [];
    const anchored = this.anchors.get(alias.source);
    this.end = end;
    this.spend(alias, anchored?.count ?? 1, depth + (anchored?.height ?? 0));
    if (anchored) return anchored.value;
    const span = this.source.span(start, end);
    this.problem ??= { message: `No value before this alias has the anchor &${alias.source}`, span };
    return { kind: 'scalar', value: null, text: '', span };
  }

  private spend(node: Library.Node, count: number, depth: number): void {
    this.count += count;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > LIMITS.nesting) throw new PastLimit('nesting', node.range?.[0] ?? 0);
    if (this.count > LIMITS.yamlValues) throw new PastLimit('yamlValues', node.range?.[0] ?? 0);
  }

  private valueOf(node: Exclude<Library.Node, Library.Alias>, depth: number): Yaml {
    const { isScalar, isSeq } = library();
    const [start = 0, end = 0] = node.range ?? [];
    if (isScalar(node)) {
      const text = typeof node.value !== 'string' ? '' : node.value === LONE_DASH ? '-' : node.value;
      const value = node.type === 'PLAIN' && !node.tag ? resolvePlain(text) : text;
      this.end = end;
      return { kind: 'scalar', value, text, span: this.source.span(start, end) };
    }
    const content = isSeq(node)
      ? ({ kind: 'list', items: node.items.map((item) => this.lower(item, depth + 1)) } as const)
      : ({ kind: 'map', entries: this.entriesOf(node, depth + 1) } as const);
    if (node.flow) this.end = end;
    return { ...content, span: this.source.span(start, Math.max(start, this.end)) };
  }

  private entriesOf(map: Library.YAMLMap, depth: number): Map<string, YamlEntry> {
    const entries = new Map<string, YamlEntry>();
    for (const pair of map.items) {
      const key = this.lower(pair.key, depth);
      const value = this.lower(pair.value, depth);
      const name = key.kind === 'scalar' && key.value !== null ? key.text : '';
      if (name !== '<<') entries.set(name, { key: key.span, value });
      else {
        for (const merged of value.kind === 'list' ? value.items : [value]) {
          if (merged.kind !== 'map') continue;
          for (const [each, entry] of merged.entries) if (!entries.has(each)) entries.set(each, entry);
        }
      }
    }
    return entries;
  }
}
