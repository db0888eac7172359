import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/text/edit';
import { textOf } from '../../server/src/text/source';
import { open } from '../fixtures/editor';
import { keyboard, keymap } from '../fixtures/keyboard';
import { TRANSFORM } from '../fixtures/keymap.mjs';

const THREE = '&kp A &kp B &trans';
const TWO = '&kp A &kp B';
const BT = { top: '#include <dt-bindings/zmk/bt.h>' };
const combo = (body) => ({ nodes: `combos { compatible = "zmk,combos"; c { ${body} }; };` });

const spell = ({ severity, code, span, message }) => `${severity} ${code} [${textOf(span)}] ${message}`;
function reports(text, options = keyboard()) {
  const { service, file } = open(text, options);
  return service.diagnose(file).filter(({ severity }) => severity !== 'info');
}
function expectReports(text, patterns: RegExp[], options?) {
  const found = reports(text, options).map(spell);
  assert.equal(found.length, patterns.length, `${text}\n${found.join('\n')}`);
  patterns.forEach((pattern, index) => assert.match(found[index], pattern));
}
const expectWithoutZmk = (text, patterns) => expectReports(`--- config/pad.keymap\n${text}`, patterns, { base: {} });

test('a layer is as long as the transform', () => {
  expectReports(keymap([THREE, '&lt 1 LS(A) &bt BT_CLR &bt BT_SEL 0'], BT), []);
  expectReports(keymap([THREE, TWO, `${THREE} ${TWO}`]), [
    /^warning keymap-layout \[bindings\] The layer l1 has 2 bindings, but the matrix transform grid has 3 keys\. The last key gets no binding\.$/,
    /l2 has 5 bindings.* The last 2 are on no key/,
  ]);
  expectReports(keymap([TWO, TWO]), [/Every layer has 2 bindings/]);
  expectReports(keymap(['ROW &trans', 'ROW'], { top: `#define ROW ${TWO}` }), [/l1 has 2/]);
});

test('with no transform, the kscan gives the keys', () => {
  const pins = (...numbers) => numbers.map((pin) => `<&gpio0 ${pin} 0>`).join();
  const scanning = (kind, body) => keyboard(`chosen { zmk,kscan = &scan; }; scan: scan { compatible = "zmk,kscan-gpio-${kind}"; ${body} };`);
  expectReports(keymap([THREE]), [/the kscan scan has 2 keys/], scanning('direct', `input-gpios = ${pins(2, 3)};`));
  expectReports(keymap([THREE]), [/scan has 6 keys/], scanning('matrix', `row-gpios = ${pins(2, 3)}; col-gpios = ${pins(4, 5, 6)};`));
});

test('of several layouts the chosen one counts, and a chosen transform beats them all', () => {
  const choosing = (choice) =>
    keyboard(`chosen { ${choice} }; ${TRANSFORM} pair: pair { compatible = "zmk,matrix-transform"; map = <0 1>; };
      wide: wide { compatible = "zmk,physical-layout"; transform = <&grid>; };
      narrow: narrow { compatible = "zmk,physical-layout"; transform = <&pair>; };`);
  expectReports(keymap([TWO]), [/physical layout wide has 3 keys.* set zmk,physical-layout = &narrow/], choosing('zmk,physical-layout = &wide;'));
  expectReports(keymap([TWO]), [], choosing('zmk,physical-layout = &wide; zmk,matrix_transform = &pair;'));
  expectReports(keymap([TWO]), [], choosing(''));
  expectReports(keymap(['&trans']), [/wide has 3 keys and the physical layout narrow has 2 keys/], choosing(''));
});

test('a layer must exist, through whichever behaviour it is named', () => {
  const nodes = `
    held: held { compatible = "zmk,behavior-hold-tap"; #binding-cells = <2>; bindings = <&kp>, <&sl>; };
    go: go { compatible = "zmk,behavior-macro-one-param"; #binding-cells = <1>; bindings = <&kp A &pass &mo 0>; };
    round: round { compatible = "zmk,behavior-sticky-key"; #binding-cells = <1>; bindings = <&round>; };`;
  for (const binding of ['&mo #', '&lt # A', '&sl #', '&held A #', '&go #']) {
    const using = (layer) => keymap([THREE, `${TWO} ${binding.replace('#', layer)}`], { nodes: nodes.replace(/round:.*/, '') });
    expectReports(using('1'), []);
    expectReports(using('2'), [/^warning keymap-layout \[2\] There is no layer 2\. Layers count from 0, and the last is 1, l1\.$/]);
  }
  assert.ok(!reports(keymap([`${TWO} &round 7`], { nodes })).some(({ code }) => code === 'keymap-layout'));
  expectReports(keymap([`${TWO} &mo NAV`], { top: '#define NAV 4' }), [/\[NAV\] There is no layer 4 \(NAV\)/]);
  expectReports(keymap([`${TWO} &lt A 0`]), [/\[A\] A is a keycode, but a layer belongs here/]);
  expectReports(`${keymap([`${TWO} &mo 1`])}/ { keymap { spare { status = "reserved"; }; }; };`, []);
});

test('combos, conditional layers and hold-taps name layers and keys that exist', () => {
  const chord = (rest) => keymap([THREE], combo(`bindings = <&kp A>; ${rest}`));
  expectReports(chord('key-positions = <0 2>; layers = <0 (-1) 0xff>;'), []);
  expectReports(chord('key-positions = <0 3 4>; layers = <1>;'), [/\[3\] There is no key at position 3 or 4: .* the last is 2/, /no layer 1/]);
  const nodes = 'both { compatible = "zmk,conditional-layers"; c { if-layers = <0 1>; then-layer = <2>; }; };';
  expectReports(keymap([THREE], { nodes }), [/no layer 1/, /no layer 2/]);
  expectReports(`${keymap([THREE])}&lt { hold-trigger-key-positions = <2 9>; };`, [/\[9\] There is no key/]);
});

test('a keycode without its &kp is reported once, with the fix', () => {
  for (const [layer, key] of [['&mo 0 A &trans', 'A'], ['A &kp B &trans', 'A'], ['&kp B &trans LS(A)', 'LS(A)']]) {
    const text = keymap([layer]);
    const found = reports(text);
    assert.deepEqual(found.map(spell), [`error cell-count [${key}] ${key} is a keycode with no behaviour before it. Write &kp ${key}.`]);
    const [fix] = found[0].fixes();
    assert.ok(fix.isPreferred);
    expectReports(applyEdits(found[0].span.source.text, fix.edits), []);
  }
  expectReports(keymap([THREE], combo('key-positions = <0>; bindings = <ESCAPE>;')), [/^error wrong-type \[ESCAPE\].* Write &kp ESCAPE/]);
  // ZMK reads only the first binding of a combo.
  expectReports(keymap([THREE], combo('key-positions = <0>; bindings = <&kp A B>;')), [/^warning cell-count \[B\]/]);
});

test('the fix is not sure where the layer is full, and is not offered in a macro', () => {
  assert.equal(reports(keymap([`${THREE} A`]))[0].fixes()[0].isPreferred, false);
  const found = reports(keymap(['PAIR &trans'], { top: '#define PAIR &kp A B' }));
  assert.deepEqual(found.map((each) => [each.message, each.fixes()]), [['PAIR holds a keycode that has no &kp before it.', []]]);
});

test('a behaviour with the wrong number of parameters says what it takes', () => {
  expectReports(keymap([`${TWO} &kp`]), [/^error cell-count \[&kp\] &kp takes a keycode, but has none\.$/]);
  expectReports(keymap([`&lt A ${TWO}`]), [/^error cell-count \[&lt A\] &lt takes a layer and a keycode, but has 1 parameter\.$/]);
  expectReports(keymap([`&bt BT_CLR 0 ${TWO}`], BT), [/^error .* has 3 parameters\. BT_CLR stands for more than one/]);
  // The build takes &trans for the layer, and goes on.
  expectReports(keymap(['&mo &trans &kp A']), [/^warning cell-count \[&mo\] &mo takes a layer, but has none/]);
});

test('another mistake in a layer brings no second report', () => {
  expectReports(keymap(['&kp ESCAP &kp B &trans']), [/undefined-macro/]);
  expectReports(keymap(['kp &kp B &trans']), [/undefined-macro/]);
  expectReports(keymap(['&kpp A &kp B &trans']), [/undefined-label/]);
  expectReports(keymap(['&kp A & &trans']), [/syntax-error/]);
});

test('an edit far from a layer gives what a fresh start gives', () => {
  const start = keymap([`${TWO} &lt 1 A`, THREE], combo('bindings = <&kp A>; key-positions = <2>;'));
  const { service, file } = open(start, keyboard());
  for (const [edit, count] of [
    ['', 0],
    ['&grid { map = <0 1>; };', 2],
    ['', 0],
    ['/ { keymap { /delete-node/ l1; }; };', 1],
    ['&lt { bindings = <&kp>, <&mo>; };', 1],
    ['', 0],
  ] as const) {
    service.setText(file, start + edit);
    const found = service.diagnose(file).map(spell);
    assert.equal(found.length, count, edit);
    assert.deepEqual(found, reports(start + edit).map(spell));
  }
});

test('with no ZMK, layers are compared with each other', () => {
  const full = '&lt 1 LS(Q) &bt BT_CLR &bt BT_SEL 0';
  expectWithoutZmk(keymap([full, '&own X Y &kp N1 &none']), []);
  expectWithoutZmk(keymap([TWO, full, THREE]), [/^warning keymap-layout \[bindings\] The layer l0 has 2 bindings, but l1 has 3\./]);
  expectWithoutZmk(keymap([THREE, '___ ___'], { top: '#define ___ &trans' }), [/l1 has 2/]);
  expectWithoutZmk(keymap([THREE, TWO], { nodes: 'macros { ZMK_MACRO(hi, bindings = <&kp H>;) };' }), [/l1 has 2/]);
  expectWithoutZmk(keymap([THREE, TWO], { top: '#include "mine.h"' }), [/l1 has 2/]);
});

test('with no ZMK, what an unknown macro or condition may change is not judged', () => {
  const top = '#include "mine.h"';
  for (const layer of ['&kp A XXX XXX', 'ROW &kp A', '&trans XXX', '&bt BT_CLR XXX', '&own XXX', 'LAYOUT(&kp A, &kp B)', `${TWO} &mo 7`])
    expectWithoutZmk(keymap([THREE, layer], { top }), []);
  expectWithoutZmk(keymap([THREE, `${TWO}\n#ifdef WIDE\n&trans\n#endif\n`]), []);
  for (const narrow of ['', '&trans']) {
    const choice = `#ifdef WIDE\n#define EDGE &none &none\n#else\n#define EDGE ${narrow}\n#endif\n#define ROW EDGE &kp A`;
    expectWithoutZmk(keymap([THREE, 'ROW'], { top: choice }), []);
  }
  expectWithoutZmk(`${keymap([`${TWO} &mo 1`])}#if HAS_MOUSE\n/ { keymap { more { bindings = <${THREE}>; }; }; };\n#endif\n`, []);
  expectWithoutZmk(keymap([`${TWO} &mo 1`]).replace('l0 {', 'MORE_LAYERS\nl0 {'), []);
});
