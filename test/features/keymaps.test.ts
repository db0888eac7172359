import assert from 'node:assert/strict';
import { test } from 'node:test';
import { clientOf } from '../../server/src/lsp/client';
import { toCompletionList } from '../../server/src/lsp/translate';
import { completions, hoverText, labelsOffered, open } from '../fixtures/editor';
import { keyboard, keymap } from '../fixtures/keyboard';

const THREE = '&kp A &kp B &trans';
const KEYCODES = ['LS', 'A', 'B', 'ESCAPE', 'OUT'];
const offered = (layer, more?) => labelsOffered(keymap([layer, THREE], more), keyboard());
const item = async (label, layer, more?) =>
  (await completions(keymap([layer, THREE], more), keyboard())).find((each) => each.label === label);
const inNode = (nodes) => labelsOffered(keymap([THREE, THREE], { nodes }), keyboard());

test('behaviours are offered after &, the commonest first, with what they do and take', async () => {
  assert.deepEqual(await offered('&kp A &‸ &trans'), ['&kp', '&mo', '&trans', '&bt', '&lt', '&sl']);
  const { snippet, leadsOn, documentation } = await item('&lt', '&‸');
  assert.deepEqual(
    [snippet, leadsOn, documentation],
    ['&lt ', true, 'Does one of two things.\n\nTakes a layer and a keycode.'],
  );
  assert.equal((await item('&kp', '&‸')).detail, 'Press');
  assert.equal((await item('&kp', '&m‸ A')).snippet, '&kp');
  assert.equal((await item('&trans', '&‸')).snippet, '&trans');
});

test('a complete binding is followed by a behaviour, or a macro that stands for one', async () => {
  const top = '#include <dt-bindings/zmk/bt.h>\n#define ___ &trans';
  for (const before of ['', '&kp LS(A) ', '&bt BT_CLR ', '&kp A ___ ', '&bt BT_SEL 1 ']) {
    const labels = await offered(`${before}‸`, { top });
    assert.deepEqual([labels[0], labels.at(-1)], ['&kp', '___'], before);
  }
  assert.deepEqual(await offered('&bt BT_SEL ‸', { top }), []);
});

test('keycodes are those of the header, and the macros made from them', async () => {
  for (const layer of ['&kp ‸', '&lt 1 E‸', '&kp LS(‸)', '&kp LS(LS(‸))'])
    assert.deepEqual(await offered(layer), KEYCODES, layer);
  assert.deepEqual(await offered('&kp ‸', { top: '#define BIG LS(A)\n#define TERM 200' }), ['BIG', ...KEYCODES]);
  const { detail, isDeprecated, alsoEdits } = await item('OUT', '&kp ‸');
  assert.deepEqual([detail, isDeprecated, alsoEdits], ['The way out', true, undefined]);
  assert.equal((await item('LS', '&kp ‸')).snippet, 'LS($1)');
});

test('layers are offered by their macros, or else by number', async () => {
  assert.deepEqual(await offered('&mo ‸'), ['0', '1']);
  assert.equal((await item('1', '&sl ‸')).detail, 'Layer 1: l1');
  const positions = '#define LEFT 0\n#define MIDDLE 1\n#define RIGHT 2\n';
  assert.deepEqual(await offered('&lt ‸', { top: `${positions}#define BASE 0\n#define NAV 1\n#define TERM 200` }), [
    'BASE',
    'NAV',
  ]);
  assert.deepEqual(await offered('&mo UP &mo ‸', { top: '#define UP 1\n#define DEBUG 1' }), ['0', 'UP']);
});

test('a command brings its header', async () => {
  assert.deepEqual(await offered('&bt ‸'), ['BT_CLR', 'BT_SEL']);
  const [{ additionalTextEdits }] = toCompletionList(
    { items: [await item('BT_CLR', '&bt ‸')], isPartial: false },
    clientOf({}),
    () => undefined,
  ).items;
  assert.deepEqual(
    additionalTextEdits.map(({ range, newText }) => [range.start.line, newText]),
    [[1, '\n#include <dt-bindings/zmk/bt.h>']],
  );
  assert.equal((await item('BT_CLR', '&bt ‸', { top: '#include <dt-bindings/zmk/bt.h>' })).alsoEdits, undefined);
});

test('combos, macros, hold-taps and knobs are completed too', async () => {
  const combo = (body) => inNode(`combos { compatible = "zmk,combos"; c { ${body} }; };`);
  assert.deepEqual(await combo('bindings = <&kp ‸>;'), KEYCODES);
  assert.deepEqual(await combo('layers = <‸>;'), ['0', '1']);
  assert.ok((await inNode('m { compatible = "zmk,behavior-macro-one-param"; bindings = <&‸>; };')).includes('&pass'));
  const holdTap = (bindings) =>
    `h: h { compatible = "zmk,behavior-hold-tap"; #binding-cells = <2>; bindings = ${bindings}; };`;
  assert.equal((await item('&mo', THREE, { nodes: holdTap('<&‸>') })).snippet, '&mo');
  assert.deepEqual(await offered('&h A ‸', { nodes: holdTap('<&kp>, <&mo>') }), ['0', '1']);
  assert.deepEqual(await offered(`${THREE}>; sensor-bindings = <&‸`), ['&knob']);
  assert.deepEqual(await offered(`${THREE}>; sensor-bindings = <&knob A ‸`), KEYCODES);
});

test('with no ZMK, its common behaviours and the layers are still offered', async () => {
  const alone = (layer) => labelsOffered(`--- config/pad.keymap\n${keymap([layer, THREE])}`, { base: {} });
  assert.ok((await alone('&‸')).includes('&tog'));
  assert.deepEqual(await alone('&tog ‸'), ['0', '1']);
});

test('a hover gives the key and the layer, above what it gives anywhere', async () => {
  const hover = (layer, more?) => hoverText(keymap([THREE, layer], more), keyboard());
  assert.match(
    await hover('&trans &k‸p A &trans'),
    /^\*\*Key 1\*\* \(row 1, column 2\) on layer 1, l1\n\n---\n[^]*Sends a key/,
  );
  assert.match(
    await hover('&trans &trans &kp ‸A'),
    /^\*\*Key 2\*\* \(row 0, column 1\)[^]*\*\*keycode\*\* = [^]*#define A/,
  );
  assert.match(await hover('&mo ‸0'), /Key 0[^]*Names \*\*layer 0\*\*, l0/);
  assert.match(await hover(`${THREE} &tr‸ans`), /Key 3\*\* \(past the last key/);
  assert.match(await hover('&trans R‸OW', { top: '#define ROW &kp A &kp B' }), /^\*\*Keys 1 to 2/);
  assert.doesNotMatch(await hover('UNKNOWN &tr‸ans'), /Key/);
  const nodes = 'combos { compatible = "zmk,combos"; c { key-positions = <0 ‸1>; }; };';
  assert.match(await hover(THREE, { nodes }), /^\*\*Key 1\*\* \(row 1, column 2\): `&kp B` on l0/);
});

test('signature help names the parameters, and no hint moves a key', async () => {
  const signature = (layer) => {
    const { service, file, cursor } = open(keymap([layer]), keyboard());
    return service.devicetree.signature(file, cursor);
  };
  const { parameters, active } = await signature('&lt 0 ‸');
  assert.deepEqual([parameters, active], [['layer', 'keycode'], 1]);
  assert.equal(await signature('&kp A ‸'), undefined);
  const { service, file } = open(keymap(['&mo 0 &lt 0 A &trans>; sensor-bindings = <&knob A B']), keyboard());
  assert.deepEqual(await service.devicetree.inlayHints(file), []);
});
