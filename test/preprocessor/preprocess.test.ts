import assert from 'node:assert/strict';
import { test } from 'node:test';
import { initialState, preprocess } from '../../server/src/preprocessor/preprocess';
import { FileHost } from '../../server/src/text/file-host';
import { textOf } from '../../server/src/text/source';
import { at, MemoryDisk, splitFiles } from '../fixtures/memory-disk';

function run(text) {
  const files = new FileHost(new MemoryDisk(splitFiles(text, 'main')));
  return preprocess(files.read(at('main')), initialState(['FLAG', 'LEVEL=3']), {
    files,
    includePaths: [at('one'), at('two')],
  });
}

const CASES = [
  ['object-like macros', '#define A B\n#define B 1\nA', '1'],
  ['a macro that names itself', '#define A A B\n#define B A\nA', 'A A'],
  ['a function-like name with no call', '#define F(x) x\nF F (1)', 'F 1'],
  ['a call that its own expansion starts', '#define F(x) x G\n#define G(x) [x]\nF(1)(2)', '1 [2]'],
  ['commas inside parentheses', '#define F(a, b) b a\nF((1, 2), 3)', '3 (1, 2)'],
  ['stringizing', '#define S(x) #x\n#define T(x) S(x)\nS(LEVEL  "a\\n") T(LEVEL)', '"LEVEL \\"a\\\\n\\"" "3"'],
  ['pasting', '#define J(a, b) a##b\nJ(LEV, EL) J(, x) J(y, ) J(1, 2)', '3 x y 12'],
  ['a paste that makes no token', '#define N(a) n@##a\nN(10)', 'n@10'],
  [
    'such a paste of arguments that were handed on',
    '#define J(a, b) a ## b\n#define K(a, b) J(a, b)\n#define N(x) K(n, K(-, x))\nN(b-c)',
    'n-b-c',
  ],
  [
    'variadic macros',
    '#define V(a, ...) a(__VA_ARGS__)\n#define W(all...) all\nV(f) V(f, 1, 2) W(1, 2)',
    'f() f(1, 2) 1, 2',
  ],
  [
    'the GNU comma and __VA_OPT__',
    '#define V(a, ...) (a, ##__VA_ARGS__) __VA_OPT__(more)\nV(1) V(1,2)',
    '(1) (1,2) more',
  ],
  [
    'a property that starts with a hash',
    '#define W #size-cells = <LEVEL>;\n#address-cells = <LEVEL>;\nW',
    '#address-cells = <3>; #size-cells = <3>;',
  ],
  ['names that macros are part of', '#define A 10\n#define L gpio\nnode@A &L A-A a-L', 'node@10 &gpio 10 -10 a-gpio'],
  ['strings and comments', '"LEVEL // x" /* LEVEL\n*/ LEVEL // LEVEL \\\nLEVEL', '"LEVEL // x" 3'],
  ['an unclosed quote', "it's LEVEL\nLEVEL", "it's LEVEL 3"],
  ['continued lines', '#define A 1 \\\n + 2\nA LEV\\\nEL', '1 + 2 3'],
  [
    'conditionals',
    '#if LEVEL > 3\na\n#elif defined(FLAG) && !defined OTHER\nb\n#if 0\n#error no\n#else\nc\n#endif\n#else\nd\n#endif',
    'b c',
  ],
  ['conditionals in arguments', '#define F(a) a\nF(\n#ifdef FLAG\nyes\n#else\nno\n#endif\n)', 'yes'],
  [
    'unsigned and lazy arithmetic',
    "#if -1 > 0U && -1 < 0 && (1 || 1 / 0) && 1 << 40 && 'a' == 97 && -7 / 2 == -3\nyes\n#endif",
    'yes',
  ],
  ['the gap after an empty argument', '#define F(x) x b\n#define G(x) a x\n-F() G()-c', '- b a -c'],
  ['the gap before an empty macro', '#define E\na E-b a-E b a-E-b', 'a -b a- b a- -b'],
  ['the gap after a name with no call', '#define F(x)\n#define I(x) x\nI(I(F)I( -)) I(I(a)I( -))', 'F - a-'],
  ['a paste that makes an operator of C', '#define J(a, b) a ## b\nn@J(-, -)x J(--,y)', 'n@--x --y'],
  ['a string that could not be pasted', '#define S(x) &## #x\nS(a)', '&"a"'],
  [
    "the start of a macro's body after a comma",
    '#define C(...) a,##__VA_ARGS__\n#define V(...) C(__VA_ARGS__)\nV(LEVEL)',
    'a,3',
  ],
  [
    'pasting onto __VA_OPT__',
    '#define L(x, ...) a##__VA_OPT__(x n)\n#define R(x, ...) __VA_OPT__(n x)##a\n#define P(...) a##__VA_OPT__(b##c)\nL(1, 2) L(, 2) L(1) R(, 2) P(1)',
    'a1 n a n a n a abc',
  ],
  ['stringizing __VA_OPT__', '#define S(...) #__VA_OPT__(a __VA_ARGS__)\nS() S(LEVEL)', '"" "a 3"'],
  ['a directive between a name and "("', '#define F(x) x\nF\n#undef LEVEL\n(1)', 'F (1)'],
  ['the end of a file between a name and "("', '#define F(x) x\n#include "x.h"\n(1)\n--- x.h\nF', 'F (1)'],
  [
    'continued lines inside comment marks and operators',
    '#define V(.\\\n..) __VA_ARGS__#\\\n#1\n/\\\n* LEVEL *\\\n/ V(a) LEV\\ \nEL',
    'a1 3',
  ],
  ['the type of ?:', '#if (1 ? -1 : 0U) > 0\nyes\n#endif', 'yes'],
  ['several characters in quotes', "#if 'ab' == 0x6162\nyes\n#endif", 'yes'],
  [
    'a macro in small letters amid plain text',
    'a b low;\n#define low 1\na b low; slow "low" x-low y',
    'a b low; a b 1; slow "low" x-1 y',
  ],
  ['line markers', '# 1 "board.dts" 2\na\n# 2 b', 'a # 2 b'],
  ['lines that end in a lone carriage return', '#define A 1 \\\r + 2\r// c\rA\r#undef A\rA', '1 + 2 A'],
  ['"<=" before ">"', '#define A <=\nA>', '<= >'],
  ['a call whose "(" a macro writes amid other signs', '#define F(a, b) b a\n#define G F (1, 2) + 3\nG', '2 1 + 3'],
  ['#undef', '#undef LEVEL\nLEVEL', 'LEVEL'],
  ['built-in macros', '\n\n__LINE__ __COUNTER__ __COUNTER__', '2 0 1'],
  [
    'choosing code by a flag, as COND_CODE_1 does',
    '#define MARK1 ~,\n#define STRIP(...) __VA_ARGS__\n#define SECOND(a, b, ...) STRIP b\n#define PICK(...) SECOND(__VA_ARGS__)\n#define GLUE(f, a, b) PICK(MARK##f a, b)\n#define WHEN(f, a, b) GLUE(f, a, b)\nWHEN(FLAG, (x = <1>, <2>;), (y;)) WHEN(OTHER, (x;), (y;))',
    'x = <1>, <2>; y;',
  ],
  [
    'repeating a macro, as LISTIFY does',
    '#define R1(f, ...) f(0, __VA_ARGS__)\n#define R2(f, ...) R1(f, __VA_ARGS__) f(1, __VA_ARGS__)\n#define R3(f, ...) R2(f, __VA_ARGS__) f(2, __VA_ARGS__)\n#define GLUE(a, b) a##b\n#define REPEAT(n, ...) GLUE(R, n)(__VA_ARGS__)\n#define NODE(i, p) p##i: n@i {};\nREPEAT(LEVEL, NODE, l)',
    'l0: n@0 {}; l1: n@1 {}; l2: n@2 {};',
  ],
  [
    'quotes beside the file, and brackets on the paths',
    '#include "x.h"\n#include <x.h>\n--- x.h\nbeside\n--- one/x.h\nfirst\n#include_next <x.h>\n--- two/x.h\nsecond',
    'beside first second',
  ],
  [
    'guards',
    '#include "g.h"\n#include "g.h"\n#undef G\n#include "g.h"\n--- g.h\n#ifndef G\n#define G\nin\n#endif',
    'in in',
  ],
  [
    'text after a guard',
    '#include "g.h"\n#include "g.h"\n--- g.h\n#ifndef G\n#define G\nin\n#endif\nout',
    'in out out',
  ],
  [
    '#pragma once, and an include through a macro',
    '#define H <o.h>\n#include H\n#if __has_include(<o.h>)\n#include H\nfound\n#endif\n--- two/o.h\n#pragma once\nonce',
    'once found',
  ],
];
for (const [name, input, expected] of CASES) {
  test(`handles ${name}`, () => {
    const { output, problems } = run(input);
    assert.deepEqual([output.text.replace(/\s+/g, ' '), problems], [expected, []]);
  });
}

test('a long series of numbered macros acts as if each were read in turn', () => {
  const series = Array.from({ length: 1000 }, (_, index) => `#define N_${index}(x) \\\n  x+${index}\n`).join('');
  const { output, state } = run(
    `#define N_1 early\n${series}#undef N_2\n#define N_3 late\nN_1(a) N_2(a) N_3 N_999(b) N_1000`,
  );
  assert.equal(output.text, 'a+1 N_2(a) late b+999 N_1000');
  assert.equal(textOf(state.macros.get('N_500').span), 'N_500');
  const unused = run(series).state.macros.keys();
  assert.equal(unused.filter((name) => name.startsWith('N_')).length, 1000);
});

const doubling = Array.from({ length: 40 }, (_, index) => `#define M${index + 1} M${index} M${index}`).join('\n');
const MISTAKES = [
  ['#define F(a, b) a\nF(1)', 'takes 2 arguments, not 1'],
  ['#define F(a) a\nF(1', 'no closing ")"'],
  ['#define SIZE(4 * 1024)', 'Put a space'],
  ['#if 1 +\n#endif', 'value is expected'],
  ['#else', 'no #if'],
  ['/* open', 'no closing "*/"'],
  ['#error Wrong board', 'Wrong board'],
  ['#include "main"\n#include "main"', 'including itself'],
  [`#define M0\n${doubling}\nM40`, 'expands to more than'],
  [`#define F(x) x\n${'F('.repeat(300)}${')'.repeat(300)}`, 'nest more than 200'],
];
for (const [input, words] of MISTAKES) {
  test(`reports: ${words}`, () => {
    const [first, ...others] = run(input).problems;
    assert.ok(first.message.includes(words), first.message);
    assert.deepEqual(others, []);
  });
}

test("maps an argument to its own text, and a macro's body to the call", () => {
  const { output } = run('#define SET(name) name = <1>;\n/* c */ before SET(speed) after');
  const origin = (word) => output.spanOf(output.text.indexOf(word), output.text.indexOf(word) + word.length);
  assert.deepEqual(
    ['before', 'speed', '<1>', 'after'].map((word) => [textOf(origin(word)), origin(word).macro]),
    [
      ['before', undefined],
      ['speed', undefined],
      ['SET(speed)', 'SET'],
      ['after', undefined],
    ],
  );
});
