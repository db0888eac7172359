import assert from 'node:assert/strict';
import { test } from 'node:test';
import { expectClean, expectDiagnostics, expectFix, open, relative } from '../fixtures/editor';
import { splitFiles } from '../fixtures/memory-disk';
import { BINDINGS, BOARD, board, coreIn, head, SCHEMA_TREE } from '../fixtures/schemas';

const options = { base: SCHEMA_TREE };
const expect = (code: string, text: string) => expectDiagnostics(code, board(text), options);
const clean = (text: string) => expectClean(board(text), options);
const fixes = (code: string, before: string, after: string, more = {}) =>
  expectFix(code, board(before), board(after).replace(/^.*\n/, ''), { ...options, ...more });
const PUMP = 'compatible = "acme,pump"; reg = <1 1>;';

test('a node that keeps to its schema, and to those that it refers to, is clean', () => {
  clean(`
    / { pump@1 {
      ${PUMP} status = "okay"; pinctrl-names = "default"; acme,quiet; acme,flow = "on";
      interrupts-extended = <&intc 1 2>; clocks = <&clocks 1 &clocks 2>; assigned-clocks = <&clocks 1>;
      acme,offset = <(-3)>; acme,curve = [01 02]; acme,steps = <1 2 3 4>;
      valve-in-low { label = "in"; };
    }; };`);
});

test('says what is missing, with the node and the schema', () => {
  const { found } = expect('missing-property', `
    / { pump@1 { compatible = "acme,deep-pump", "acme,pump"; }; };
  //    ^^^^^^ warning: pump@1 lacks reg and acme,depth, which acme,deep-pump requires`);
  assert.equal(found[0].node, '/pump@1');
  assert.equal(relative(found[0].binding), `${BINDINGS}/misc/acme,pump.yaml`);
});

test('a disabled node may lack things until it is enabled, but its values are checked', () => {
  expect('invalid-value', `
    &spare { acme,gear = <6>; };
  //                      ^ warning: acme,gear is 6, and must be at most 5`);
  expect('missing-property', `
    &spare { status = "okay"; };
  //^^^^^^ warning: spare lacks reg`);
  clean('/ { shed { status = "disabled"; pump { compatible = "acme,pump"; }; }; };');
});

test('a misspelt property is one mistake, with a fix', () => {
  fixes('unknown-property', `
    / { pump@1 { compatible = "acme,pump"; regs = <1 1>; }; };
  //                                       ^^^^ warning: acme,pump has no property regs. Did you mean reg?`,
  `/ { pump@1 { ${PUMP} }; };`);
});

test('a condition can forbid a property', () => {
  expect('unknown-property', `
    / { pump@1 { ${PUMP}
      acme,depth = <3>; }; };
  //  ^^^^^^^^^^ warning: does not allow acme,depth`);
});

test('values are read by their types, and reported at the cell', () => {
  expect('invalid-value', `
    / { pump@1 { ${PUMP}
      acme,steps = <1 2 3 10>;
  //                      ^^ warning: Cell 2 of entry 2 of acme,steps (speed) is 10, and must be at most 9
      acme,offset = <(-11)>;
  //                 ^^^^^ warning: is -11, and must be at least -10
      clocks = <&clocks 1 &clocks 2 &clocks 3>;
  //           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning: clocks has 3 entries, and acme,pump allows only 2: motor clock and valve clock
      interrupts = <1 2 3 4>;
  //               ^^^^^^^^^ warning: interrupts has 2 entries
      acme,gear = "high";
  //              ^^^^^^ warning wrong-type: one number
      acme,quiet = <1>;
  //               ^^^ warning wrong-type: takes no value
    }; };`);
});

test('offers the nearest legal word', () => {
  fixes('invalid-value', `
    &spare { acme,flow = "revers"; };
  //                     ^^^^^^^^ warning: must be "forward", "reverse" or "on"`,
  '&spare { acme,flow = "reverse"; };');
});

test('a failed oneOf is told by its nearest branch', () => {
  expect('invalid-value', `
    / { pump@1 { reg = <1 1>; compatible = "acme,sump-pump"; }; };
  //                                       ^^^^^^^^^^^^^^^^ warning: needs 2: "acme,sump-pump" and "acme,pump"`);
  expect('missing-property', `
    / { siren { compatible = "acme,siren"; }; };
  //    ^^^^^ warning: either acme,loud or acme,soft`);
  expect('schema-violation', `
    / { siren { compatible = "acme,siren"; interrupts = <1 1>; acme,loud; acme,soft; }; };
  //                                                                      ^^^^^^^^^ warning: acme,loud and acme,soft together`);
});

test('checks the names of nodes, and children by pattern', () => {
  expect('schema-violation', `
    / { horn { compatible = "acme,siren"; interrupts = <1 1>; acme,loud; };
  //    ^^^^ warning: It must match ^siren
      pump@1 { ${PUMP}
        tap { };
  //    ^^^ warning: does not allow a child named tap
        valve { };
  //    ^^^^^ warning missing-property: valve lacks label
    }; };`);
});

test('a compatible is unknown only if no schema and no text binding has it', () => {
  fixes('unknown-compatible', `
    / { a { compatible = "acme,shovel"; }; b { compatible = "acme,sensr"; }; };
  //                                                        ^^^^^^^^^^^^ warning: Did you mean "acme,sensor"?`,
  '/ { a { compatible = "acme,shovel"; }; b { compatible = "acme,sensor"; }; };');
});

test('an unlisted vendor prefix, and a deprecated property', () => {
  expect('unknown-property', `
    / { a { acne,gear = <1>; }; };
  //        ^^^^^^^^^ warning: acne is not a prefix`);
  fixes('deprecated-property', `
    &spare { acme,speed = <1>; };
  //         ^^^^^^^^^^ info: Use acme,gear`,
  '&spare { acme,gear = <1>; };');
});

test('a mistake in an I3C child is not blamed on its controller too', () => {
  expect('invalid-value', `
    &i3c {
      old@52 { compatible = "acme,sensor"; reg = <0x52 0 0x10>; };
      new@68,39200144004 { reg = <0x68 0x392 0x144004>; assigned-address = <0x100>; };
  //                                                                        ^^^^^ warning: is 0x100, and must be at most 0xff
    };`);
});

test('the bus checks hold in a Linux tree, once', () => {
  expect('address-conflict', `
    &i3c {
      old@52 { compatible = "acme,sensor"; reg = <0x52 0 0x10>; };
      new@0,39200144004 { reg = <0 0x392 0x144004>; assigned-address = <0x52>; };
  //                                                                   ^^^^^^ warning: both have address 0x52
    };`);
  const can = 'compatible = "bosch,m_can"; reg = <0 4>, <4 0x100>; reg-names = "m_can", "message_ram";';
  expect('can-config', `
    / { can@0 { ${can}
      bosch,mram-cfg = <0 0 0 32 0 0 0 1>; }; };
  //                   ^^^^^^^^^^^^^^^^^^ warning: the message RAM of can@0 has 256`);
  expect('invalid-value', `
    / { can@0 { ${can}
      bosch,mram-cfg = <0 129 0 0 0 0 0 1>; }; };
  //                      ^^^ warning: (Short filters) is 129`);
});

test('a line that cannot be read causes nothing else', () => {
  const { service, file } = open(board('/ { pump@1 { compatible = "acme,pump"; reg = <1 ; }; };'), options);
  assert.deepEqual(service.diagnose(file).map(({ code }) => code), ['syntax-error']);
});

test('says once that the core schemas are absent, and finds those of a venv', (t) => {
  const text = `--- ${BOARD}\n/dts-v1/;\n/ { };`;
  const codes = (base) => {
    const { service, file } = open(text, { base });
    return service.diagnose(file).map(({ severity, message }) => `${severity} ${message.slice(0, 28)}`);
  };
  assert.deepEqual(codes(SCHEMA_TREE), ["info dt-schema's core schemas wer"]);
  const before = process.env.VIRTUAL_ENV;
  t.after(() => (before === undefined ? delete process.env.VIRTUAL_ENV : (process.env.VIRTUAL_ENV = before)));
  process.env.VIRTUAL_ENV = '/workspace/venv';
  const core = splitFiles(coreIn('venv/lib/python3.12/site-packages/dtschema/schemas'));
  assert.deepEqual(codes({ ...SCHEMA_TREE, ...core }), ['warning / lacks model, which root.ya']);
});

test('schemas that are broken, circular or refer to nothing refuse nothing, and the broken ones are named', () => {
  const odd = (name, body) => `--- ${BINDINGS}/${name}.yaml\n${head(`${name}.yaml`, name)}\nproperties:\n  compatible:\n    const: acme,${name}\n${body}\n`;
  const base = splitFiles([
    odd('loop', 'allOf:\n  - $ref: loop.yaml#\n  - $ref: "#"'),
    odd('far', '$ref: http://example.invalid/other.yaml#\nunevaluatedProperties: false'),
    odd('shapeless', '  size:\n    pattern: "(?z"\n    type: sofa\nrequired: {a: b}\nallOf: 3\npatternProperties: [x]'),
    odd('torn', 'required: [reg'),
  ].join(''));
  const nodes = ['loop', 'far', 'shapeless', 'torn'].map((name) => `${name} { compatible = "acme,${name}"; size = "big"; };`);
  const { service, file } = open(board(`/ { ${nodes.join(' ')} };`), { base: { ...SCHEMA_TREE, ...base } });
  const told = service.diagnose(file).map(({ code, message }) => `${code} ${/\w+\.yaml/.exec(message)}`);
  assert.deepEqual(told, ['invalid-binding shapeless.yaml', 'invalid-binding torn.yaml']);
});

test('a specifier with a cell too many is told as that, and not as an entry too many', () => {
  const { found } = expect(
    'cell-count',
    `
    &spare { clocks = <&clocks 1 2>, <&clocks 3>; };
  //                   ^^^^^^^^^^^ warning: clocks takes 1 cell in clocks, not 2`,
  );
  assert.ok(found[0].binding);
});

test('a misspelt name is caught where no schema would refuse it', () => {
  fixes(
    'unknown-property',
    `
    / { a { compatibel = "acme,sensor"; }; };
  //        ^^^^^^^^^^ warning: Did you mean compatible?`,
    '/ { a { compatible = "acme,sensor"; }; };',
  );
});

test('an edit to one node is followed, and so is one to a provider that it depends on', () => {
  const { service, file, files } = open(board('&spare { clocks = <&clocks 1>, <&clocks 2>; acme,gear = <5>; };'), options);
  const after = (from, to) => {
    service.setText(file, files.read(file).text.replace(from, to));
    return service.diagnose(file).map(({ code }) => code);
  };
  assert.deepEqual(after('', ''), []);
  assert.deepEqual(after('<5>', '<6>'), ['invalid-value']);
  assert.deepEqual(after('<6>; };', '<5>; };\n&clocks { #clock-cells = <0>; };'), ['cell-count', 'invalid-value']);
});
