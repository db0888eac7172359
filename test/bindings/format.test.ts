import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { problemsUnder } from '../../server/src/bindings/binding';
import { BindingLibrary } from '../../server/src/bindings/library';
import { FileHost } from '../../server/src/text/file-host';
import { expectClean, expectDiagnostics, expectFix, open } from '../fixtures/editor';
import { MemoryDisk, PROJECT_ROOT, splitFiles, TOP } from '../fixtures/memory-disk';

const read = (text) => new BindingLibrary(new FileHost(new MemoryDisk(splitFiles(text))), [TOP]).withCompatible('a,b')[0];
const names = (binding) => [...binding.properties.keys()].sort();
const USE = '/ { valve { compatible = "acme,valve"; }; };';

test('filters what is included, at each level of child-binding', () => {
  const binding = read(`
    --- b.yaml
    description: B
    compatible: a,b
    include:
      - name: one.yaml
        property-allowlist: [x]
        child-binding:
          property-blocklist: [p]
    --- deep/one.yaml
    properties: { x: { type: int }, y: { type: int } }
    child-binding:
      include: two.yaml
      properties: { p: { type: int }, q: { type: int } }
      child-binding:
        properties: { r: { type: int } }
    --- two.yaml
    properties: { s: { type: int } }`);
  assert.deepEqual([names(binding), names(binding.child), names(binding.child.child)], [['x'], ['q', 's'], ['r']]);
  assert.deepEqual(binding.problems, []);
});

test('lets any included file require a property, and the binding reword it', () => {
  const spec = read(`
    --- b.yaml
    description: B
    compatible: "a,b"
    include: [one.yaml, two.yaml]
    properties: { x: { description: Ours } }
    --- one.yaml
    properties: { x: { type: int, required: false, description: Theirs } }
    --- two.yaml
    properties: { x: { required: true } }`).properties.get('x');
  assert.deepEqual([spec.type, spec.isRequired, spec.description], ['int', true, 'Ours']);
});

test('reads YAML as PyYAML does', () => {
  const binding = read(`
    --- b.yaml
    description: B
    compatible: a,b
    properties:
      x: &number { type: int, enum: [0x10, 010, 1_000], required: yes }
      y:
        <<: *number
        required: false
      z:
        type: string
        enum: [y, n,
        "on", 1e3]`);
  assert.deepEqual(binding.problems, []);
  assert.deepEqual([...binding.properties.values()].map((spec) => [spec.enum, spec.isRequired]), [
    [[16n, 8n, 1000n], true],
    [[16n, 8n, 1000n], false],
    [['y', 'n', 'on', '1e3'], false],
  ]);
});

test('accepts the keys of later releases', () => {
  const binding = read(`
    --- b.yaml
    title: B
    description: B
    compatible: a,b
    class: [adc]
    examples: ["b { };"]
    properties:
      x: { type: var-uint64 }
      y: { type: array, min: 1, max: 2, min-len: 1, max-len: 2 }
      z: { type: phandle, dependency-mode: ignore }`);
  assert.deepEqual(problemsUnder(() => true, binding), []);
});

test("takes an unknown key in a vendor's binding for a newer one", () => {
  expectClean(`${USE}\n--- zephyr/dts/bindings/valve.yaml\ndescription: V\ncompatible: acme,valve\nfuture: 1`);
});

test("reports a mistake in the user's binding on its line, and not on the node", () => {
  expectFix('invalid-binding', `
    / { valve { compatible = "acme,valve"; delay = "x"; }; };
    --- app/dts/bindings/valve.yaml
    description: V
    compatible: acme,valve
    properties:
      delay: { type: integer }
    //               ^^^^^^^ error: Did you mean int?`, `
    description: V
    compatible: acme,valve
    properties:
      delay: { type: int }`, { leavesProblems: true });
});

const MALFORMED = [
  ['include: bse.yaml', 'Did you mean base.yaml?'],
  ['include: valve.yaml', 'including itself'],
  ['include: base.yaml\nproperties: { reg: { type: int } }', 'another value in an included file'],
  ['include: base.yaml\nproperties: { compatible: { required: false } }', 'cannot be undone'],
  ['include: [{ name: base.yaml, property-allowlist: [a], property-blocklist: [b] }]', 'not both'],
  ['propertes: {}', 'Did you mean properties?'],
  ['properties: { a: { required: true } }', 'needs a "type"'],
  ['properties: { a: { type: boolean, default: true } }', 'cannot have a "default"'],
  ['properties: { a: { type: int, default: "1" } }', 'not of type int'],
  ['properties: { pin: { type: phandle-array } }', 'must end in "s"'],
  ['properties:\n  ms:\n  type: int', 'Indent it'],
  ['properties:\n  #a-cells:\n    type: int', 'starts a comment'],
  ['properties: { a: { type: string, enum: [on, off] } }', 'Put them in quotes'],
  ['title: Valve: a solenoid', 'needs quotes'],
  ['gpio-cells: pin', 'list of names'],
  ['properties: [', 'not valid YAML'],
  [`a: &a [1, 1]\n${'bcdefghijklmnopqrstuvwxyz'.replace(/./g, (name) => `${name}: &${name} [*${String.fromCharCode(name.charCodeAt(0) - 1)}, *${String.fromCharCode(name.charCodeAt(0) - 1)}]\n`)}`, 'what its aliases repeat'],
];
for (const [body, words] of MALFORMED) {
  test(`refuses a binding: ${words}`, () => {
    const { service, file } = open(`${USE}\n--- app/dts/bindings/valve.yaml\ndescription: V\ncompatible: acme,valve\n${body}\n`);
    const found = service.diagnose(file);
    assert.deepEqual(found.map(({ code }) => code), ['invalid-binding']);
    assert.ok(found[0].message.includes(words), found[0].message);
  });
}

test('refuses a second binding for one compatible', () => {
  expectDiagnostics('invalid-binding', `
    / { fan { compatible = "acme,fan"; }; };
    --- app/dts/bindings/fan2.yaml
    description: Mine
    compatible: acme,fan
  //            ^^^^^^^^ error: Two bindings`);
});

test("prefers a binding for the bus, takes the first compatible that has one, and knows a child-binding's", () => {
  const { snapshot } = expectClean(`
    &i2c0 { mux@11 { compatible = "acme,newer", "acme,mux"; reg = <0x11>; #address-cells = <1>; #size-cells = <0>;
      port@0 { compatible = "acme,mux-port"; reg = <0>; #address-cells = <1>; #size-cells = <0>;
        t@12 { compatible = "acme,thermometer"; reg = <0x12>; }; }; }; };
    --- zephyr/dts/bindings/mux-any.yaml
    { description: M, compatible: "acme,mux" }
    --- zephyr/dts/bindings/mux.yaml
    description: M
    compatible: acme,mux
    include: i2c-device.yaml
    child-binding: { compatible: "acme,mux-port", include: base.yaml, bus: i2c, on-bus: i2c }`);
  const { tree, bound } = snapshot();
  const nodes = tree.nodes.filter((node) => node.path.includes('mux@11'));
  assert.deepEqual(nodes.map((node) => [path.basename(bound.bindingOf(node).file), bound.busOf(node).name]), [
    ['mux.yaml', 'i2c@700'],
    ['mux.yaml', 'i2c@700'],
    ['thermometer-i2c.yaml', 'port@0'],
  ]);
});

test('the bundled bindings are valid', () => {
  const files = new FileHost(new MemoryDisk());
  for (const set of ['standard', 'starter']) {
    const folder = path.join(PROJECT_ROOT, 'bindings', set);
    const library = new BindingLibrary(files, [folder]);
    const bindings = set === 'starter' ? library.compatibles.flatMap((each) => library.withCompatible(each)) : files.list(folder).map(({ name }) => library.withFileName(name));
    assert.ok(bindings.length > 5);
    assert.deepEqual(bindings.flatMap((each) => problemsUnder(() => true, each).map(({ message }) => `${each.file}: ${message}`)), []);
  }
});
