import assert from 'node:assert/strict';
import { test } from 'node:test';
import { printValue } from '../../server/src/devicetree/print';
import { applyEdits } from '../../server/src/text/edit';
import { open } from '../fixtures/editor';
import { DTS, KERNEL } from '../fixtures/kernel-tree';

const SOURCE_CODES = /^(syntax-error|include-not-found|undefined-\w+|duplicate-label|invalid-name|unit-address)$/;

function compile(text, name = 'new.dts', header = '/dts-v1/;\n') {
  const { service, file, snapshot } = open(`--- ${DTS}/${name}\n${header}${text}`, { base: KERNEL });
  const found = service.diagnose(file).filter(({ code }) => SOURCE_CODES.test(code));
  return {
    tree: snapshot().tree,
    found,
    said: found.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
  };
}
const overlay = (text, name = 'ore-cart-extra.dtso') => compile(text, name, '/dts-v1/;\n/plugin/;\n');
const valueOf = (tree, path, name) => printValue(tree.atPath(path).properties.get(name));

test('cells have 64 unsigned bits', () => {
  const { tree, said } = compile('/ { a = <(-1 > 0) (-7 / 2 >> 32) (1 << 64) (1 << -1) (-1) (~0xffffffff)>; };');
  assert.equal(valueOf(tree, '/', 'a'), '<0x1 0x7fffffff 0x0 0x0 0xffffffff 0x0>');
  assert.deepEqual(said, []);
});

test('a name alone empties a value', () => {
  assert.equal(compile('/ { a = <1>; }; / { a; };').tree.root.properties.get('a').shape, 'empty');
});

test('what is deleted and defined again keeps its place, but not its contents', () => {
  const { tree } = compile(
    '/ { p; q; a { x; }; b { }; }; / { /delete-property/ p; /delete-node/ a; }; / { r; p; c { }; a { y; }; };',
  );
  assert.deepEqual([...tree.root.properties.keys()], ['p', 'q', 'r']);
  assert.deepEqual(
    tree.root.children.map(({ name }) => name),
    ['a', 'b', 'c'],
  );
  assert.deepEqual([...tree.atPath('/a').properties.keys()], ['y']);
});

test('/omit-if-no-ref/ counts only where the node is created', () => {
  const { tree } = compile('/ { a { }; /omit-if-no-ref/ b { }; }; / { /omit-if-no-ref/ a { }; };');
  assert.deepEqual(
    tree.root.children.map(({ name }) => name),
    ['a'],
  );
});

test('accepts what dtc does and Zephyr does not', () => {
  const { said, tree } = compile(`#include "ore-cart.dts"
&uart0 { a = <1>; a = <2>; status = "ok"; k { }; k { v; }; };
&{uart0/k} { w; };
/ { aliases { Serial_0 = &uart0; }; bare@1 { compatible = "1 odd"; }; plain { reg = <1 1>; }; };`);
  assert.deepEqual(said, []);
  assert.deepEqual([...tree.atPath('/serial@1000/k').properties.keys()], ['v', 'w']);
});

for (const [text, expected] of [
  ['/ { a; a; };', /^error syntax-error: This block already sets a/],
  ['/ { a { }; a { }; };', /^error syntax-error: This block already has a node/],
  ['/ { a { }; p; };', /^error syntax-error: Properties come before child nodes/],
  ['/ { }; / { /delete-node/ a; p; };', /^error syntax-error: .* above \/delete-node\/ a/],
  ['/ { };\n/dts-v1/;', /^error syntax-error: \/dts-v1\/; must come before/],
  ['/ { };\n/memreserve/ 1 2;', /^error syntax-error: \/memreserve\//],
  ['/dts-v1/; /plugin/;\n/ { };', /^error syntax-error: Either every/],
  ['/ { a = <0x10000000000000000>; };', /^error syntax-error: .* 64 bits/],
  ['/ { a = <0x100000001>; };', /^warning syntax-error: .* cuts it to 0x1/],
  ['/ { a = <ACME_FAST>; };', /^error undefined-macro: .*<dt-bindings\/acme.h>/],
  ['#include <dt-bindings/acne.h>\n/ { };', /^error include-not-found: .*dt-bindings\/acme.h/],
  ['#include "ore.dtsi"\n&uatr0 { };', /^error undefined-label: arm64\/acme\/new has no node .*&uart0/],
  ['/ { a; /delete-property/ a; };', /^warning undefined-label: a is not deleted/],
  ['/ { l: a { }; l: b { }; };', /^error duplicate-label/],
  ['/ { a { phandle = <1>; }; b { phandle = <1>; }; };', /^error duplicate-label: \/a already has/],
  ['/ { a { phandle = <0>; }; };', /^error duplicate-label: phandle may not be/],
  ['/ { a { name = "b"; }; };', /^error invalid-name/],
  ['/ { a@0x10 { }; };', /^warning unit-address: .* a@10/],
  ['#include "ore.dtsi"\n&i2c0 { t@48 { reg = <48>; }; };', /^warning unit-address: .* t@30/],
]) {
  test(`reports ${JSON.stringify(text)}`, () => {
    const { said } = compile(text);
    assert.equal(said.length, 1, said.join('\n'));
    assert.match(said[0], expected);
  });
}

test('moves a property above the children', () => {
  const [{ span, fixes }] = compile('/ {\n\ta { };\n\tp = <1>;\n};\n').found;
  assert.equal(applyEdits(span.source.text, fixes()[0].edits), '/dts-v1/;\n/ {\n\tp = <1>;\n\ta { };\n};\n');
});

test('an overlay reaches its base through blocks and fragments, and deletes nothing there', () => {
  const { tree, said } = overlay(`/ { model = "x"; fragment@0 { target = <&lamp>; __overlay__ { lit; }; }; };
&uart0 { /delete-property/ speed; lamp: own { }; };`);
  assert.deepEqual(said, ['warning undefined-label: speed is not deleted: an overlay cannot delete from its base.']);
  assert.ok(tree.atPath('/lamp').properties.has('lit'));
  assert.ok(tree.atPath('/serial@1000').properties.has('speed'));
  assert.ok(!tree.root.properties.has('model'));
});

test('an overlay has none of the macros of its base', () => {
  assert.match(overlay('&uart0 { speed = <ACME_FAST>; };').said.join(), /^error undefined-macro/);
});

test('with no base, only what dtc refuses in an overlay is an error', () => {
  assert.deepEqual(overlay('&any { a = <&other>; };', 'hat.dtso').said, []);
  assert.match(overlay('&{/} { a = &other; };', 'hat.dtso').said.join(), /^error .* cannot take the path of/);
  assert.match(overlay('&any { };\n/delete-node/ &other;', 'hat.dtso').said.join(), /^error .* cannot delete/);
  assert.match(compile('&any { };', 'hat.dtso').said.join(), /^error .* must start with/);
});

test('an edit below the opening includes keeps what they gave, until one of them changes', () => {
  const opening = '/dts-v1/;\n// #include "none.dtsi"\n#include "ore.dtsi"\n';
  const { service, file, files, snapshot } = open(`--- ${DTS}/new.dts\n${opening}`, { base: KERNEL });
  const after = (text) => (service.setText(file, opening + text), snapshot());
  const reg = ({ tree }) => tree.withLabel('uart0').properties.get('reg');
  snapshot();
  const first = after('&uart0 { a = <ACME_FAST>; };');
  assert.equal(valueOf(first.tree, '/serial@1000', 'a'), '<0x2>');
  const second = after('&uart0 { b; };');
  assert.equal(reg(second), reg(first));
  assert.deepEqual([...second.tree.withLabel('uart0').properties.keys()], ['reg', 'speed', 'b']);
  assert.equal(second.layers[0].includes[0].span.source, files.read(file));
  assert.match(after('/dts-v1/;').layers[0].problems[0].message, /must come before/);
  service.setText(file.replace('new.dts', 'ore.dtsi'), '/ { uart0: other { }; };');
  assert.equal(after('&uart0 { c; };').tree.withLabel('uart0').path, '/other');
});
