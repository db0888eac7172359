import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLayer } from '../../server/src/devicetree/layer';
import { initialState } from '../../server/src/preprocessor/preprocess';
import { FileHost } from '../../server/src/text/file-host';
import { at, MemoryDisk } from '../fixtures/memory-disk';

function read(contents) {
  const files = new FileHost(new MemoryDisk(typeof contents === 'string' ? { main: contents } : contents));
  return readLayer(files.read(at('main')), { preprocessor: initialState([]) }, { files, includePaths: [] }, true);
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const value = (text) => `/ { p = ${text}; };`;
const nestedCalls = (depth, inner) => `${'F('.repeat(depth)}${inner}${')'.repeat(depth)}`;
/** Each file includes the next, `times` times. */
const chain = (keyword, length, times, last = '') => ({
  main: `${keyword} "0"\n`,
  ...Object.fromEntries(Array.from({ length }, (_, at) => [at, `${keyword} "${at + 1}"\n`.repeat(times)])),
  [length]: last,
});
const COMMENT = `/*${' '.repeat(100_000)}*/`;

const PAST_A_LIMIT = {
  'a cycle of #include': [() => ({ main: '#include "a"', a: '#include "b"', b: '#include "a"' }), /including itself/],
  'a cycle of /include/': [() => ({ main: '/include/ "a"', a: '/include/ "main"' }), /including itself/],
  'deep #include': [() => chain('#include', 250, 1), /Includes nest more than 200/],
  'deep /include/': [() => chain('/include/', 250, 1), /Includes nest more than 200/],
  'doubling #include': [() => chain('#include', 40, 2), /more than 20000 includes/],
  'doubling #include of much text': [() => chain('#include', 40, 2, COMMENT), /more than 16000000 characters/],
  'doubling /include/ of much text': [() => chain('/include/', 40, 2, COMMENT), /more than 4000000 characters/],
  'missing includes': [() => lines(1100, (at) => `#include "${at}"`), /More than 1000 included files/],
  'a large /incbin/': [() => ({ main: value('/incbin/("b")'), b: 'x'.repeat(9e6) }), /more than 8 MB/],
  'doubling pastes': [() => `#define G(x) x##x\n#define F(x) G(x)\n${nestedCalls(60, 'a')}`, /2000000 tokens/],
  'doubling arguments': [() => `#define F(x) x x x x\n${nestedCalls(40, 'a'.repeat(999))}`, /2000000 tokens/],
  'a long string': [() => value(`"${'a'.repeat(5e6)}"`), /passes 4000000 characters/],
  'a huge shift': [() => value('<(1 << 99999999999)>'), /more than 1024 bits/],
  'a huge product': [() => value(`<(3${' * 0xffffffff'.repeat(100)})>`), /more than 1024 bits/],
  'a huge number': [() => value(`<${'9'.repeat(100_000)}>`), /more than 1024 bits/],
  'deep parentheses': [() => value(`<${'('.repeat(5000)}1${')'.repeat(5000)}>`), /more than 1000 levels/],
  'a deep condition': [() => `#if ${'!'.repeat(5000)}1\n#endif`, /more than 1000 levels/],
  'deep nodes': [() => `/ {${'a {'.repeat(5000)}${'};'.repeat(5001)}`, /Nodes nest more than 200/],
  'deep nodes through labels': [
    () => `/ { l0: a { }; };${lines(500, (at) => `&l${at} { l${at + 1}: a { }; };`)}`,
    /Nodes nest more than 200/,
  ],
  'many statements': [() => `/ {${'a;'.repeat(100_001)}};`, /more than 100000 statements/],
  'many cells': [() => value(`<${'1 '.repeat(500_001)}>`), /more than 500000 cells/],
  'many mistakes': [() => `/ {\n${'a = ;\n'.repeat(2000)}};`, /more than 1000 mistakes/],
  'many wrong directives': [() => '#else\n'.repeat(2000), /more than 1000 mistakes/],
};
for (const [name, [contents, expected]] of Object.entries(PAST_A_LIMIT)) {
  test(`reports ${name}, once`, () => {
    const [first, ...others] = read(contents()).problems.map(({ message }) => message);
    assert.match(first, expected);
    assert.deepEqual(others, []);
  });
}

test("too much included text is blamed on the input's own line", () => {
  for (const [keyword, last] of [
    ['#include', ''],
    ['#include', COMMENT],
    ['#include', `"${COMMENT}"`],
    ['/include/', COMMENT],
  ])
    assert.equal(read(chain(keyword, 40, 2, last)).problems[0].span.source.path, at('main'));
});

// With a pattern that goes back over the line for each character, these would not finish.
const LONG_LINES = [
  [() => `#define F(${'/**/ '.repeat(60)}+`, /list of parameter names/],
  [() => value(`"a${' '.repeat(1e6)}b`), /no closing quote/],
  [() => `/ { ${'F( '.repeat(50_000)}};`, /Expected a property/],
  [() => value(`[${'ab'.repeat(100_000)}x]`), /two hex digits/],
];
test('gets to the end of long lines', () => {
  for (const [text, expected] of LONG_LINES) assert.match(read(text()).problems[0].message, expected);
});

test('a shift within the limit is exact', () => {
  const { document, problems } = read(value('<((1 << 600) >> 590) (1 >> 99999)>'));
  assert.deepEqual(
    [document.statements[0].statements[0].parts[0].cells.map(({ value }) => value), problems],
    [[1024n, 0n], []],
  );
});
