import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatDevicetree } from '../../server/src/features/format/format';
import { applyEdits } from '../../server/src/text/edit';
import { Source } from '../../server/src/text/source';
import { BUSY_LINUX, BUSY_ZEPHYR } from '../fixtures/busy-workspace';
import { forAll, mangle, type Random } from '../fixtures/random';

const TABLES = `/* Keys, tables and macros. */
#define KEY(name, code) name { zephyr,code = <code>; };
/ {
	keys { KEY(up, 1) KEY(down, 2)
		KEY(left, 3)
	};
	keymap {
		// | A | B |
		bindings = <
			&kp A   &kp B
			&kp C   &kp D
		>;
	};
	a { reg = <1>; };   /* one */
	b { reg = <2>; };   /* two */
	c { reg = <3>; };
	gamma = <  1   4   9
	          16  25  36>, // squares
	        <(1 << 2) (3 - -1) 'a'>;
	names = "x y", /* or
	                * not */ "z";
	bytes = /bits/ 8 <1 2>, [0a 0b];
	/* dtk-format off */
	kept   =  <1>;
	/* dtk-format on */
	pins = <1
#ifdef MORE
		2
#endif
		3>;
};
`;
const TEXTS = [
  TABLES,
  TABLES,
  ...Object.entries({ ...BUSY_ZEPHYR, ...BUSY_LINUX }).flatMap(([name, text]) =>
    /\.(dtsi?|overlay)$/.test(name) ? text : [],
  ),
];

/** Written apart from the formatter's own check. Comments count by their words, since their lines may move. */
function tokensOf(text: string): string[] {
  const token = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+|<<|>>|\S/gu;
  return (text.match(token) ?? []).map((each) => (each.startsWith('/') ? each.trim().replace(/\s+/g, ' ') : each));
}

/** Most mangled text is refused, so the white space is disturbed too, which is not. */
function untidy(random: Random, text: string): string {
  const gaps = ['', ' ', '  ', '\t', '\n', '\n\n\n', '\n    ', ' /* c */ ', ' // c\n'];
  const rate = random.pick([0.02, 0.1, 0.4]);
  return text.replace(/^#.*\n|\n(?=#)|"[^"]*"|\/\/.*\n|\/\*[^]*?\*\/|(\s+)/gm, (whole, gap) =>
    gap && random.chance(rate) ? random.pick(gaps) : whole,
  );
}

function formatted(text: string, from?: number, to?: number): string | undefined {
  const source = new Source('a.dts', text);
  const result = formatDevicetree(source, from === undefined ? undefined : source.span(from, to));
  return 'edits' in result ? applyEdits(text, result.edits) : undefined;
}

test('formatting keeps the tokens, and a second time changes nothing', async () => {
  let [cases, refusals] = [0, 0];
  await forAll(150, (random, note) => {
    const text = mangle(random, untidy(random, random.pick(TEXTS)), random.below(3));
    note(JSON.stringify(text));
    const result = formatted(text);
    cases++;
    if (result === undefined) return void refusals++;
    assert.deepEqual(tokensOf(result), tokensOf(text));
    assert.equal(formatted(result), result);
    const from = random.below(text.length);
    assert.deepEqual(tokensOf(formatted(text, from, random.between(from, text.length)) ?? text), tokensOf(text));
  });
  assert.ok(cases < 100 || refusals < 0.75 * cases, `${refusals} of ${cases} were refused, so little was tested`);
});

test('a line that cannot move does not push the others aside', () => {
  const rest = '= <1\n#ifdef MORE\n\t\t2\n#endif\n\t\t3>;\n};\n';
  for (const start of ['\t/* dtk-format off */\npins /* dtk-format on */ ', '\ta;\\\npins ']) {
    const text = `/ {\n${start}${rest}`;
    assert.equal(formatted(text), text);
  }
  const table = '/ {\n\ta = <  1\n\t\t4   9\n\t\t16  25>\\\n, <2>;\n};\n';
  assert.equal(formatted(table), table);
});
