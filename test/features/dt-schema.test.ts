import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pageAsText } from '../../server/src/features/binding-page/as-text';
import { pagesFor } from '../../server/src/features/binding-page/page';
import { withoutBlanks } from '../../server/src/features/completion/completion';
import { hardwareOf } from '../../server/src/hardware/hardware';
import { applyEdits } from '../../server/src/text/edit';
import { assertAsMarked, completions, hoverText, labelsOffered, open } from '../fixtures/editor';
import { BINDINGS, board, head, SCHEMA_TREE } from '../fixtures/schemas';

const options = { base: SCHEMA_TREE };
const plain = (markdown) => markdown.replaceAll('\\', '');
const hover = async (text: string) => plain(await hoverText(board(text), options));
const CAN = 'compatible = "bosch,m_can"; reg = <0 4>, <4 0x4000>; reg-names = "m_can", "message_ram";';

test('completes what the schemas allow on this node, the required first', async () => {
  const labels = await labelsOffered(board('/ { pump@1 { compatible = "acme,pump";\n‸\n}; };'), options);
  assert.equal(labels[0], 'reg');
  for (const name of ['acme,flow', 'acme,quiet', 'status', 'interrupts-extended'])
    assert.ok(labels.includes(name), name);
  for (const name of ['acme,depth', '$nodename', 'phandle']) assert.ok(!labels.includes(name), name);
  assert.deepEqual(await labelsOffered(board('&spare { acme,flow = "‸"; };'), options), ['forward', 'reverse', 'on']);
  assert.deepEqual(await labelsOffered(board('&spare { clocks = <&‸>; };'), options), ['&clocks']);
  assert.ok((await labelsOffered(board('&i3c { new@0,1 {\n‸\n}; };'), options)).includes('assigned-address'));
});

test('offers the children that a schema names', async () => {
  const schema = `--- linux/Documentation/devicetree/bindings/acme,mixer.yaml
$id: http://devicetree.org/schemas/acme,mixer.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#
title: A mixer
properties:
  compatible: { const: "acme,mixer" }
  outlet: { type: object }
patternProperties:
  "^inlet@[0-3]$": { type: object }
`;
  const node = '/ { mixer { compatible = "acme,mixer"; #address-cells = <1>; inlet@0 { };\n‸\n}; };';
  const items = await completions(`${board(node)}\n${schema}`, options);
  assert.deepEqual(
    items.filter(({ kind }) => kind === 'node').map(({ label }) => label),
    ['outlet', 'inlet@1'],
  );
});

test('a compatible brings its fallback and what it requires', async () => {
  const snippet = async (label) => {
    const items = await completions(board(`/ { a {\ncompatible = "${label.slice(0, 7)}‸\n}; };`), options);
    return withoutBlanks(items.find((each) => each.label === label).snippet);
  };
  assert.match(await snippet('acme,deep-pump'), /^acme,deep-pump", "acme,pump";\nreg = .*\nacme,depth = <0>;$/);
  assert.match(await snippet('bosch,m_can'), /\nreg-names = "m_can", "message_ram";\n/);
});

test('hover says what each cell is for', async () => {
  assert.match(await hover('&i3c { old@52 { reg = <0x52 0 0x1‸0>; }; };'), /\*\*LVR\*\*[^]*Its filter and its speed/);
  assert.match(await hover('&i3c { new@0,1 { reg = <0 0x3‸92 1>; }; };'), /\*\*PID high\*\*[^]*Who made it/);
  assert.match(
    await hover(`/ { can@0 { ${CAN} bosch,mram-cfg = <0 1‸0 0 0 0 0 0 1>; }; };`),
    /11-bit filters[^]*Short filters[^]*at most 128/,
  );
  assert.match(
    await hover(`/ { can@0 { ${CAN.replace('0x4000', '0x40‸00')} }; };`),
    /size[^]*Entry 2 of 2: `message_ram`, the memory for messages/,
  );
  assert.match(
    await hover('&spare { clocks = <&clocks 1>, <&clocks 2‸2>; };'),
    /valve clock[^]*The number of the output/,
  );
});

test('hover describes a property and a compatible', async () => {
  assert.match(
    await hover('&spare { clo‸cks = <&clocks 1>; };'),
    /1\. motor clock\n2\. valve clock[^]*Declared in \[acme,pump\.yaml/,
  );
  assert.match(
    await hover('/ { a { compatible = "acme,pu‸mp"; }; };'),
    /Acme Mining[^]*Keeps the shaft dry[^]*Requires: `reg`/,
  );
});

test('a binding page has inherited properties and each kind of child', () => {
  const { library } = open(board(''), options).snapshot().bound;
  const page = (compatible) => pagesFor(library, compatible).map(pageAsText).join();
  assert.match(page('acme,pump'), /acme,gear \(uint32, from machine\.yaml\)\n +At most: 5/);
  assert.match(page('acme,i3c'), /Provides bus: i3c, i2c[^]*a child named @\[0-9a-f\]\+,[^]*assigned-address/);
});

test('the buses of a Linux tree are found by their schemas', () => {
  const text = `&i3c { old@52 { compatible = "acme,sensor"; reg = <0x52 0 0>; }; new@0,1 { reg = <0 1 1>; }; };\n/ { can@0 { ${CAN} }; };`;
  const buses = hardwareOf(open(board(text), options).snapshot().bound).buses();
  assert.deepEqual(
    buses.map(({ type, devices }) => [type, ...devices.map(({ name }) => name)]),
    [['i3c', 'old@52', 'new@0,1'], ['can']],
  );
});

const DRILL = `--- ${BINDINGS}/misc/acme,drill.yaml
${head('misc/acme,drill.yaml', 'Drill')}
allOf:
  - $ref: machine.yaml#
properties:
  compatible:
    const: acme,drill
  clocks:
    maxItems: 1
required: [clocks]
unevaluatedProperties: false
examples:
`;

function checkExamples(examples: string) {
  const { files, service, file, expected } = open(DRILL + examples, options);
  service.close(file);
  service.setText(file, files.read(file).text);
  const found = service.companions.diagnose(file).filter(({ severity }) => severity !== 'info');
  assertAsMarked(found, expected, '');
  return { found, service, file };
}

test('examples are checked in place, and may refer to nodes that they leave out', () => {
  const { found, service, file } = checkExamples(`  - |
    #define TOP 6
    drill { compatible = "acme,drill"; clocks = <&absent 1 2>; acme,quiett; };
//                                                             ^^^^^^^^^^^ warning unknown-property: Did you mean acme,quiet?
  - |
    drill { compatible = "acme,drill"; acme,gear = <TOP>; };
//  ^^^^^ warning missing-property: lacks clocks
//                                                  ^^^ warning invalid-value: at most 5
`);
  const { edits } = found[0].fixes()[0];
  assert.match(applyEdits(edits[0].span.source.text, edits), /^\$id[^]*<&absent 1 2>; acme,quiet; \};/);
  assert.match(service.companions.links(file)[0].file, /machine\.yaml$/);
});

test('a syntax error in an example stands on its line', () => {
  const { files, service, file } = open(
    `${DRILL}  - |\n    drill {\n      compatible = "acme,drill"\n      clocks = <&a>;\n    };\n`,
    options,
  );
  service.close(file);
  const errors = service.companions.diagnose(file).filter(({ severity }) => severity === 'error');
  assert.deepEqual(
    errors.map(({ code, span }) => [code, files.read(file).positionAt(span.start).line]),
    [['syntax-error', 14]],
  );
});
