import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runFiles } from '../fixtures/cmake';
import { CMakeWriter } from '../fixtures/cmake-writer';
import { forAll, mangle } from '../fixtures/random';

const run = (text: string) => runFiles({ 'app/CMakeLists.txt': text });
const BIG = 'string(REPEAT "a;" 500000 big)\n';
const forever = (body: string) => `while(1)\n${body}\nendwhile()`;

const STEPS = /takes more than 500000 steps/;
const DEPTH = /nests calls, includes and blocks more than 250 levels deep/;
const NESTING = /nests parentheses more than 100 levels deep/;
const VALUE = /makes a value of more than 2000000 characters/;
const TEXT = /handles more than 50000000 characters/;
const MATCHING = /regular expression that takes too long/;

const CASES: Record<string, [string, RegExp]> = {
  'a loop that never ends': [forever(''), STEPS],
  'a huge range': ['foreach(i RANGE 2000000000)\nendforeach()', STEPS],
  'a loop that never ends, under doubt': [`if($ENV{X})\n${forever('set(a 1)')}\nendif()`, STEPS],
  'a function that calls itself': ['function(f)\nforeach(i 1)\nf()\nendforeach()\nendfunction()\nf()', DEPTH],
  'a macro that calls itself': ['macro(m)\nm()\nendmacro()\nm()', DEPTH],
  'a file that includes itself': ['include(CMakeLists.txt)', DEPTH],
  'a folder that adds itself': ['add_subdirectory(. again)', DEPTH],
  'code that evaluates itself': [
    'set(c [[cmake_language(EVAL CODE "${c}")]])\ncmake_language(EVAL CODE "${c}")',
    DEPTH,
  ],
  'a call of a call of a call': [`cmake_language(${'CALL cmake_language '.repeat(5000)})`, DEPTH],
  'nested loops': ['foreach(i 1)\n'.repeat(20_000) + 'endforeach()\n'.repeat(20_000), DEPTH],
  'a long chain of unknown conditions': [`if(0)\n${'elseif($ENV{X})\n'.repeat(20_000)}endif()`, DEPTH],
  'a nested condition': [`if(${'('.repeat(50_000)}1${')'.repeat(50_000)})\nendif()`, NESTING],
  'a nested sum': [`math(EXPR a "${'-('.repeat(50_000)}")`, NESTING],
  'a nested regular expression': [`if(a MATCHES "${'('.repeat(50_000)}")\nendif()`, NESTING],
  'a value that doubles': [`set(a x)\n${forever('string(APPEND a ${a})')}`, VALUE],
  'a huge repetition': ['string(REPEAT abc 99999999999 a)', VALUE],
  'a huge replacement': [`${BIG}string(REPLACE a "\${big}" b "\${big}")`, VALUE],
  'a huge joint': [`${BIG}list(JOIN big "\${big}" b)`, VALUE],
  'a huge template': [`${BIG}string(REPEAT @big@ 10 t)\nstring(CONFIGURE \${t} b)`, VALUE],
  'a huge argument of a macro': [`${BIG}macro(m a)\nset(b ${'${a}'.repeat(1000)})\nendmacro()\nm("\${big}")`, VALUE],
  'many copies of a value': [`${BIG}foreach(i RANGE 9999)\nset(a\${i} "\${big}\${i}")\nendforeach()`, TEXT],
  'a slow search': [`${BIG}string(FIND "\${big}" "\${CMAKE_VERSION}${'a;'.repeat(9000)}" at REVERSE)`, TEXT],
  'a pattern that backtracks': [`if(${'a'.repeat(60)} MATCHES "^(a+)+b")\nendif()`, MATCHING],
  'a huge file': ['#'.repeat(2_000_001), /has more than 2000000 characters/],
};

for (const [name, [text, message]] of Object.entries(CASES))
  test(`stops at ${name}`, () => {
    const { problem } = run(text).cmake;
    assert.match(problem?.message ?? '', message);
    assert.equal(problem?.kind, 'limit');
  });

test('stops at a pattern that matches too many files', () => {
  const files = Object.fromEntries(Array.from({ length: 20_001 }, (_, index) => [`app/${index}.c`, '']));
  const { problem } = runFiles({ ...files, 'app/CMakeLists.txt': 'file(GLOB all *.c)' });
  assert.equal(problem, 'limit 1: has a pattern that matches more than 20000 files');
});

test('takes long and deep text that is within the limits', () => {
  for (const argument of [
    'a'.repeat(1_900_000),
    `"${'\\n'.repeat(900_000)}"`,
    '${'.repeat(300_000) + '}'.repeat(300_000),
  ])
    assert.equal(run(`set(a ${argument} ())`).problem, undefined);
  assert.equal(run('# note\n'.repeat(250_000)).problem, undefined);
});

test('gives a half-typed program at most a problem that lies within it', () =>
  forAll(300, (random, note) => {
    const text = mangle(random, new CMakeWriter(random, random.pick(['$ENV{X}', undefined])).program());
    note(text);
    const { problem } = run(text).cmake;
    assert.ok(!problem || (problem.message !== '' && problem.span.end <= text.length));
  }));
