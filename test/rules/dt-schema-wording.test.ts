import assert from 'node:assert/strict';
import { test } from 'node:test';
import { topologyOf } from '../../server/src/features/topology/describe';
import { hoverText, labelsOffered, open } from '../fixtures/editor';
import { splitFiles } from '../fixtures/memory-disk';
import { BINDINGS, board, head, SCHEMA_TREE } from '../fixtures/schemas';

const MORE = `
--- ${BINDINGS}/misc/acme,rack.yaml
${head('misc/acme,rack.yaml', 'Rack')}
properties:
  compatible:
    const: acme,rack
patternProperties:
  "@":
    type: object
    anyOf:
      - required: [reg]
      - required: [ranges]
  "^key$":
    type: object
    anyOf:
      - required: [interrupts]
      - required: [gpios]
additionalProperties: true
--- ${BINDINGS}/misc/shelf.yaml
${head('misc/shelf.yaml', 'Shelf')}
patternProperties:
  "^box$":
    type: object
    required: [label]
--- ${BINDINGS}/misc/acme,shelf.yaml
${head('misc/acme,shelf.yaml', 'Acme shelf')}
allOf:
  - $ref: shelf.yaml#
properties:
  compatible:
    const: acme,shelf
unevaluatedProperties: false
--- ${BINDINGS}/misc/acme,cart.yaml
${head('misc/acme,cart.yaml', 'Carts')}
properties:
  compatible:
    items:
      - enum:
${[...'abcdefghi'].map((each) => `          - acme,cart-${each.repeat(4)}\n`).join('')}      - const: acme,cart
--- ${BINDINGS}/misc/arm,gic-v3.yaml
${head('misc/arm,gic-v3.yaml', 'Interrupts')}
properties:
  compatible:
    const: arm,gic-v3
  "#interrupt-cells":
    enum: [3, 4]`;
const options = { base: { ...SCHEMA_TREE, ...splitFiles(MORE, 'unused') } };
const CELLS = '#address-cells = <1>; #size-cells = <1>;';
const NAMES = 'reg-names = "m_can", "message_ram";';
const can = (rest: string, ram = '0 0 0 1 0 0 1 1') =>
  `can@0 { compatible = "bosch,m_can"; reg = <0 0x400>, <0x400 0x4000>; bosch,mram-cfg = <${ram}>; ${rest} };`;

/** The one report on some text, with what its first fix writes. */
function report(text: string) {
  const { service, file } = open(board(text), options);
  const found = service.diagnose(file);
  assert.equal(found.length, 1, found.map(({ message }) => message).join('\n'));
  const [{ message, span, node, fixes }] = found;
  const [fix] = fixes();
  const at = span.source.text.slice(span.start, span.end);
  return { message, node, at, written: fix?.edits[0].text.trim(), isSure: fix?.isPreferred };
}

test('what a bus and a device both require is told once, and added once in the right shape', () => {
  const { message, written, isSure } = report(
    `/ { rack { compatible = "acme,rack"; ${CELLS} can@500 { compatible = "bosch,m_can"; }; }; };`,
  );
  assert.equal(message, 'can@500 lacks reg, reg-names and bosch,mram-cfg, which bosch,m_can requires.');
  assert.equal(written, `reg = <0x500 0>, <0 0>; ${NAMES} bosch,mram-cfg = <0 0 0 0 0 0 0 0>;`);
  assert.equal(isSure, false);
});

test('a choice that includes interrupts names the other ways too', () => {
  assert.match(report('/ { rack { compatible = "acme,rack"; key { }; }; };').message, /either interrupts or gpios,/);
});

test('strings in the wrong order are put right together', () => {
  const names = report(`/ { ${can('reg-names = "message_ram", "m_can";')} };`);
  assert.match(names.message, /needs reg-names in the order "m_can", "message_ram"/);
  assert.deepEqual([names.written, names.isSure], ['"m_can", "message_ram"', false]);
  const pump = report('/ { pump@1 { compatible = "acme,pump", "acme,sump-pump"; reg = <1 1>; }; };');
  assert.equal(pump.written, '"acme,sump-pump", "acme,pump"');
  assert.equal(report(`/ { ${can('reg-names = "m_can";')} };`).written, '"m_can", "message_ram"');
});

test('a long list of choices is left out where it would not help', () => {
  const cart = (name: string) => report(`/ { cart { compatible = "${name}", "acme,cart"; }; };`).message;
  assert.match(cart('bosch,wheelbarrow'), /^acme,cart.yaml does not list "bosch,wheelbarrow"/);
  assert.match(cart('acme,cart-aaab'), /does not allow\. Did you mean "acme,cart-aaaa"/);
});

test('the cells of an I3C child and of a message RAM go by their short names', () => {
  assert.match(report('&i3c { a@57 { reg = <0x57>; }; };').message, /needs 3: I2C address, I2C marker and LVR/);
  assert.match(report(`/ { ${can(NAMES, '0 0 0 65 0 0 1 1')} };`).message, /^Cell 4 of bosch,mram-cfg \(Rx FIFO 0\)/);
  assert.match(report(`/ { ${can(NAMES, '0 0 0 1 0 0 1 1 1')} };`).message, /has 9 cells/);
});

test('the name and the reg of an I3C child follow from each other', () => {
  assert.equal(report('&i3c { imu@6a { reg = <0x6a 0x208 0x6c0000>; }; };').written, 'imu@6a,208006c0000');
  assert.equal(report('&i3c { old@57 { }; };').written, 'reg = <0x57 0 0>;');
});

test('a disabled node that fails its parent is named, with what it lacks', () => {
  const { message, at, node } = report('/ { shelf { compatible = "acme,shelf"; box { status = "disabled"; }; }; };');
  assert.match(message, /^box lacks label\. Although it is disabled/);
  assert.deepEqual([at, node], ['box', '/shelf']);
});

test('a misspelt override is found on a node that takes any name', () => {
  const text = '&i3c { s: s@0,100000002 { reg = <0 1 2>; assigned-address = <9>; }; }; &s { assigned-adress = <10>; };';
  assert.equal(report(text).written, 'assigned-address');
});

test('a name that is in the list already is not offered again', async () => {
  assert.deepEqual(await labelsOffered(board(`/ { ${can('reg-names = "m_can", "‸";')} };`), options), ['message_ram']);
});

test('the cells of a GIC with partitions have names', async () => {
  const gic = 'gic: gic { compatible = "arm,gic-v3"; interrupt-controller; #interrupt-cells = <4>; };';
  assert.match(await hoverText(board(`/ { ${gic} a { interrupts-extended = <&gic 0 ‸5 4 0>; }; };`), options), /\*\*irq/);
});

test('the topology shows how fast a CAN transceiver can go', () => {
  const { service, file } = open(board(`/ { ${can('can-transceiver { max-bitrate = <5000000>; };')} };`), options);
  const { nodes } = topologyOf(service.openFiles.choiceFor(file).build, []);
  assert.equal(nodes.find(({ path }) => path === '/can@0').speed, 'up to 5 Mbit/s');
});

test('two examples may show the same CAN controller', () => {
  const example = `  - |\n    ${can(NAMES)}\n`;
  const text = `--- ${BINDINGS}/misc/twice.yaml\n${head('misc/twice.yaml', 'Twice')}\nexamples:\n${example}${example}`;
  const { service, files, file } = open(text, options);
  service.close(file);
  service.setText(file, files.read(file).text);
  assert.deepEqual(service.companions.diagnose(file).filter(({ severity }) => severity !== 'info'), []);
});

test('without the core schemas, a misspelt status is still found', () => {
  assert.equal(report('&i3c { status = "okey"; };').written, '"okay"');
});

test('the note about the core schemas stands at the top of a binding', () => {
  const text = `--- ${BINDINGS}/misc/once.yaml\n${head('misc/once.yaml', 'Once')}\nexamples:\n  - |\n    a { };\n`;
  const { service, files, file } = open(text, options);
  service.close(file);
  service.setText(file, files.read(file).text);
  assert.deepEqual(service.companions.diagnose(file).map(({ code, span }) => [code, span.start]), [['include-not-found', 0]]);
});
