import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dtk } from '../fixtures/command-line';
import { KERNEL_TEXT } from '../fixtures/kernel-tree';
import { realWorkspace } from '../fixtures/real-folder';

const codesOf = ({ stdout }) => JSON.parse(stdout).diagnostics.map(({ code, line }) => `${line} ${code}`);

test('a Zephyr binding is checked by itself, and can be fixed', (t) => {
  const file = 'app/dts/bindings/valve.yaml';
  const binding = 'description: A valve.\ncompatible: acme,valve\nproperties:\n  rate:\n    type: integer\n';
  const { top, read } = realWorkspace(t, `/ { };\n--- ${file}\n${binding}`);
  assert.deepEqual(codesOf(dtk(top, `check ${file} --format json`)), ['5 invalid-binding']);
  assert.equal(dtk(top, `check ${file} --fix`).status, 0);
  assert.match(read(file), /type: int$/m);
});

test("a kernel's binding has its examples checked", (t) => {
  const file = 'linux/Documentation/devicetree/bindings/acme,winch.yaml';
  const schema = `$id: http://devicetree.org/schemas/acme,winch.yaml#
properties:
  compatible:
    const: acme,winch
  label: true
required: [label]
examples:
  - |
    winch { compatible = "acme,winch"; };
`;
  const { top } = realWorkspace(t, `${KERNEL_TEXT}--- ${file}\n${schema}`);
  assert.ok(codesOf(dtk(top, `check ${file} --format json`)).includes('9 missing-property'));
});
