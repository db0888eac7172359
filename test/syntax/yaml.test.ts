import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readAnyYaml } from '../../server/src/syntax/any-yaml';
import { readCommonYaml } from '../../server/src/syntax/common-yaml';
import { parseYaml, scalarIn, textIn, textsIn } from '../../server/src/syntax/yaml';
import { LIMITS } from '../../server/src/text/limits';
import { Source, textOf } from '../../server/src/text/source';
import { forAll, mangle, type Random } from '../fixtures/random';

const WORDS = [
  ...['valve', 'acme,valve', 'two words', 'a#b', 'a:b', 'http://x/y#z', '-x', '?x', ':x', 'é🙂', 'a\u00a0', 'a\tb'],
  ...['true', 'No', 'on', '~', 'null', '0', '-1', '0x1F', '017', '1_000', '1.10', '1e3', '.5', 'a]', "it's", '$id'],
];
const KEYS = ['type', 'reg-names', '$ref', 'a b', 'y', 'on', '1', '"#cells"', "'^a@[0-9]+$'", '"a\\"b"', 'acme,mode'];
const PROSE = ['text', 'more: text', '# no comment', '- x', '"open', '\ttab', '---', 'trailing  ', '[', '\\'];
const MARKS = [...' \n\t#:-,[]{}"\'|>&*!?%\\\r', '\n ', '\n  ', ': ', '- ', ' #', '\n#', '\n...', '\n---', '<<: '];

/** Writes mostly valid YAML, in every layout that people use. */
class Writer {
  constructor(private readonly random: Random) {}

  document() {
    const { random } = this;
    const start = random.pick(['', '', '', '# top\n\n', '---\n', '# top\n%YAML 1.2\n---\n']);
    const text = start + this.block(random.pick([0, 0, 0, 2]), 0) + random.pick(['', '', '\n', '...\n', '# end']);
    const ended = random.chance(0.1) ? text.trimEnd() : text;
    return random.chance(0.2) ? ended.replaceAll('\n', '\r\n') : ended;
  }

  private some(most: number, write: () => string) {
    return Array.from({ length: this.random.between(1, most) }, write);
  }

  private lineEnd() {
    const { random } = this;
    const filler = () => ' '.repeat(random.below(7)) + random.pick(['', '', '# note']) + '\n';
    const end = random.pick(['\n', '\n', '\n', '\n', ' \n', ' # note\n', ' \t\n']);
    return random.chance(0.2) ? end + this.some(2, filler).join('') : end;
  }

  private block(indent: number, depth: number, isList = this.random.chance(0.3)): string {
    const line = () => (isList ? '-' : `${this.random.pick(KEYS)}:`) + this.value(indent, depth, isList);
    return this.some(3, () => ' '.repeat(indent) + line()).join('');
  }

  private value(parent: number, depth: number, isItem: boolean): string {
    const { random } = this;
    const deeper = parent + random.pick([1, 2, 2, 4]);
    const choice = random.below(depth > 2 ? 7 : 11);
    if (choice === 0) return this.lineEnd();
    if (choice === 1) return ` ${this.blockScalar(deeper)}`;
    if (choice === 2) return this.lineEnd() + ' '.repeat(deeper) + this.inline(deeper) + this.lineEnd();
    if (choice < 7) return random.pick([' ', ' ', '  ']) + this.inline(deeper) + this.lineEnd();
    if (choice > 8) return this.lineEnd() + this.block(deeper, depth + 1);
    if (!isItem) return this.lineEnd() + this.block(parent, depth + 1, true);
    return this.block(deeper + 1, depth + 1).slice(parent + 1);
  }

  private inline(indent: number): string {
    const { random } = this;
    if (random.chance(0.25)) return this.flow(indent, 0);
    const quote = random.pick(['', '', '', '"', "'"]);
    const extras = { '': [], '"': ['\\n', '\\\\', '\\"', 'a\\', ' # ', ''], "'": ["''", ': ', '\\', ''] }[quote]!;
    const word = () => random.pick([...WORDS.filter((each) => !quote || !each.includes(quote)), ...extras]);
    const wrap = random.pick([' ', '\n', ' \n', '\n\n', '\n \n\n']) + ' '.repeat(indent);
    return quote + this.some(random.pick([1, 1, 3]), word).join(wrap) + quote;
  }

  private flow(indent: number, depth: number): string {
    const { random } = this;
    const gap = () => (random.chance(0.2) ? this.lineEnd() + ' '.repeat(indent) : random.pick(['', ' ']));
    const item = () =>
      depth < 2 && random.chance(0.15) ? this.flow(indent, depth + 1) : random.pick([...KEYS, '-1', 'a:b', '0x10']);
    const isMap = random.chance(0.3);
    const entry = () => gap() + (isMap ? random.pick(KEYS.slice(0, -1)) + random.pick([': ', ' : ']) : '') + item();
    const body = random.chance(0.1) ? '' : this.some(3, entry).join(',') + random.pick(['', '', ',']);
    const last = random.chance(0.1) ? `\n${' '.repeat(Math.max(0, indent - 2))}` : gap();
    return isMap ? `{${body}${last}}` : `[${body}${last}]`;
  }

  private blockScalar(indent: number) {
    const { random } = this;
    const text = () => ' '.repeat(indent) + random.pick(PROSE);
    const line = () => random.pick([text(), text(), `  ${text()}`, '', ' '.repeat(random.below(indent + 3))]);
    const header = random.pick(['|', '>']) + random.pick(['', '', '-', '+']) + random.pick(['', '', ' # note']);
    return [header, ...(random.chance(0.1) ? [''] : []), text(), ...this.some(4, line), ''].join('\n');
  }
}

function withStrayMarks(random: Random, text: string) {
  for (let count = random.between(1, 2); count > 0; count--) {
    const at = random.below(text.length + 1);
    text = text.slice(0, at) + random.pick(['', ...MARKS]) + text.slice(at + random.below(2));
  }
  return text;
}

/** With the order of each map's keys, which `deepEqual` would not compare. */
const shown = (parsed: unknown) =>
  JSON.stringify(parsed, (key, value) => {
    if (key === 'source') return undefined;
    if (value instanceof Map) return [...value];
    return typeof value === 'bigint' ? `${value}n` : value;
  });

/** Whether the reader of common YAML took the text. It fails if the library then reads it otherwise. */
function agrees(text: string) {
  const source = new Source('a.yaml', text);
  const common = readCommonYaml(source);
  if (common) assert.equal(shown(common), shown(readAnyYaml(source)));
  return common !== undefined;
}

const parse = (text: string) => parseYaml(new Source('a.yaml', text));

test('both readers agree on generated YAML', () =>
  forAll(500, (random, note) => {
    const text = new Writer(random).document();
    note(text);
    agrees(text);
  }));

test('both readers agree on mangled YAML, and neither throws', () =>
  forAll(1200, (random, note) => {
    const whole = new Writer(random).document();
    const text = random.chance(0.3) ? mangle(random, whole) : withStrayMarks(random, whole);
    note(text);
    if (!agrees(text)) parse(text);
  }));

test('what bindings and manifests are made of needs no library', () => {
  const text = `# A valve
%YAML 1.2
---
description: |
  First line.

    Indented.
title: >-
  Two
  lines
summary:
  plain text
  over two lines
"#valve-cells": [pin, 'flags',
  0x10]   # why
pattern: "^a\\
  b\\\\.$"
projects:
- name: one
  groups:
    - hal
- { name: two, import: true }
empty:
...
`;
  for (const each of [text, text.replaceAll('\n', '\r\n')]) {
    assert.ok(agrees(each));
    const { root } = parse(each);
    assert.equal(textIn(root, 'description'), 'First line.\n\n  Indented.\n');
    assert.equal(textIn(root, 'title'), 'Two lines');
    assert.equal(textIn(root, 'summary'), 'plain text over two lines');
    assert.equal(textIn(root, 'pattern'), '^ab\\.$');
    assert.deepEqual(textsIn(root, '#valve-cells'), ['pin', 'flags', '0x10']);
    assert.equal(scalarIn(root, 'empty'), null);
  }
  for (const each of ['', '# nothing\n', 'a: 1']) assert.ok(agrees(each));
});

test('aliases and merge keys are followed', () => {
  const { root, problem } = parse('a: &pin { type: int, required: true }\nb:\n  <<: *pin\n  required: false\n');
  assert.equal(problem, undefined);
  assert.deepEqual([scalarIn(root, 'b', 'type'), scalarIn(root, 'b', 'required')], ['int', false]);
});

test('what PyYAML takes and the specification does not is no mistake', () => {
  const { root, problem } = parse(`a:\n  b: [x,\ny, -]\n  c:\n    - "one \\\n    \\"two\\""\n  d: 'three\nfour'\n`);
  assert.equal(problem, undefined);
  assert.deepEqual(textsIn(root, 'a', 'b'), ['x', 'y', '-']);
  assert.equal(textIn(root, 'a', 'd'), 'three four');
});

test('an alias needs an anchor before it, and a file holds one document', () => {
  for (const text of ['a: *pin\n', 'a: &pin [*pin]\n']) {
    const { problem } = parse(text);
    assert.equal(problem?.message, 'No value before this alias has the anchor &pin');
    assert.equal(textOf(problem.span), '*pin');
  }
  assert.match(parse('a: 1\n---\nb: 2\n').problem!.message, /^A second document starts here/);
});

test('aliases that multiply stop at the one that passes the limit', () => {
  const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n}, `.repeat(9)}]`);
  const { problem } = parse(['l0: &l0 x', ...levels].join('\n'));
  assert.equal(problem?.message, `it has more than ${LIMITS.yamlValues} values, counting what its aliases repeat`);
  assert.equal(problem.span.source.positionAt(problem.span.start).line, 6);
  assert.match(parse('- x\n'.repeat(LIMITS.yamlValues)).problem!.message, /^it has more than/);
});

test('nesting stops at the limit, however it is written', () => {
  const chain = Array.from({ length: 300 }, (_, n) => `l${n + 1}: &l${n + 1} [*l${n}]`);
  const stairs = Array.from({ length: 300 }, (_, n) => `${' '.repeat(n)}a:`);
  for (const text of ['['.repeat(1e6), '- '.repeat(1e6), stairs.join('\n'), ['l0: &l0 x', ...chain].join('\n')]) {
    assert.equal(parse(text).problem?.message, `it nests more than ${LIMITS.nesting} levels deep`);
  }
  assert.equal(parse(`${'- '.repeat(LIMITS.nesting)}x`).problem, undefined);
});
