import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';
import { forAll } from '../fixtures/random';
import { BOARD, BOARDS, SCHEMA_TREE } from '../fixtures/schemas';

/** Its nodes are shared by every version of the board, whose lines change how their values are divided. */
const SOC = `${SCHEMA_TREE[`${BOARDS}/ore.dtsi`]}
/ {
  other: other { compatible = "acme,intc"; interrupt-controller; #interrupt-cells = <1>; };
  bus: bus {
    #address-cells = <1>; #size-cells = <1>;
    pump: pump@1 {
      compatible = "acme,pump"; reg = <1 1>; interrupts = <1 2>; clocks = <&clocks 1 &clocks 2>;
      /omit-if-no-ref/ valve: valve-a { };
    };
  };
};`;
const LINES = [
  '&clocks { #clock-cells = <0>; };',
  '&intc { #interrupt-cells = <1>; };',
  '&bus { #size-cells = <0>; };',
  '&bus { interrupt-parent = <&other>; };',
  '/ { interrupt-parent = <&other>; };',
  '/ { user { link = <&valve>; }; };',
  '/ { user { link = <&pump>; }; };',
  '/delete-node/ &clocks;',
];

test('after any edit, the data of a Linux node that it did not touch is that of a fresh start', () => {
  const base = { ...SCHEMA_TREE, [`${BOARDS}/ore.dtsi`]: SOC };
  const start = '/dts-v1/;\n#include "ore.dtsi"\n';
  const results = ({ service, file, snapshot }) => {
    const { bound, tree } = snapshot();
    const pump = tree.withLabel('pump');
    const rows = ['reg', 'interrupts', 'clocks'].map((name) => bound.schemas.valueOf(pump, name).data.length);
    const breaches = bound.schemas.breachesFrom(pump).map(({ failure }) => `${failure.kind} ${failure.path}`);
    const hasPhandle = bound.schemas.valueOf(pump, 'phandle') !== undefined;
    return { rows, breaches, hasPhandle, messages: service.diagnose(file).map(({ message }) => message) };
  };
  const editor = open(`--- ${BOARD}\n${start}`, { base });
  return forAll(30, (random, note) => {
    const text = start + random.sample(LINES, random.below(3)).join('\n');
    note(text);
    editor.service.setText(editor.file, text);
    assert.deepEqual(results(editor), results(open(`--- ${BOARD}\n${text}`, { base })));
  });
});
