import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatDevicetree } from '../../server/src/features/format/format';
import { firstChangeOfMeaning } from '../../server/src/features/format/same-meaning';
import { applyEdits } from '../../server/src/text/edit';
import { lineOf, Source } from '../../server/src/text/source';
import { dedent } from '../fixtures/memory-disk';

/** `→` is a tab. */
const text = (written) => dedent(written).replaceAll('→', '\t');

function formatted(before) {
  const result = formatDevicetree(new Source('a.dts', before));
  assert.equal(result.refusal, undefined);
  return applyEdits(before, result.edits);
}

function expectFormat(before, after) {
  assert.equal(formatted(text(before)), text(after));
  assert.equal(formatted(text(after)), text(after));
}

const expectKept = (written) => expectFormat(written, written);

test('indents with tabs, and gives each statement its line', () => {
  expectFormat(
    `/dts-v1/;/{model="Anvil";  a:b:fan@1,0{#cooling-cells=< 2 > ;ready;}  ;
     /omit-if-no-ref/pump
     {
     }; /delete-node/&old;};&{/soc/uart@1}{};`,
    `
    /dts-v1/;

    / {
    →model = "Anvil";

    →a: b: fan@1,0 {
    →→#cooling-cells = <2>;
    →→ready;
    →};

    →/omit-if-no-ref/ pump {
    →};
    →/delete-node/ &old;
    };

    &{/soc/uart@1} {};
    `,
  );
});

test('spaces values, and leaves names and strings as they are', () => {
  for (const [before, after] of [
    ['acme,x-y="a  ,b" ,"c";', 'acme,x-y = "a  ,b", "c";'],
    ['x = <1   2>,<&a  3>,[ 00  ff ],&b;', 'x = <1 2>, <&a 3>, [00 ff], &b;'],
    ['x = /bits/8<1>;', 'x = /bits/ 8 <1>;'],
    [
      "x = <( A|B ) (1<<2) (-1) (2*-3) (~A&B) (A>B?'>':0)>;",
      "x = <(A | B) (1 << 2) (-1) (2 * -3) (~A & B) (A > B ? '>' : 0)>;",
    ],
    ['x = <PIN( 1,A|B ) PIN(a-b,0xE+1)>;', 'x = <PIN(1, A | B) PIN(a-b, 0xE+1)>;'],
    ['x=<1 0  2 0>;', 'x = <1 0  2 0>;'],
    ['x=NAME(a,b ,  c);', 'x = NAME(a,b ,  c);'],
    ['x="two\n  lines";', 'x = "two\n  lines";'],
  ])
    assert.deepEqual([formatted(before), formatted(`${after}\n`)], [`${after}\n`, `${after}\n`]);
});

test('has one empty line between nodes, and none before a closing brace', () => {
  expectFormat(
    '\n\n\n&a {\nx;\n\n\n\ny {}; /* why */\n/* The fan. */\nfan {\n\n};\n\n};   \n&b { };\n\n\n',
    '&a {\n→x;\n\n→y {}; /* why */\n\n→/* The fan. */\n→fan {\n→};\n};\n\n&b { };\n',
  );
});

test('lines up the later lines of a value', () => {
  expectFormat(
    `
    &a {
      gpios = <&g 1>,
        /* spare */
      <&g 2>;
      levels = <
        1 2
        3 4
      >;
      wide = /bits/ 16 <1>,
        <2>;
      names = "a", \\
        "b";
    };
    `,
    `
    &a {
    →gpios = <&g 1>,
    →→/* spare */
    →→<&g 2>;
    →levels = <1 2
    →→  3 4>;
    →wide = /bits/ 16 <1>,
    →→→ <2>;
    →names = "a", \\
    →→"b";
    };
    `,
  );
});

test('does not push a line past 100 columns', () => {
  expectKept(`&a {\n→a-property-with-a-long-name = <1>,\n→→<${'0x1000 '.repeat(10)}0>;\n};\n`);
});

test('moves a table as a whole', () => {
  const table = (indent, rows) =>
    `&a {\n${indent}map-a = <0  0 &g  6>, /* a */\n${rows}<10 0 &g 13>; /* b */\n${indent}volts = <1000 1\n${rows}  900 0>;\n};\n`;
  expectFormat(table('  ', ' '.repeat(10)), table('→', '→→'));
  expectKept('&a {\n→pins = <\n→→PAD_A→→0x1\n→→PAD_LONG_B→0x2\n→>;\n→rows\n→→= <&g 1>\n→→, <&g 2>\n→→;\n};\n');
  expectKept('&a {\n→map-b = </* first */\n→→ 1 2>;\n};\n');
  expectKept('&a {\n→p1: a   { pin = <1>; };\n→p10: bb { pin = <10>; };\n};\n');
});

test('leaves a keymap grid, and the drawing above it', () => {
  const grid = '// | Q | W |\n@bindings = <\n   &kp Q   &mt LSHFT W // top\n\n\n&kp LS(A)  &trans\n     >;\n';
  expectFormat(
    `/ {\n  base {\n${grid.replace('@', '    ')}  };\n};\n`,
    `/ {\n→base {\n${grid.replace('@', '→→')}→};\n};\n`,
  );
});

test('comments move with their code, and stay lined up', () => {
  expectFormat(
    `
    &a {// first
      /*
       * Two
       *   lines.
       */
      x=<1>;     /* one */
      long=<20>; /* two,
                  * and more */
    //→y;
                /* kHz */
      speeds-a = <1>;
    };
    `,
    `
    &a { // first
    →/*
    → * Two
    → *   lines.
    → */
    →x = <1>;     /* one */
    →long = <20>; /* two,
    →→      * and more */
    //→y;
    →→  /* kHz */
    →speeds-a = <1>;
    };
    `,
  );
});

test('a dtk-ignore comment keeps what it covers', () => {
  expectKept('&uart1 { parity = "odd"; }; // dtk-ignore node-disabled\n');
});

test('preprocessor lines are kept, and each branch starts at the same depth', () => {
  expectFormat(
    `
     #include <a//b.h>
    #define FAN(n)  \\
       fan##n {x=#n;};
    / {
    #ifdef A
    a {
    #else
    b {
    #endif
    x = <1>,
    #if B
    →<2>;
    #else
    →<3>;
    #endif
      #include "more.dtsi"
    };
    #if 0
      it's { anything
    #endif
    FAN(1)
      NAMED(acme,fan,  x="1";)
    };
    `,
    `
    #include <a//b.h>
    #define FAN(n)  \\
       fan##n {x=#n;};
    / {
    #ifdef A
    →a {
    #else
    →b {
    #endif
    →→x = <1>,
    #if B
    →→→<2>;
    #else
    →→→<3>;
    #endif
    →→#include "more.dtsi"
    →};
    #if 0
      it's { anything
    #endif
    →FAN(1)
    →NAMED(acme,fan,  x="1";)
    };
    `,
  );
});

test('a comment switches it off and on', () => {
  const off = '/* dtk-format off */\n  x  =  < 1 >\n   y=2 ;\n /* dtk-format on */\n';
  expectFormat(`&a {\n${off}z=<1>;\n};\n`, `&a {\n→${off}→z = <1>;\n};\n`);
});

test('line ends, a byte order mark and an empty file are kept', () => {
  assert.equal(formatted('\uFEFF&a{x; // c \r\n\r\n\r\ny;};'), '\uFEFF&a {\r\n\tx; // c\r\n\r\n\ty;\r\n};\r\n');
  assert.equal(formatted(''), '');
});

test('says what it cannot read, and where', () => {
  for (const [before, line, words] of [
    ['&a {\nx = <1>\ny = <2>;\n};', 2, 'Expected ";"'],
    ['&a {\nx = <1>\n};', 2, 'Expected ";"'],
    ['&a {\n}\n&b { };', 2, 'Expected ";"'],
    ['&a {\nx = <1;\n};', 2, '"<" is never closed'],
    ['&a {\nx = "a;\ny = "b";\n};', 2, 'quote is never closed'],
    ['&a {\nb {\n};', 1, '"{" is never closed'],
    ['x;\n};', 2, 'closes nothing'],
    ['x;\n/* a', 2, 'comment is never closed'],
    ['x;\n#if A\n', 2, 'no #endif'],
    ['x;\ny <1>;', 2, 'Did not expect "<"'],
    ['x;\nwakeup-source\ny = <1>;', 2, 'Expected ";"'],
    ['x;\ny = ;', 2, 'Did not expect ";"'],
    ['x;\ny = <1, 2>;', 2, 'Did not expect ","'],
    ['x;\ny = <1> <2>;', 2, 'Did not expect "<"'],
    ['x;\nnot devicetree;', 2, 'Did not expect "devicetree"'],
    ['\0\xffPK', 1, 'Did not expect this character'],
    ['x;\ny = <1>\n#define A\n', 2, 'never ends'],
    ['a {'.repeat(5000), 1, 'too deeply'],
    ['&a { #line-cells = <1>; };', 1, 'could change what this means'],
  ]) {
    const { refusal, span } = formatDevicetree(new Source('a.dts', before));
    assert.deepEqual([refusal?.includes(words), span && lineOf(span)], [true, line], `${before}: ${refusal}`);
  }
});

test('the last check sees every change of meaning', () => {
  for (const [before, after] of [
    ['x = <1 2>;', 'x = <12>;'],
    ['acme,x;', 'acme, x;'],
    ['x = <&a>;', 'x = <& a>;'],
    ['x = S(a+b);', 'x = S(a + b);'],
    ['#define A (1)', '#define A(1)'],
    ['#define A 1\nx;', '#define A 1 x;'],
    ['x; // a\ny;', 'x; // a y;'],
    ['x; /* a */', 'x;'],
  ])
    assert.notEqual(firstChangeOfMeaning(new Source('', before), after), undefined, after);
});
