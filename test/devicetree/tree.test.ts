import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ordinalsOf } from '../../server/src/bindings/dependencies';
import { registersOf } from '../../server/src/devicetree/addresses';
import { readInterrupts } from '../../server/src/devicetree/interrupts';
import { printNode, printValue } from '../../server/src/devicetree/print';
import { open } from '../fixtures/editor';

function read(text) {
  const snapshot = open(text).snapshot();
  assert.deepEqual(
    snapshot.layers.flatMap(({ problems }) => problems.map(({ message }) => message)),
    [],
  );
  return snapshot;
}

const VALUES = [
  ['<1 0x10 010 27U 1000UL>', '<0x1 0x10 0x8 0x1b 0x3e8>'],
  ["<'A' '\\n'>", '<0x41 0xa>'],
  ['<(1 + 2 * 3) (1 << 4 | 1) (2 > 1 ? 5 : 6) (!0) (~0) (-1)>', '<0x7 0x11 0x5 0x1 0xffffffff 0xffffffff>'],
  ['<(-7 / 2) (-7 % 2) (0x123456789 >> 32)>', '<0xfffffffc 0x1 0x1>'],
  [
    '/bits/ 64 <(1 << 63)>, /bits/ 16 <(-2)>, /bits/ 8 <1 255>',
    '/bits/ 64 <0x8000000000000000>, /bits/ 16 <0xfffe>, [01 ff]',
  ],
  ['[0a1B 2c]', '[0a 1b 2c]'],
  ['"a\\"b", "two\nlines"', '"a\\"b", "two\\nlines"'],
  ['start: <1 middle: 2> end:', '<0x1 0x2>'],
  ['&gpio0, <&{/soc/gpio@200} 1>', '&gpio0, <&{/soc/gpio@200} 0x1>'],
  ['/incbin/("data"), /incbin/("data", 1, 2)', '[61 62 63 64], [62 63]'],
];
for (const [written, printed] of VALUES) {
  test(`evaluates ${written.replace('\n', ' ')}`, () => {
    const { tree } = read(`/ { value = ${written}; };\n--- app/boards/data\nabcd`);
    assert.equal(printValue(tree.root.properties.get('value')), printed);
  });
}

test('merges by path and by label, and deletes', () => {
  const { tree } = read(`
    / { one: n { a = <1>; b; gone { }; }; };
    two: &one { a = <2>; /delete-property/ b; /delete-node/ gone; /include/ "more.dtsi" };
    &{/n} { old: child { x; }; };
    /delete-node/ &old;
    &two { child { y; }; };
    --- app/boards/more.dtsi
    /* not preprocessed */ GPIO_PULL_UP = "/include/ \\"x\\"";`);
  assert.deepEqual(printNode(tree.withLabel('one'), {}), [
    'one: two: n {',
    '\ta = <0x2>;',
    '\tGPIO_PULL_UP = "/include/ \\"x\\"";',
    '',
    '\tchild {',
    '\t\ty;',
    '\t};',
    '};',
  ]);
  assert.equal(tree.withLabel('old'), undefined);
});

test('keeps a value when its name is given again with none, as Zephyr does', () => {
  assert.equal(
    read('&uart0 { current-speed; };').tree.withLabel('uart0').properties.get('current-speed').number,
    115200n,
  );
});

test('lets a revision start the tree when the board file is empty', () => {
  const { service, file } = open(`
    / { };
    --- zephyr/boards/acme/anvil/board.yml
    board: { name: anvil, socs: [{ name: a1 }], revision: { format: letter, default: A, revisions: [{ name: A }] } }
    --- zephyr/boards/acme/anvil/anvil.dts
    --- zephyr/boards/acme/anvil/anvil_A.overlay
    /dts-v1/;
    /memreserve/ 0 0x10;
    / { };`);
  assert.deepEqual(service.diagnose(file), []);
});

test('drops what nothing refers to', () => {
  const pins = (text) =>
    read(text)
      .tree.atPath('/soc/pinctrl')
      .children.map(({ name }) => name);
  assert.deepEqual(pins('/ { };'), ['uart0-pins']);
  assert.deepEqual(pins('&uart0 { pinctrl-0 = <&uart1_pins>; };'), ['uart1-pins']);
});

test('remembers each place that set a node or property', () => {
  const snapshot = read('&uart0 { current-speed = <1>; };\n&uart0 { current-speed = <2>; };');
  const uart = snapshot.tree.withLabel('uart0');
  const places = ['boards/anvil.overlay:2', 'boards/anvil.overlay:1', 'zephyr/boards/acme/anvil/anvil.dts:17'];
  assert.deepEqual(
    uart.properties.get('current-speed').history.map(({ nameSpan }) => snapshot.describe(nameSpan)),
    places,
  );
  assert.deepEqual(
    uart.nameSpans.map((span) => snapshot.describe(span)),
    [...places, 'zephyr/dts/arm/acme/a1.dtsi:14'],
  );
});

test('carries an address through ranges, where one covers it', () => {
  const { tree } = read(`
    / { bus@8000 { #address-cells = <2>; #size-cells = <1>; ranges = <1 0 0x8000 0x100>;
      inside: a@100000010 { reg = <1 0x10 4>; }; outside: b@200 { reg = <0 0x200 4>; }; }; };`);
  assert.deepEqual(
    ['inside', 'outside'].map((label) => registersOf(tree.withLabel(label))[0].address),
    [0x8010n, 0x200n],
  );
});

test('follows a connector, passing its flags through', () => {
  const { tree, bound } = read('&red_led { gpios = <&header 4 GPIO_PULL_UP>; };');
  const { controller, values } = bound.specifierListsOf(tree.withLabel('red_led'))[0].entries[0].target;
  assert.deepEqual([controller.name, values], ['gpio@200', [14n, 16n]]);
});

test('follows an interrupt map by unit address', () => {
  const { tree } = read(`
    &intc { #address-cells = <0>; };
    / { nexus { #address-cells = <1>; #size-cells = <0>; #interrupt-cells = <1>;
      interrupt-map-mask = <0xf 3>;
      interrupt-map = <1 1 &intc 20 0>, <2 1 &intc 21 7>;
      slot: slot@12 { reg = <0x12>; interrupts = <5>; }; }; };`);
  const { controller, values } = readInterrupts(tree, tree.withLabel('slot')).entries[0].target;
  assert.deepEqual([controller.name, values], ['intc@100', [21n, 7n]]);
});

test('numbers each node after what it depends on, in the order of names and addresses', () => {
  const { bound } = read(`
    / { };
    --- zephyr/boards/acme/anvil/anvil.dts
    /dts-v1/;
    / { #address-cells = <1>; #size-cells = <0>;
      b@10 { reg = <0x10>; }; b@9 { reg = <9>; }; z: z { }; a { compatible = "acme,fan"; sensor = <&z>; }; };`);
  assert.deepEqual(
    [...ordinalsOf(bound).keys()].map(({ path }) => path),
    ['/', '/z', '/a', '/b@9', '/b@10'],
  );
});

test('an edit to the overlay reuses the board, and leaves no trace in it', () => {
  const { service, file, snapshot } = open(
    '#undef GPIO_PULL_UP\n/delete-node/ &uart1;\nextra: &uart0 { parity = "odd"; };',
  );
  const before = snapshot();
  service.setText(file, '/ { value = <GPIO_PULL_UP>; };');
  const { layers, tree } = snapshot();
  assert.equal(layers[0], before.layers[0]);
  assert.deepEqual([tree.root.properties.get('value').number, tree.withLabel('uart1').name], [16n, 'uart@600']);
  assert.deepEqual(
    [tree.withLabel('uart0').labels, tree.withLabel('uart0').properties.has('parity')],
    [['uart0'], false],
  );
});
