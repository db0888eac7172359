import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withoutBlanks } from '../../server/src/features/completion/completion';
import { applyEdits } from '../../server/src/text/edit';
import { Source, textOf } from '../../server/src/text/source';
import { open, relative } from '../fixtures/editor';
import { at, dedent } from '../fixtures/memory-disk';

const VALVE = 'app/dts/bindings/acme,valve.yaml';
const HEAD = 'description: A valve.\ncompatible: "acme,valve"\n';

/** Opens an overlay, then a binding with this text. `‸` is the cursor. */
function editing(marked, { overlay = '/ { };', name = VALVE } = {}) {
  const text = marked.replace('‸', '');
  const editor = open(`${overlay}\n--- ${VALVE}\n${HEAD}`);
  const { companions } = editor.service;
  const binding = at(name);
  editor.service.diagnose(editor.file);
  editor.service.setText(binding, text);
  const position = new Source('', marked).positionAt(Math.max(marked.indexOf('‸'), 0));
  return {
    ...editor,
    binding,
    companions,
    items: async () =>
      ((await companions.complete(binding, position))?.items ?? []).toSorted((a, b) => a.rank - b.rank),
    hover: async () => (await companions.hover(binding, position))?.markdown,
    definitions: () => companions.definitions(binding, position),
    reports: () => companions.diagnose(binding).map(({ span, message }) => `${textOf(span)}: ${message}`),
  };
}
const labels = async (text) => (await editing(text).items()).map(({ label }) => label);

test('keys are offered by level, without those that are there', async () => {
  assert.deepEqual((await labels(`${HEAD}‸`)).slice(0, 3), ['include', 'properties', 'child-binding']);
  assert.deepEqual((await labels(`${HEAD}properties:\n  rate:\n    type: int\n    ‸\n    default: 1\n`)).slice(0, 3), [
    'description',
    'required',
    'enum',
  ]);
  assert.ok((await labels(`${HEAD}child-binding:\n  child-binding:\n    pro‸`)).includes('properties'));
  assert.ok((await labels(`${HEAD}child-binding:\n  properties:\n    a:\n      ‸`)).includes('type'));
  assert.ok((await labels(`${HEAD}include:\n  - name: base.yaml\n    ‸`)).includes('property-allowlist'));
});

test('a key that has its colon is only replaced', async () => {
  const [item] = (await editing(`${HEAD}inc‸: base.yaml`).items()).filter(({ label }) => label === 'include');
  assert.deepEqual([textOf(item.span), withoutBlanks(item.snippet)], ['inc', 'include']);
});

test('values: types, vendors, buses, and files in each form of include', async () => {
  assert.ok((await labels(`${HEAD}properties:\n  rate:\n    type: ‸`)).includes('phandle-array'));
  assert.deepEqual(await labels('compatible: "‸"'), ['acme,']);
  assert.ok((await labels('on-bus: ‸')).includes('i2c'));
  for (const include of [
    'include: ‸',
    'include: [base.yaml, ‸]',
    'include: [base.yaml,\n  ‸]',
    'include:\n  - ‸',
    'include:\n  - name: i2‸',
  ])
    assert.deepEqual(
      (await labels(HEAD + include)).slice(0, 3),
      ['base.yaml', 'i2c-device.yaml', 'spi-device.yaml'],
      include,
    );
});

test('a list may stand at the depth of its key', async () => {
  assert.ok((await labels(`${HEAD}include:\n- ‸`)).includes('base.yaml'));
});

test('included properties are offered for refining and for filtering', async () => {
  assert.ok((await labels(`${HEAD}include: spi-device.yaml\nproperties:\n  ‸`)).includes('spi-max-frequency'));
  assert.ok(
    (await labels(`${HEAD}include:\n  - name: base.yaml\n    property-blocklist:\n      - ‸`)).includes('clocks'),
  );
});

test('nothing is offered in a description or a comment', async () => {
  assert.deepEqual(await labels('description: |\n  Example:\n    ‸'), []);
  assert.deepEqual(await labels('# ‸'), []);
});

test('hover explains keys, types, includes, and a property as merged', async () => {
  assert.match(await editing(`${HEAD}on-b‸us: spi`).hover(), /only below a controller/);
  assert.match(await editing(`${HEAD}properties:\n  a:\n    type: uint8‸-array`).hover(), /\[de ad be ef\]/);
  assert.match(
    await editing(`${HEAD}include: [spi-de‸vice.yaml, base.yaml]`).hover(),
    /bus `spi`[^]*`spi-max-frequency` \(required\)/,
  );
  const refined = `${HEAD}include: spi-device.yaml\nproperties:\n  spi-max‸-frequency:\n    const: 5`;
  assert.match(await editing(refined).hover(), /int, required[^]*The fastest clock[^]*Must be[^]*`spi_max_frequency`/);
  assert.equal(await editing(`${HEAD}constr‸uctor: 1`).hover(), undefined);
});

test('includes are links, and a refined property leads to its first declaration', async () => {
  const { companions, binding, definitions } = editing(
    `${HEAD}include: [base.yaml, nowhere.yaml]\nproperties:\n  r‸eg:\n    required: true`,
  );
  assert.deepEqual(
    companions.links(binding).map(({ span, file }) => [textOf(span), relative(file)]),
    [['base.yaml', 'zephyr/dts/bindings/base.yaml']],
  );
  assert.deepEqual(
    (await definitions()).map((span) => [relative(span.source.path), textOf(span)]),
    [['zephyr/dts/bindings/base.yaml', 'reg']],
  );
});

test('a binding that no node uses yet is checked on its own lines', () => {
  const { reports, companions, binding } = editing(`${HEAD}properties:\n  rate:\n    type: integer\n`);
  assert.deepEqual(reports(), ['integer: "integer" is not a type. Did you mean int?']);
  assert.equal(companions.diagnose(binding)[0].fixes()[0].title, 'Change to int');
  assert.match(editing(`${HEAD}include: bsae.yaml`).reports().join(), /^bsae.yaml: .*Did you mean base.yaml/);
  assert.deepEqual(editing('').reports(), []);
});

test('a file that is only for including needs no description, and no types', () => {
  assert.deepEqual(editing('properties:\n  reg:\n    required: true\n').reports(), []);
  assert.match(editing('compatible: "acme,valve"\n').reports().join(), /needs a "description"/);
});

test('an unsaved edit rechecks the overlay, and closing the file goes back to the disk', () => {
  const overlay = '/ { valve { compatible = "acme,valve"; }; };';
  const { service, file, binding } = editing(`${HEAD}properties:\n  rate: { type: int, required: true }`, {
    overlay,
  });
  const codes = () => service.diagnose(file).map(({ code }) => code);
  assert.deepEqual(codes(), ['missing-property']);
  service.setText(binding, HEAD.replace('acme,valve', 'acme,tap'));
  assert.deepEqual(codes(), ['unknown-compatible']);
  service.close(binding);
  assert.deepEqual(codes(), []);
});

test('an edit that keeps the compatible keeps the build, and with it Kconfig', () => {
  const { service, file, binding } = editing(HEAD, {
    overlay: '/ { valve { compatible = "acme,valve"; }; };',
  });
  const { build } = service.openFiles.choiceFor(file);
  service.setText(binding, `${HEAD}properties:\n  rate: { type: int, required: true }`);
  assert.equal(service.diagnose(file)[0].code, 'missing-property');
  assert.equal(service.openFiles.choiceFor(file).build, build);
});

test("only Zephyr's bindings are claimed", () => {
  const { companions, files } = editing(HEAD);
  files.setBuffer(at('app/dts/bindings/schema.yaml'), '$id: http://devicetree.org/schemas/a.yaml#\n');
  const claimed = [
    VALVE,
    'app/dts/bindings/a/b.yml',
    'app/sample.yaml',
    'app/bindings/a.yaml',
    'app/dts/bindings/schema.yaml',
  ];
  assert.deepEqual(
    claimed.map((name) => companions.claims(at(name))),
    [true, true, false, false, false],
  );
});

test('every cursor position of a truncated binding is answered', async () => {
  const whole = `${HEAD}include:\n  - name: base.yaml\n    property-allowlist: [reg]\nproperties:\n  "#x-cells":\n    type: int\nchild-binding:\n  include: base.yaml\n`;
  const { service, companions, binding } = editing(whole);
  let answers = 0;
  for (let end = 0; end <= whole.length; end += 3) {
    service.setText(binding, whole.slice(0, end));
    const position = new Source('', whole).positionAt(end);
    const all = await Promise.all(
      ['complete', 'hover', 'definitions'].map((each) => companions[each](binding, position)),
    );
    answers += all.filter(Boolean).length + companions.diagnose(binding).length;
  }
  assert.ok(answers > whole.length / 3);
});

test('a fix writes a binding from the nodes, after which they are clean', () => {
  const { service, file } = open(`
    &i2c0 {
      pump: pump@20 {
        compatible = "acme,pump"; reg = <0x20>; gpio-controller; #gpio-cells = <2>;
        rate = <3>; on; enable-gpios = <&gpio0 5 0>;
        valve { angles = <1>; };
        other { angles = <1 2>; };
      };
    };
    &red_led { gpios = <&pump 1 0>; };`);
  const fix = service.diagnose(file)[0].fixes().at(-1);
  const [{ span }] = fix.edits;
  const text = applyEdits('', fix.edits);
  assert.deepEqual([relative(span.source.path), fix.isPreferred], ['app/dts/bindings/acme,pump.yaml', false]);
  assert.equal(
    text.trim(),
    dedent(`
      description: "pump"

      compatible: "acme,pump"

      include: i2c-device.yaml

      properties:
        rate:
          type: int
        "on":
          type: boolean
        enable-gpios:
          type: phandle-array

      gpio-cells:
        - pin
        - flags

      child-binding:
        description: A child node
        properties:
          angles:
            type: array`).trim(),
  );
  const after = open(`${service.openFiles.sourceOf(file).text}\n--- ${relative(span.source.path)}\n${text}`);
  assert.deepEqual(
    after.service.diagnose(after.file).map(({ message }) => message),
    [],
  );
});
